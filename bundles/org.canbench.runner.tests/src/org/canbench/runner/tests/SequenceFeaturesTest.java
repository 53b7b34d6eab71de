package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.canbench.device.Bus;
import org.canbench.installation.Wiring;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.ExitStatus;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.simulation.Fault;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SequenceFeaturesTest {
  private static final String IMPORT = "import \"lab.bench\"\n";

  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
  }

  private Lab.Outcome runFile(String text) throws Exception {
    return lab.run(lab.write("a.seq", IMPORT + text), Map.of(), (trace, stop) -> {});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          let xs = [1 V, 500 mV] + [3 V]; print xs, xs[2], size(xs), min(xs), max(xs), sum(xs), mean(xs) | [1 V, 0.5 V, 3 V] 3 V 3 0.5 V 3 V 4.5 V 1.5 V
          var xs: list of mV = []; xs = xs + [3 V, -4 V]; print xs[0], rms(xs), xs == [3 V, -4 V] | 3000 mV 3535.53 mV true
          var xs: list of V = []; print valid(mean(xs)), bytes(1) + bytes(2), bytes(7)[0] | false 01 02 7
          print mod(1e36, 7), mod(-1, 7), mod(1.5 V, 400 mV), floor(10 dBm, 3 dB) | 1 6 0.3 V 9 dBm
          let times = now() over 1 s every 250 ms; print times, now() | [0 s, 0.25 s, 0.5 s, 0.75 s] 1 s
          var t = ""; sweep n in [supply, ripple] { t = t + n + nodeId(n) + " " + n.object 0x1018:1 + ";" }; print t | supply1 452;ripple16 454;
          print receive heartbeat(ripple) timeout 1 s, receive rawFrame(main, 0x710) timeout 1 s | operational 05
          sendFrame(main, 0x601, bytes(0x40, 0, 0x20, 0, 0, 0, 0, 0)); print receive rawFrame(main, 0x581) timeout 1 s | 4B 00 20 00 F4 01 00 00
          sdoWriteBlock(supply, "2010", bytes(7, 0)); print sdoRead(supply, "2010"), size(sdoReadBlock(supply, "1008")) | 07 00 13
          print hex(sdoAbort(supply, "0x5555")), sdoAbort(supply, "1000"), edsAccess(supply, "2020"), edsSize(supply, "2020") | 0x6020000 0 ro 2
          inject(supply, "abort=0x06060000"); print hex(sdoAbort(supply, "1000")), sdoAbort(supply, "1000") | 0x6060000 0
          supply.object 0x1017 = 0; print guardNode(supply) | pre-operational
          """)
  void prints(String body, String printed) throws Exception {
    Lab.Outcome outcome = lab.run(body);
    assertEquals(List.of(printed), outcome.test().log(), outcome.ending());
  }

  @Test
  void syncTimeAndExtendedFramesHaveTheirBytes() throws Exception {
    assertEquals(
        Frames.all("080#", "100#002E9302D416", "00000005#01", "123#R2"),
        lab.run(
                "sendSync(main); sendTime(main, \"2000-01-01 12:00\"); sendFrame(main, 0x20000005,"
                    + " bytes(1)); sendRemote(main, 0x123, 2)")
            .sent()
            .subList(0, 4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          expect abort 0x06010002 { sdoWrite(supply, "2020", bytes(0, 0)) } | true | abort 0x06010002
          expect abort 0x06010002 { sweep n in [1] { sdoRead(supply, "5555") } } | false | abort 0x06020000
          expect abort { print supply.outputOn } | false | an answer
          expect abort { inject(supply, "silence"); print supply.outputOn } | false | silence
          expect silence { receive emcy(supply) timeout 1 s } | true | silence
          inject(supply, "emcy=0x4210"); wait 1 s; supply.voltage = 1 V; expect silence { receive emcy(supply) timeout 1 s } | true | silence
          expect silence { receive heartbeat(ripple) timeout 1 s } | false | an answer
          expect duration 90 ms .. 110 ms { wait 0.1 s } | true | 100 ms
          expect duration 0 ms .. 99 ms { wait 0.1 s } | false | 100 ms
          inject(supply, "emcy=0x4210"); wait 1 s; check hex(receive emcy(supply) timeout 1 ms) == "0x4210" | true | 0x4210
          """)
  void anExpectationIsACheckAndTheTestGoesOn(String body, boolean passed, String value)
      throws Exception {
    List<Measurement> checks = lab.run(body + "\ncheck true").test().measurements();
    assertEquals(
        List.of(passed, value, List.of()),
        List.of(checks.get(0).passed(), checks.get(0).valueText(), checks.get(1).sweep()));
  }

  @Test
  void aGuardStopsAWaitAndEndsWithItsBlock() throws Exception {
    Lab.Outcome tripped =
        lab.run(
            "guard supply.actualVoltage < 40 V every 10 ms\n"
                + "supply.voltage = 48 V; supply.start()\n"
                + "expect silence { wait 1 h }");
    assertContains(
        tripped.ending(), "test.seq:3:1: a guard has tripped: supply.actualVoltage is 4");
    assertTrue(tripped.test().duration().toMillis() < 500);
    assertEquals("[supply: safe state confirmed]", tripped.test().safeStates().toString());
    assertEquals(
        Verdict.NOT_CHECKED, lab.run("if true { guard now() < 1 s }\nwait 5 s").test().verdict());
    assertEquals(
        Verdict.DEVICE_ERROR,
        lab.run("guard not supply.error\ninject(supply, \"silence\")\nexpect silence { wait 5 s }")
            .test()
            .verdict());
  }

  @Test
  void fixturesRunAroundEachTestEvenAfterAFaultySetup() throws Exception {
    Lab.Outcome outcome =
        runFile(
            "setup { print \"up\"; supply.start(); guard now() < 1 s }\n"
                + "teardown { print \"down\", supply.outputOn }\n"
                + "test \"a\" { fail \"x\" }\n"
                + "test \"b\" { wait 2 s }");
    // After a guard, the safe state comes before the teardown.
    assertEquals(
        List.of(List.of("up", "down true"), List.of("up", "down false")),
        outcome.result().tests().stream().map(TestResult::log).toList());
    assertEquals(
        List.of("down"),
        runFile("setup { fail \"x\" }\nteardown { print \"down\" }\ntest \"a\" { print \"body\" }")
            .test()
            .log());
  }

  @Test
  void oneLibraryServesAnyNodeOfItsDevice() throws Exception {
    lab.write(
        "lib.seq",
        "procedure level(unit: TopCon, to: V = 12 V, how: TopCon.Command = runOutput): V {"
            + " unit.voltage = to; unit.command = how; wait 1 s; return unit.actualVoltage }");
    lab.extendBench("node second: TopCon id 2 on main");
    Lab.Outcome outcome =
        lab.run(
            lab.write(
                "a.seq",
                IMPORT + "import \"lib.seq\"\ntest \"t\" (unit: TopCon) { print level(unit) }"),
            Map.of("unit", "second"),
            (trace, stop) -> {});
    assertEquals(
        "[12 V][second: safe state confirmed]",
        outcome.test().log() + outcome.test().safeStates().toString());
    assertContains(
        lab.problems(
            lab.write("a.seq", IMPORT + "import \"lib.seq\"\ntest \"t\" { print level(ripple) }")),
        "unit needs a node of the device TopCon, but ripple is the node ripple");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "case,level [V],on\nlow,1.5,yes\n\"a, b\",20 mV,\n",
        "\uFEFFsep=;\r\nCase;LEVEL (V);on;\r\nlow;1,5;TRUE\r\n;;\r\na, b;20 mV\r\n"
      })
  void eachRowOfATableIsACase(String table) throws Exception {
    lab.write("t.csv", table);
    assertEquals(
        List.of("t [low] [1.5 V true]", "t [a, b] [0.02 V false]"),
        runFile("test \"t\" (level: V, on: boolean = false) cases \"t.csv\" { print level, on }")
            .result()
            .tests()
            .stream()
            .map(test -> test.test().title() + " " + test.log())
            .toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          level¶1 V¶2 A | t.csv:3:1: error: level = 2 A: expected a voltage
          levle¶1 V | t.csv:1:1: error: the test has no parameter 'levle'; did you mean 'level'?
          level¶1 V,2 | t.csv:2:5: error: this row has more cells
          case,level¶a,1 V¶b,2 V¶Total,3 V | t.csv:4:1: error: 'Total' looks like a row of sums
          level¶"1 V | a quote is not closed
          level¶80 V | 80 V is outside the range of amplitude
          """)
  void aFaultyTableIsFoundBeforeTheRun(String table, String complaint) throws IOException {
    lab.write("t.csv", table.replace('¶', '\n'));
    assertContains(
        lab.problems(
            lab.write(
                "a.seq",
                IMPORT + "test \"t\" (level: V) cases \"t.csv\" { ripple.amplitude = level }")),
        complaint);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          print [1 V, 1 A] | each value of the list needs a voltage
          var xs = [] | say what the list will hold
          print [1][1] | the position must be 0 to 0
          print mean(["a"]) | mean needs a list (each a plain number)
          guard 5 V | a guard needs true or false
          print heartbeat(ripple) | write it as 'receive heartbeat(ripple) timeout 1 s'
          sdoRead(supply, "voltage") | is no address
          sdoRead(adc, "1000") | takes a CANopen node and a text
          sweep n in [supply, ripple] { n.object 0x1000 = 1 } | is read-only
          sweep a from 1 to 9999 step 1 { sweep b from 1 to 9999 step 1 {} } | 99,980,001 points; the limit is ten million
          """)
  void isRefusedBeforeTheRun(String body, String complaint) throws IOException {
    assertContains(lab.problems(lab.sequence(body)), complaint);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "abort count=1",
        "silence for=2s",
        "double count=3",
        "delay=600ms for=1s",
        "reboot"
      })
  void aFaultAtAnyFrameOfTheSweepEndsSwitchedOffOrLoudlyUnconfirmed(String fault) throws Exception {
    RunPlan plan = lab.shortSweep();
    int frames = lab.run(plan, (trace, stop) -> {}).trace().size();
    List<Wiring> connections = new ArrayList<>();
    lab.connectThrough(
        inner ->
            (bench, start, tap) -> {
              connections.add(0, inner.open(bench, start, tap));
              return connections.get(0);
            });
    Set<Verdict> verdicts = EnumSet.noneOf(Verdict.class);
    for (int frame = 1; frame <= frames; frame++) {
      int at = frame;
      Lab.Outcome outcome =
          lab.run(
              plan,
              (trace, stop) ->
                  connections.get(0).simulations().values().stream()
                      .limit(trace.size() == at ? 1 : 0)
                      .forEach(bench -> bench.inject(Fault.parse(fault), time -> {})));
      verdicts.add(outcome.result().verdict());
      assertTrue(
          isOff(connections.get(0), plan)
              || ExitStatus.of(outcome.result().verdict()) == ExitStatus.DEVICE_ERROR
                  && !outcome.result().unconfirmed().isEmpty(),
          "frame " + at);
    }
    assertTrue(fault.startsWith("double") || verdicts.size() > 1, verdicts::toString);
  }

  /** Asks the simulated devices themselves, once the fault is over. */
  private static boolean isOff(Wiring connection, RunPlan plan) {
    Bus main = plan.tests().get(0).bench().buses().get(0);
    connection.loop().runFor(Duration.ofSeconds(3));
    connection.simulations().get(main).clearFaults();
    List<Frame> heard = new ArrayList<>();
    Channel witness = connection.simulations().get(main).bus(main).connect();
    witness.listen(heard::add);
    Frames.padded("601#40232000", "610#40072000").forEach(witness::send);
    connection.loop().runFor(Duration.ofMillis(10));
    return heard.containsAll(Frames.padded("581#4B232000", "590#43072000"));
  }
}
