package org.canbench.runner.tests;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.device.Bus;
import org.canbench.installation.Wiring;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.Verdict;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedBench;
import org.canbench.testing.Fuzz;
import org.canbench.testing.Lab;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Channel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Generated sequences with guards, awaits and faults. Their verdicts are held against the trace and
 * against the simulated supply itself, which is asked afterwards over a channel of its own.
 */
class VerdictPropertyTest {
  private static final Duration PERIOD = Duration.ofMillis(50);
  private static final int PROBE_ID = 0x320;
  private static final String BENCH =
      """
      device Probe { frame level from device id 0x320 length 1 { field v = uint8 at 0 } }
      bench B {
        bus main 500 kbit/s
        node supply: TopCon id 1 on main
        node probe: Probe address 0 on main
        simulate probe.level(v = 7) every 50 ms
      }
      procedure slowly(time: s): boolean { wait time; return true }
      """;

  private final Random random = new Random(12);
  private final Map<String, Integer> seen = new TreeMap<>();
  private Wiring wiring;
  private Bus bus;

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String millis(int most) {
    return (1 + random.nextInt(most)) + "ms";
  }

  private String time(int most) {
    return millis(most).replace("ms", " ms");
  }

  private String fault() {
    return pick(
        "silence for=" + millis(1500),
        "delay=" + millis(700) + " count=" + (1 + random.nextInt(3)),
        "lose count=" + (1 + random.nextInt(4)),
        "double count=2");
  }

  /** A check named "begin" before each await, and "end" after it, show how long it took. */
  private String statement(int depth) {
    String timeout = time(600);
    return switch (random.nextInt(depth == 0 ? 8 : 10)) {
      case 0 -> "wait " + time(400);
      case 1 -> "supply.voltage = " + pick("10", "20", "100") + " V";
      case 2 -> "check \"probe\": probe.level.v == 7";
      case 3 -> "inject(" + pick("probe", "probe", "supply") + ", \"" + fault() + "\")";
      case 4, 5 ->
          "check \"begin\": "
              + timeout
              + " > 0 s; await "
              + pick("probe.level.v == 7", "not supply.error", "slowly(" + time(700) + ")")
              + " timeout "
              + timeout
              + "; check \"end\": true";
      case 6 -> "guard " + pick("probe.level.v == 7", "not supply.error") + " every " + time(200);
      case 7 ->
          "inject(probe, \"silence for="
              + millis(900)
              + "\"); wait "
              + time(300)
              + "; check \"probe\": probe.level.v == 7";
      case 8 -> "if true { " + block(depth - 1) + " }";
      default ->
          "if true { supply.voltage = 10 V; wait 1 s; guard supply.actualVoltage < 30 V every 1"
              + " min; supply.voltage = 100 V; wait 1 s }; check \"past a false guard\": true";
    };
  }

  private String block(int depth) {
    return Stream.generate(() -> statement(depth))
        .limit(1 + random.nextInt(4))
        .collect(Collectors.joining("\n"));
  }

  @Test
  void noVerdictIsBetterThanTheTruth(@TempDir Path folder) throws Exception {
    Lab lab = new Lab(folder);
    lab.connectThrough(
        inner ->
            (bench, start, tap) -> {
              wiring = inner.open(bench, start, tap);
              bus = bench.buses().get(0);
              // Unlike a sequence's own faults, this one does not end with the test.
              if (random.nextBoolean()) {
                String fault = pick(fault(), "silence", "abort count=2", "lose id=0x601 count=3");
                wiring
                    .simulations()
                    .get(bus)
                    .inject(Fault.parse(fault + " node=supply at=" + millis(1500)), time -> {});
              }
              return wiring;
            });
    for (int round = Fuzz.rounds(150); round > 0; round--) {
      String text =
          BENCH
              + "test \"t\" {\nsupply.voltage = 10 V; supply.start(); wait 200 ms\n"
              + block(2)
              + "\n}";
      Lab.Outcome outcome = lab.run(lab.write("a.seq", text), Map.of(), (trace, stop) -> {});
      assertNotEquals(Verdict.ERROR, outcome.test().verdict(), outcome.ending() + text);
      assertChecksAreTrue(outcome, text);
      boolean on = isOn();
      for (SafeOutcome safe : outcome.test().safeStates()) {
        assertTrue(!on || safe.isUnconfirmed(), text);
        seen.merge(safe.state() + (on ? " and on" : ""), 1, Integer::sum);
      }
      Stream.of("timed out", "was stale", "a guard has tripped")
          .filter(outcome.ending()::contains)
          .forEach(ending -> seen.merge(ending, 1, Integer::sum));
    }
    assertTrue(
        seen.keySet()
            .containsAll(
                List.of(
                    "probe",
                    "end",
                    "timed out",
                    "was stale",
                    "a guard has tripped",
                    "CONFIRMED",
                    "UNCONFIRMED and on")),
        "the generator must reach every case: " + seen);
  }

  private void assertChecksAreTrue(Lab.Outcome outcome, String text) {
    List<Duration> arrivals =
        outcome.trace().stream()
            .filter(record -> record.frame().id() == PROBE_ID)
            .map(TraceRecord::time)
            .toList();
    Duration deadline = Duration.ZERO;
    for (Measurement check :
        outcome.test().measurements().stream().filter(Measurement::passed).toList()) {
      seen.merge(check.name(), 1, Integer::sum);
      switch (check.name()) {
        case "begin" -> deadline = check.traceTime().plus(check.value().quantity().toDuration());
        case "end" -> assertTrue(check.traceTime().compareTo(deadline) <= 0, text);
        case "probe" -> {
          Duration oldest = check.traceTime().minus(PERIOD.multipliedBy(3)).minusMillis(5);
          assertTrue(
              arrivals.stream()
                  .anyMatch(
                      time ->
                          time.compareTo(oldest) >= 0 && time.compareTo(check.traceTime()) <= 0),
              check.time() + text);
        }
        default -> fail(check.name() + "\n" + text);
      }
    }
  }

  private boolean isOn() throws SdoException {
    SimulatedBench simulation = wiring.simulations().get(bus);
    wiring.loop().runFor(Duration.ofSeconds(2));
    simulation.clearFaults();
    Channel channel = simulation.bus(bus).connect();
    SdoClient client =
        new SdoClient(SdoChannel.standard(1), channel, wiring.loop(), SdoSettings.DEFAULT);
    channel.listen(client::receive);
    return (new RemoteNode(client, wiring.loop(), () -> false)
                .read(Address.of(0x2023), DataType.UNSIGNED16)
            & 1)
        != 0;
  }
}
