package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Wiring;
import org.canbench.runner.RunListener;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.ExitStatus;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SafetyTest {
  private static final Frame SUPPLY_ON = Frames.parse("601#2B 14 20 00 01 00 00 00");
  private static final Frame SUPPLY_OFF = Frames.parse("601#2B 14 20 00 00 00 00 00");
  private static final Frame RIPPLE_ON = Frames.parse("610#2F 23 10 01 40 00 00 00");
  private static final Frame RIPPLE_OFF = Frames.parse("610#2F 23 10 01 41 00 00 00");
  private static final String POWER_UP =
      "supply.voltage = 48 V; supply.start(); ripple.outputOn(); wait 1 s\n";

  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
  }

  /** Keeps from the runner the frames that the filter picks. */
  private void loseIncoming(Predicate<Frame> lost) {
    lab.connectThrough(
        inner ->
            (bench, start, trace) -> {
              Wiring connection = inner.open(bench, start, trace);
              Map<Bus, Channel> channels = new HashMap<>();
              connection
                  .channels()
                  .forEach((bus, channel) -> channels.put(bus, new LossyChannel(channel, lost)));
              return new Wiring(
                  connection.loop(), channels, connection.simulations(), connection.instruments());
            });
  }

  private static List<Frame> switching(Lab.Outcome outcome) {
    return outcome.sent().stream()
        .filter(List.of(SUPPLY_ON, SUPPLY_OFF, RIPPLE_ON, RIPPLE_OFF)::contains)
        .toList();
  }

  private static void assertLeftOff(Lab.Outcome outcome) {
    List<Frame> sent = outcome.sent();
    assertTrue(
        sent.lastIndexOf(SUPPLY_OFF) >= sent.lastIndexOf(SUPPLY_ON)
            && sent.lastIndexOf(RIPPLE_OFF) >= sent.lastIndexOf(RIPPLE_ON),
        outcome::frames);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          check true | PASSED
          check false | FAILED
          fail "no" | FAILED
          await supply.error timeout 1 s | FAILED
          print 1 V / (supply.actualVoltage * 0) | ERROR
          ripple.wave = square | DEVICE_ERROR
          nmt stop supply; print supply.actualVoltage | DEVICE_ERROR
          supply.voltage = 20 V; fail "the supply was changed first, and last" | FAILED
          """)
  void howeverATestEndsTheOutputsGoOffInReverseOrder(String ending, Verdict verdict)
      throws Exception {
    Lab.Outcome outcome = lab.run(POWER_UP + ending);
    assertEquals(verdict, outcome.test().verdict());
    assertEquals(List.of(SUPPLY_ON, RIPPLE_ON, RIPPLE_OFF, SUPPLY_OFF), switching(outcome));
    assertEquals(
        "[ripple: safe state confirmed, supply: safe state confirmed]",
        outcome.test().safeStates().toString());
    assertTrue(
        outcome.frames().matches("(?s).*581#4B23200000000000.*581#4B2020.*"),
        "the supply itself says that it is off, and what is on its terminals");
  }

  @Test
  void aTimeLimitEndsTheTestSafely() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            lab.write(
                "a.seq",
                "import \"lab.bench\"\ntest \"t\" timeout 5 s {" + POWER_UP + "wait 1 h }"),
            Map.of(),
            (trace, stop) -> {});
    assertContains(outcome.ending(), "a.seq:3:1: the time limit of 5 s has passed");
    assertEquals(List.of(SUPPLY_ON, RIPPLE_ON, RIPPLE_OFF, SUPPLY_OFF), switching(outcome));
  }

  @Test
  void anInterruptionAtAnyFrameEndsSwitchedOff() throws Exception {
    RunPlan plan = lab.shortSweep();
    Set<Verdict> verdicts = EnumSet.noneOf(Verdict.class);
    for (int frames = lab.run(plan, (trace, stop) -> {}).trace().size(); frames > 0; frames--) {
      int at = frames;
      Lab.Outcome outcome =
          lab.run(
              plan,
              (trace, stop) -> {
                if (trace.size() == at) {
                  stop.request();
                }
              });
      assertLeftOff(outcome);
      assertEquals(List.of(), outcome.result().unconfirmed());
      verdicts.add(outcome.result().verdict());
    }
    assertEquals(Set.of(Verdict.INTERRUPTED, Verdict.PASSED), verdicts);
  }

  @Test
  void aLostAnswerAtAnyFrameEndsSwitchedOff() throws Exception {
    RunPlan plan = lab.shortSweep();
    long answers =
        lab.run(plan, (trace, stop) -> {}).trace().stream()
            .filter(record -> !record.sent())
            .count();
    AtomicInteger countdown = new AtomicInteger();
    loseIncoming(frame -> countdown.decrementAndGet() == 0);
    Set<Verdict> verdicts = EnumSet.noneOf(Verdict.class);
    for (int at = 1; at <= answers; at++) {
      countdown.set(at);
      Lab.Outcome outcome = lab.run(plan, (trace, stop) -> {});
      assertLeftOff(outcome);
      verdicts.add(outcome.result().verdict());
    }
    assertEquals(Set.of(Verdict.DEVICE_ERROR, Verdict.PASSED), verdicts);
  }

  @Test
  void oneFailingBlockStopsNeitherTheOthersNorGoesUnnoticed() throws Exception {
    loseIncoming(frame -> frame.id() == 0x590);
    Lab.Outcome outcome =
        lab.run(
            lab.write(
                "a.seq",
                "import \"lab.bench\"\ntest \"a\" {"
                    + POWER_UP
                    + "}\ntest \"b\" { supply.start() }"),
            Map.of(),
            (trace, stop) -> {});
    assertContains(
        outcome.ending(),
        "a.seq:2:50: ripple (node 0x10 on main) did not answer the write to 0x1023:1 \"Command\""
            + " within 500 ms; it last reported operational");
    assertEquals(
        List.of(SUPPLY_ON, RIPPLE_ON, RIPPLE_OFF, SUPPLY_OFF),
        switching(outcome),
        "no write is repeated, and the next test does not start");
    assertContains(
        outcome.test().safeStates().toString(),
        "SAFE STATE NOT CONFIRMED: ripple",
        "supply: safe state confirmed");
    assertEquals(Verdict.SKIPPED, outcome.result().tests().get(1).verdict());
    assertEquals(ExitStatus.DEVICE_ERROR, ExitStatus.of(outcome.result().verdict()));
  }

  @Test
  void aReadIsTriedTwiceAndChangesNothing() throws Exception {
    loseIncoming(frame -> frame.id() == 0x581 || frame.id() == 0x701);
    Lab.Outcome outcome = lab.run("print supply.outputOn");
    assertEquals(
        2, Collections.frequency(outcome.sent(), Frames.parse("601#40 23 20 00 00 00 00 00")));
    assertContains(
        outcome.ending(),
        "supply (node 0x01 on main) did not answer the read of 0x2023:0 \"Output state\"",
        "check its power, node ID and bit rate");
    assertEquals(List.of(), outcome.test().safeStates());
  }

  @Test
  void aComputedValueOutOfRangeIsNeverSent() throws Exception {
    Lab.Outcome outcome = lab.run("supply.voltage = supply.nominalVoltage + 1 mV");
    assertContains(
        outcome.ending(), "test.seq:3:1: 500.001 V is outside the range of voltage (0 V .. 500 V)");
    assertEquals(Frames.all("601#40 00 20 00 00 00 00 00"), outcome.sent());
  }

  @Test
  void aFaultInALaterTestOrInASettingStopsTheWholeRun() throws Exception {
    Path file =
        lab.write(
            "a.seq",
            "import \"lab.bench\"\n"
                + "test \"a\" { supply.start() }\n"
                + "test \"b\" (a: V = 1 V) { ripple.amplitude = a }");
    assertContains(
        assertThrows(BadInputException.class, () -> Lab.plan(file, Map.of("a", "80 V")))
            .getMessage(),
        "a.seq:3:44: error: 80 V is outside");
  }

  @Test
  void aBrokenListenerCannotKeepTheOutputsOn() throws Exception {
    List<Frame> frames = new ArrayList<>();
    lab.connectThrough(
        inner ->
            (bench, start, trace) ->
                inner.open(
                    bench,
                    start,
                    new RunListener() {
                      @Override
                      public void frame(TraceRecord record) {
                        trace.frame(record);
                        frames.add(record.frame());
                      }
                    }));
    Path file = lab.sequence(POWER_UP);
    Lab.Outcome outcome =
        lab.run(
            file,
            Map.of(),
            (trace, stop) -> {
              if (frames.contains(SUPPLY_ON)) {
                throw new IllegalStateException();
              }
            });
    assertEquals(
        List.of("a fault in Canbench itself: java.lang.IllegalStateException"),
        outcome.result().faults());
    assertTrue(frames.containsAll(List.of(RIPPLE_OFF, SUPPLY_OFF)));
  }
}
