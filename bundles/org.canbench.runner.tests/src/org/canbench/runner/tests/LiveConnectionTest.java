package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.LiveDevice;
import org.canbench.commissioning.Master;
import org.canbench.device.Node;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.BusTap;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.installation.Connector;
import org.canbench.installation.live.LiveConnection;
import org.canbench.installation.live.Reservation;
import org.canbench.installation.live.Transmission;
import org.canbench.installation.live.TransmitEntry;
import org.canbench.instruments.Instruments;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Controls;
import org.canbench.runner.Runner;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.testing.PumpBench;
import org.canbench.trace.TraceRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The connection on its own thread, with a simulation behind it. */
class LiveConnectionTest {
  private final List<Throwable> faults = new CopyOnWriteArrayList<>();
  private final BlockingQueue<TraceRecord> frames = new LinkedBlockingQueue<>();
  @TempDir Path folder;

  @AfterEach
  void hadNoFault() {
    assertEquals(List.of(), faults);
  }

  private LiveConnection open(String... uris) throws Exception {
    return new LiveConnection(
        PumpRig.INSTALLATION.readBench(PumpBench.writeInto(folder)),
        BusChoice.parse(List.of(uris)),
        Connector.simulated(Instruments.behaviours()),
        new BusTap() {
          @Override
          public void frame(TraceRecord record) {
            frames.add(record);
          }
        },
        faults::add);
  }

  private RunPlan plan(String body) throws Exception {
    return Lab.plan(
        Files.writeString(
            folder.resolve("a.seq"), "import \"pumps.bench\"\ntest \"t\" {\n" + body + "\n}"),
        Map.of());
  }

  private static TestResult run(RunPlan plan, LiveConnection live) throws Exception {
    try (Reservation reservation = new Reservation(live, "a run", () -> {});
        Claims claims = new Claims()) {
      ConnectionSource source = reservation.takeFor(List.of(plan.tests().get(0).bench()));
      return Runner.run(plan, source, claims, Controls.unattended(List.of(), new Cancellation()))
          .tests()
          .get(0);
    }
  }

  private static void write(LiveConnection live, String name, String value)
      throws CommissioningException {
    Node pump = live.bench().node("pump");
    live.perform(
        "a write",
        (connection, stopped) -> {
          new LiveDevice(
                  pump,
                  new Master(
                      connection.owner(pump.bus()), Master.Pace.DEFAULT, stopped::getAsBoolean))
              .write(
                  LiveDevice.itemsOf(pump).stream()
                      .filter(item -> item.name().equals(name))
                      .findFirst()
                      .orElseThrow(),
                  value);
          return pump;
        });
  }

  @Test
  void aRunFindsWhatWasWrittenByHandAndGivesTheConnectionBack() throws Exception {
    try (LiveConnection live = open()) {
      assertEquals(
          Verdict.PASSED, run(plan("pump.flow = 2 A; check pump.level == -12 V"), live).verdict());
      assertEquals(List.of(), live.changes().on(live.bench()), "a run makes its own devices safe");
      write(live, "level", "7 V");
      assertEquals(List.of(live.bench().node("pump")), live.changes().on(live.bench()));
      assertEquals(Verdict.PASSED, run(plan("check pump.level == 7 V"), live).verdict());
    }
  }

  @Test
  void aRunTakesNoEmergencyFromBeforeItsStart() throws Exception {
    PumpRig rig = new PumpRig(folder);
    rig.other.send(Frames.parse("085#1042010000000000"));
    rig.pass(10);
    assertEquals(1, rig.bus.link(5).untakenEmergencies().size());
    rig.connection.describe(plan("wait 1 s").tests().get(0).bench());
    assertEquals(0, rig.bus.link(5).untakenEmergencies().size());
  }

  @Test
  void aListenOnlyConnectionRefusesAllThatWouldSend() throws Exception {
    Transmission sending;
    try (LiveConnection live = open("slcan:COM9?listen-only")) {
      assertContains(
          assertThrows(CommissioningException.class, () -> write(live, "level", "7 V"))
              .getMessage(),
          "listen-only");
      sending = live.send(TransmitEntry.parse("main 123#01"));
      // Tasks take their turns in order, so the frame has had its own after this.
      live.reconnect();
      assertContains(
          assertThrows(BadInputException.class, () -> run(plan("pump.flow = 2 A"), live))
              .getMessage(),
          "listen-only");
    }
    assertEquals("Not sent: the bus main is listen-only", sending.toString());
    assertTrue(frames.stream().noneMatch(TraceRecord::sent));
  }

  @Test
  void aRunWithOtherAdaptersKeepsEverythingElseOffTheBus() throws Exception {
    try (LiveConnection live = open();
        Reservation reservation = new Reservation(live, "a run", () -> {})) {
      Transmission cyclic = live.send(TransmitEntry.parse("main 123#01 every 5 ms"));
      while (!frames.take().sent()) {
        assertTrue(cyclic.isActive());
      }
      reservation.takeBeside(
          Connector.simulated(Instruments.behaviours()), BusChoice.NONE, List.of(live.bench()));
      assertFalse(cyclic.isActive());
      assertContains(
          assertThrows(
                  CommissioningException.class,
                  () -> live.read("a read", (connection, stopped) -> 1))
              .getMessage(),
          "in use by a run");
      assertThrows(CommissioningException.class, () -> write(live, "level", "7 V"));
    }
  }
}
