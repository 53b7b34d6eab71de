package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.BusTap;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.installation.live.LiveConnection;
import org.canbench.installation.live.Reservation;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Controls;
import org.canbench.runner.Runner;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.canbench.testing.MockInstrument;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The safety rules, with a supply on a real socket. */
class ScpiSafetyTest {
  private static final String BENCH =
      """
      bench B {
        bus main 500 kbit/s
        node topcon: TopCon id 1 on main
        instrument supply: PowerSupply timeout 2 s
        instrument meter: Multimeter
        set supply.dischargeTime = 500 ms
        wire topcon.output to meter.input
      }
      """;

  @TempDir Path folder;
  private Lab lab;
  private MockInstrument supply;
  private volatile boolean on;
  private volatile MockInstrument.Habit habit = (message, client) -> false;
  private final Cancellation cancellation = new Cancellation();

  @BeforeEach
  void setUp() throws IOException {
    lab = new Lab(folder);
    lab.write("lab.bench", BENCH);
    supply = new MockInstrument();
    supply.with((message, client) -> habit.handle(message, client) || obey(message, client));
  }

  @AfterEach
  void tearDown() throws IOException {
    supply.close();
  }

  private boolean obey(String message, MockInstrument.Client client) throws IOException {
    switch (message) {
      case "OUTP ON", "OUTP OFF" -> on = message.endsWith("ON");
      case "OUTP?" -> client.write(on ? "1\n" : "0\n");
      case "MEAS:VOLT?" -> client.write(on ? "24.0\n" : "0.0\n");
      default -> {
        return false;
      }
    }
    return true;
  }

  private String simulation() {
    return "sim:" + folder.resolve("lab.bench");
  }

  private TestResult run(String body) throws Exception {
    return LiveInstruments.run(
            lab.sequence(body), cancellation, "supply=" + supply.uri(), simulation())
        .tests()
        .get(0);
  }

  private static List<String> statesOf(TestResult result) {
    return result.safeStates().stream()
        .map(outcome -> outcome.node() + " " + outcome.state().name())
        .toList();
  }

  private List<String> commands() {
    return supply.received.stream().filter(message -> !message.endsWith("?")).toList();
  }

  @Test
  void aMixedRunMakesAllSafeInReverseOrder() throws Exception {
    TestResult result =
        run(
            "topcon.voltage = 5 V; supply.start()\n"
                + "require supply.actualVoltage == 24 V\n"
                + "require meter.voltage > 1 V");
    assertEquals(Verdict.FAILED, result.verdict());
    assertEquals(List.of("supply CONFIRMED", "topcon CONFIRMED"), statesOf(result));
    assertEquals(List.of("OUTP ON", "OUTP OFF"), commands());
    assertContains(result.instruments().get("meter"), "Simulated");
  }

  @Test
  void aReadingThatBelongsToAnotherQueryPassesNoTest() throws Exception {
    habit =
        (message, client) -> {
          // A second line for VOLT? comes so late that CURR? gets it, and so on.
          switch (message) {
            case "VOLT?" -> client.write("12\n");
            case "CURR?" -> client.write("1\n");
            case "*IDN?" -> client.write(supply.received.contains("CURR?") ? "9\n" : "");
            default -> {}
          }
          return false;
        };
    TestResult result = run("check supply.voltage == 12 V\ncheck supply.current < 2 A");
    assertEquals(Verdict.DEVICE_ERROR, result.verdict());
    assertContains(result.ending().orElseThrow(), "another query. Left over was: 9");
  }

  @Test
  void anInterruptedQueryCannotConfirmTheSafeState() throws Exception {
    habit =
        (message, client) -> {
          if (message.equals("VOLT?")) {
            cancellation.request();
          } else if (message.equals("OUTP OFF")) {
            // The output stays on, and the late answers look like those of one that is off.
            client.write("0\n0.0\n");
            return true;
          }
          return cancellation.isRequested() && !commands().contains("OUTP OFF");
        };
    TestResult result = run("supply.start()\nprint supply.voltage");
    assertEquals(List.of("supply UNCONFIRMED"), statesOf(result));
    assertEquals(List.of("OUTP ON", "OUTP OFF"), commands());
    assertContains(result.safeStates().get(0).reason(), "timed out");
  }

  @Test
  void aLostConnectionRepeatsNoCommandButReachesTheSafeState() throws Exception {
    habit =
        (message, client) -> {
          if (message.equals("OUTP ON")) {
            client.socket().close();
          }
          return false;
        };
    TestResult result = run("supply.start()\ncheck true");
    assertEquals(Verdict.DEVICE_ERROR, result.verdict());
    assertContains(
        result.ending().orElseThrow(), "test.seq:3", "may or may not have taken 'OUTP ON'");
    assertEquals(List.of("supply CONFIRMED"), statesOf(result));
    assertEquals(List.of("OUTP ON", "OUTP OFF"), commands());
    assertFalse(on);
  }

