package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which an instrument could stay live behind a safe block. */
class SafeBlocksTest {
  private static final String SUPPLY = "node d: TopCon id 1 on main\n";
  private static final String RUN = "d.voltage = 450 V; d.start(); wait 2 s\n";
  private static final String AMPLIFIER =
      "node d: Pmu905 id 3 on main; simulate d.rfInput = true\n";
  private static final String GATEWAY =
      "node gen: EasYgen id 1 on main; bus profibus 1 Mbit/s; node d: Esepro id 126 on profibus;"
          + " simulate d on main\n";
  private Lab lab;
  private Probe probe;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
    probe = new Probe(lab);
  }

  private Lab.Outcome run(String bench, String body) throws Exception {
    lab.write("lab.bench", "bench B {\nbus main 250 kbit/s\n" + bench + "\n}");
    return lab.run(body);
  }

  private void assertConfirmed(String bench, String body) throws Exception {
    Lab.Outcome outcome = run(bench, body);
    assertEquals("", outcome.ending());
    assertContains(outcome.test().safeStates().toString(), "d: safe state confirmed");
  }

  private String doubt(String bench, String body) throws Exception {
    return run(bench, body).result().unconfirmed().toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "d.object 0x1403:2 = 1; send d.setCommand(runOutput)",
        "map d rpdo 4 id 0x333 type 0; sendFrame(main, 0x333, bytes(1, 0))"
      })
  void aRunThatWaitsForASyncIsWithdrawn(String waiting) throws Exception {
    assertConfirmed(SUPPLY, "d.voltage = 400 V; nmt start d; " + waiting);
    probe.afterwards(Duration.ofSeconds(1), "080#");
    assertEquals(0, probe.volts("topcon"));
  }

  @Test
  void theSupplyIsTakenBackFromItsFrontPanel() throws Exception {
    assertConfirmed(SUPPLY + "simulate d.local = true; simulate d.localTime = 1 s", RUN);
    assertTrue(probe.volts("topcon") < 50);
  }

  @Test
  void aCapacitorIsWaitedForOrItsVoltageIsTold() throws Exception {
    String bench =
        SUPPLY
            + "part c: Load; wire d.output to c.input; simulate c.resistance = 1000 MOhm; simulate"
            + " c.capacitance = 10 mF\n";
    // 450 V, and 30 s of a time constant of 100 s, leave 333 V.
    assertContains(doubt(bench, RUN), "abs(actualVoltage) is 333.", "expected < 50 V");
    assertConfirmed(bench + "set d.dischargeTime = 4 min", RUN);
    assertEquals(50, probe.volts("topcon"), 0.2);
  }

  @Test
  void theBenchSetsTheLevelForABattery() throws Exception {
    String bench = SUPPLY + "simulate d.battery = 96 V\n";
    assertContains(doubt(bench, RUN), "is 96 V");
    assertConfirmed(bench + "set d.safeVoltage = 100 V", RUN + "require d.safeVoltage == 100 V");
  }

  @Test
  void aGeneratorAfterAFactoryResetCannotBeSwitchedOff() throws Exception {
    assertContains(doubt("node d: Ripple2550 id 0x10 on main", "d.execute(factoryReset)"), "RMOT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nmt preoperational d", "nmt stop d"})
  void anAmplifierThatIsNotOperationalIsConfirmed(String command) throws Exception {
    assertConfirmed(
        AMPLIFIER,
        "send d.configuration(on = true, reference = 2 V); require d.measured.powerOut == 2 V; "
            + command);
    assertEquals(0, probe.amplifierSupply());
  }

  @Test
  void anAmplifierWithoutItsIdIsSwitchedOffButNotConfirmed() throws Exception {
    assertContains(
        doubt(AMPLIFIER, "send d.configuration(on = true); nmt resetCommunication d"),
        "NOT CONFIRMED: d");
    assertEquals(0, probe.amplifierSupply());
  }

  @Test
  void amplifiersGetTheBroadcastOnlyIfTheTestSentOne() throws Exception {
    assertContains(run(AMPLIFIER, "send d.configureAll(on = true)").frames(), "200#00");
    assertFalse(run(AMPLIFIER, "send d.configuration(on = true)").frames().contains("200#"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "d.password = 3; d.protocol = 5004",
        "nmt preoperational d",
        "d.password = 3; d.cobId = 0x80000000"
      })
  void anEngineIsConfirmedWithoutItsTpdo(String change) throws Exception {
    assertConfirmed("node d: EasYgen id 1 on main", "d.start(); wait 6 s; " + change);
    assertEquals(0, probe.rpm("easygen"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wait 6 s; d.writeRecord(1, 103, 2, 2)",
        "wait 300 ms",
        "wait 6 s; d.addRpdo(1, 432)"
      })
  void theGatewayAsksForTheSpeed(String then) throws Exception {
    assertConfirmed(GATEWAY, "d.addDevice(1); wait 2 s; d.writeRecord(1, 103, 2, 1); " + then);
    assertEquals(0, probe.rpm("easygen"));
  }
}