  @Test
  void aSafeBlockThatTheConnectionCutShortRunsOnceMore() throws Exception {
    habit =
        (message, client) -> {
          boolean cut = message.equals("OUTP OFF") && supply.connections() == 1;
          if (cut) {
            client.socket().close();
          }
          return cut;
        };
    assertEquals(List.of("supply CONFIRMED"), statesOf(run("supply.start()")));
    assertFalse(on);
  }

  @Test
  void aRefusedSafeCommandIsNotConfirmedAndIsRemembered() throws Exception {
    habit =
        (message, client) ->
            message.startsWith("OUTP O") && supply.errors.add("-201,\"Invalid while in local\"");
    TestResult refused = run("supply.start()");
    assertContains(
        refused.ending().orElseThrow(),
        "supply (instrument) refused 'OUTP ON': -201,\"Invalid while in local\"");
    assertEquals(List.of("supply UNCONFIRMED"), statesOf(refused));
    habit = (message, client) -> false;
    assertContains(
        run("supply.stop()").warnings().toString(), "supply (instrument) may still be on");
    assertEquals(List.of(), run("supply.stop()").warnings());
  }

  @Test
  void nothingIsSwitchedOnWhileAnInstrumentIsMissing() throws Exception {
    // The port is ours, but nothing listens on it.
    try (Socket silent = new Socket()) {
      silent.bind(new InetSocketAddress("127.0.0.1", 0));
      String[] uris = {
        "supply=" + supply.uri(), "meter=tcp://127.0.0.1:" + silent.getLocalPort(), simulation()
      };
      TestResult result =
          LiveInstruments.run(lab.sequence("supply.start()\ncheck meter.voltage > 1 V"), uris)
              .tests()
              .get(0);
      assertEquals(Verdict.DEVICE_ERROR, result.verdict());
      assertContains(result.ending().orElseThrow(), "meter (instrument) cannot be reached");
      assertEquals(List.of(), commands());
      assertEquals(
          Verdict.PASSED, LiveInstruments.run(lab.sequence("check not supply.on"), uris).verdict());
    }
  }

  private LiveConnection connect(Bench bench, String... uris) throws Exception {
    BusChoice choice = BusChoice.parse(List.of(uris));
    return new LiveConnection(
        bench,
        choice,
        ChosenBuses.prepare(choice, List.of(bench), PumpRig.INSTALLATION),
        new BusTap() {},
        fault -> {});
  }

  @Test
  void aRunOnTheOpenConnectionNeedsItsInstrumentsThere() throws Exception {
    RunPlan plan = Lab.plan(lab.sequence("supply.start()\ncheck supply.on"), Map.of());
    Bench bench = plan.tests().get(0).bench();
    try (LiveConnection live = connect(bench, "main=" + simulation());
        Reservation reservation = new Reservation(live, "a run", () -> {})) {
      assertContains(
          assertThrows(BadInputException.class, () -> reservation.takeFor(List.of(bench)))
              .getMessage(),
          "no address for supply");
    }
    try (LiveConnection live =
        connect(bench, "main=" + simulation(), "meter=" + simulation(), "supply=" + supply.uri())) {
      assertEquals(0, supply.connections());
      for (int runs = 1; runs <= 2; runs++) {
        try (Reservation reservation = new Reservation(live, "a run", () -> {});
            Claims claims = new Claims()) {
          ConnectionSource source = reservation.takeFor(List.of(bench));
          plan.claimNodes(claims, source, warning -> {});
          RunResult result =
              Runner.run(plan, source, claims, Controls.unattended(List.of(), cancellation));
          assertEquals(Verdict.PASSED, result.verdict(), result.tests().get(0).ending().toString());
          assertEquals(List.of("supply CONFIRMED"), statesOf(result.tests().get(0)));
        }
        // Between runs, the instrument is free for other programs.
        assertEquals(runs, supply.connections());
      }
    }
  }

  @Test
  void nothingIsSimulatedByOversight() throws IOException {
    Path file = lab.sequence("supply.start()");
    String uri = supply.uri();
    Map<List<String>, String> refusals =
        Map.of(
            List.of("main=" + simulation(), "supply=" + uri), "--bus meter=URI",
            List.of("supply=" + uri, "meter=" + simulation()), "--bus main=URI",
            List.of("main=" + simulation(), uri), "say which instrument is meant",
            List.of(
                    simulation(),
                    "supply=" + uri,
                    "meter=" + uri.replace("127.0.0.1", "localhost")),
                "given for two instruments",
            List.of(simulation(), "supply=slcan:COM3"), "the address of an instrument is",
            List.of(simulation(), "suply=" + uri), "it has main, supply, meter");
    refusals.forEach(
        (uris, complaint) ->
            assertContains(
                assertThrows(
                        BadInputException.class,
                        () -> LiveInstruments.run(file, uris.toArray(String[]::new)))
                    .getMessage(),
                complaint));
    assertEquals(0, supply.connections());
  }
}
