package org.canbench.instruments.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Uses each instrument at random, and ends the test at a random frame. The simulator must then be
 * safe, and stay so, unless the result says that it is not confirmed.
 */
class RandomUseTest {
  private static final int ROUNDS = 20 * Integer.getInteger("canbench.fuzz", 1);
  private static final Pattern CHOICE = Pattern.compile("<([^<>]*\\|[^<>]*)>");
  private static final String NMT =
      "nmt <start|start|preoperational|stop|reset|resetCommunication> d\n";
  private static final String GENSET =
      """
      d.start(); wait <10 ms|1 s|6 s>
      d.stop()
      d.pulse(<1|2|3|0x10|0x11>)
      d.controlWord = <0|1|2>
      d.resetAlarms()
      d.resetAlarm(3012)
      d.activePower = 100 kW; d.powerFactor = 0.9; d.frequency = 51 Hz; d.voltage = 410 V
      d.<useActivePower|usePowerFactor|useFrequency|useVoltage> = <true|false>
      d.controlBits = 5; d.setControlBit(3, false)
      d.password = 3; d.setParameter(503, <1|2>)
      """
          + NMT;

  /**
   * @param start makes it dangerous; most rounds have it somewhere
   * @param commands one on each line; of the words in angle brackets, one is drawn
   */
  private record Instrument(
      String name, String bench, String start, String commands, Predicate<Probe> isLive) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Instrument> instruments() {
    return Stream.of(
        supply(),
        generator(),
        amplifier(),
        gateway(),
        genset(
            "EasYgen",
            """
            d.password = 3; d.<protocol = 5004|protocol = 0|cobId = 0x80000000|eventTimer = 60 s|transmissionType = 1>
            d.password = 3; d.ratedPower = 300 kW; d.publish(2, 432, 50 ms, <4103|5003>)
            """),
        genset("EasYgen2000", ""),
        genset("EasYgen1000", ""));
  }

  private static Instrument supply() {
    return new Instrument(
        "TopCon",
        """
        node d: TopCon id 1 on main; part sink: Load; wire d.output to sink.input
        simulate sink.resistance = <20 Ohm|1 MOhm>; simulate sink.capacitance = <0 F|0 F|100 uF|10 mF>
        simulate d.local = <false|false|true>; simulate d.localTime = <200 ms|1 s>
        """,
        "d.voltage = 400 V; <d.start()|d.start()|d.object 0x1403:2 = 1; nmt start d; send"
            + " d.setCommand(runOutput)>; wait <1 ms|1 s>",
        """
        d.<start|stop|resetError|store|clearErrorHistory>()
        d.<voltage = 450 V|current = 30 A|power = 10 kW|resistance = 10 mOhm|command = runOutput|heartbeat = 100 ms>
        d.<overvoltageLevel = 300 V|overcurrentLevel = 10 A>
        d.writeRegister(7, 1)
        send d.<setVoltage(300 V)|setCurrent(20 A)|setPower(8 kW, 0 mOhm)>
        nmt start d; send d.setCommand(<runOutput|runOutput|stopOutput|clearError>)
        d.object <0x1400|0x1403|0x1403>:2 = <0|1|240|254>
        map d rpdo 4 id 0x333 type 1; nmt start d; sendFrame(main, 0x333, bytes(1, 0))
        sendSync(main)
        """
            + NMT,
        probe -> probe.volts("topcon") >= 50.1);
  }

  private static Instrument generator() {
    return new Instrument(
        "Ripple2550",
        """
        node d: Ripple2550 id 0x10 on main; part feed: VoltageSource; part sink: Load
        wire feed.output to d.input; wire d.output to sink.input; simulate feed.dc = <24 V|400 V>
        simulate sink.resistance = <100 Ohm|100 Ohm|1 MOhm>; simulate sink.capacitance = <0 F|100 uF>
        """,
        "d.outputOn()",
        """
        d.<outputOn|outputOff>()
        d.<amplitude = 20 V|frequency = 3 kHz|frequency = 0 kHz|wave = sine|tpdoPeriod = 50 ms|command = turnOn>
        d.execute(<resetTpdos|keepTpdoIds|deriveTpdoIds|turnOn|factoryReset>)
        map d tpdo 1 to [d.totalVoltage, d.inputVoltage]
        """
            + NMT,
        probe -> probe.volts("ripple2550") >= 5);
  }

  private static Instrument amplifier() {
    return new Instrument(
        "Pmu905",
        "node d: Pmu905 id 3 on main serial 2100345; node other: Pmu905 id 4 on main serial"
            + " 2100346\n"
            + "simulate d.rfInput = true; simulate other <id 4|id 4|id 4|unconfigured>",
        "send d.<configuration|configureAll>(on = true, reference = 2 V)",
        """
        send d.<configuration|configureAll>(on = <true|false>, reference = 1 V)
        send d.<resetAllFaults|askUnconfigured>
        d.<adjustBias|stopBias|zeroBias>()
        d.<identifyTime = 3 s|couplingAttenuation = 3 dB>
        d.writeTypePlate(1, 2, 3, 4, 5, "x")
        sendFrame(main, 0x200, bytes(1, 0, 0, 0xC0, 0x12, 0, 0, 0))
        wait 31 s
        """
            + NMT,
        probe -> probe.amplifierSupply() > 0);
  }

  private static Instrument genset(String device, String more) {
    return new Instrument(
        device,
        "node d: "
            + device
            + " id 1 on main; simulate d.alarm = <0|0|3012>; simulate d.alarmTime = 4 s",
        "d.start(); wait <1 ms|1 s|6 s>",
        GENSET + more,
        probe -> probe.rpm(device.toLowerCase(Locale.ROOT)) > 0);
  }

  private static Instrument gateway() {
    return new Instrument(
        "Esepro",
        """
        bus profibus 1 Mbit/s; node d: Esepro id 126 on profibus; simulate d on main
        node one: EasYgen id 1 on main; node two: EasYgen2000 id 2 on main; node breaker: Ls5 id 11 on main
        """,
        "d.addDevice(1); d.addDevice(2); d.addDevice(11); d.writeRecord(<1|2>, 103, 2, 1); wait <1"
            + " ms|1 s|3 s>",
        """
        d.addDevice(2); d.writeRecord(2, 103, 2, <0|1|2|3|0x10>)
        d.addDevice(1); d.writeParameter(1, 503, 2, <0|1|2>)
        d.addDevice(1); d.writeParameter(1, 10402, 2, 3); d.writeParameter(1, 8962, 2, 5004)
        d.addDevice(<1|2>); d.selectedSlot = 1; send d.request(242, 503, 1)
        print d.transfer(dpWrite, <1|2|11>, <103|104|156>, 2, 1)
        d.addDevice(1, <2|11>, 0x182)
        d.addMuxObjects(<1|2|5>, 0x181, 0, <1|1|40>)
        d.addRpdo(<1|6>, 432)
        nmt preoperational one
        """
            + NMT,
        probe -> probe.rpm("easygen") + probe.rpm("easygen2000") > 0);
  }

  private static String drawn(String text, Random random) {
    return CHOICE
        .matcher(text)
        .replaceAll(choice -> any(List.of(choice.group(1).split("\\|")), random));
  }

  private static String any(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Runs up to eight commands, with lost frames now and then, up to a random frame. */
  private static Lab.Outcome use(
      Instrument instrument, Lab lab, Random random, StringBuilder story, Runnable onFrame)
      throws Exception {
    List<String> choices = new ArrayList<>(instrument.commands().lines().toList());
    choices.add("wait <5 ms|300 ms|2 s>");
    List<String> steps = new ArrayList<>();
    for (int i = random.nextInt(8); i >= 0; i--) {
      steps.add(any(choices, random));
    }
    steps.add(random.nextInt(Math.min(3, steps.size())), instrument.start());
    if (random.nextInt(5) == 0) {
      steps.add(
          random.nextInt(steps.size()), "inject(d, \"<lose|double|delay=100ms|silence for=1s>\")");
    }
    String bench = drawn("bench B {\nbus main 250 kbit/s\n" + instrument.bench() + "\n}", random);
    String body = drawn(String.join("\n", steps), random);
    lab.write("lab.bench", bench);
    RunPlan plan = Lab.plan(lab.sequence(body), Map.of());
    int last = random.nextBoolean() ? 1 + random.nextInt(200) : Integer.MAX_VALUE;
    story.append(bench).append('\n').append(body).append("\nended at frame ").append(last);
    return lab.run(
        plan,
        (trace, stop) -> {
          onFrame.run();
          if (trace.size() == last) {
            stop.request();
          }
        });
  }

  @ParameterizedTest
  @MethodSource("instruments")
  void itEndsSafeOrIsReportedAsUnconfirmed(Instrument instrument, @TempDir Path folder)
      throws Exception {
    Lab lab = new Lab(folder);
    Probe probe = new Probe(lab);
    Random random = new Random(instrument.name().hashCode());
    int madeSafe = 0;
    for (int round = 0; round < ROUNDS; round++) {
      StringBuilder story = new StringBuilder();
      AtomicBoolean wasLive = new AtomicBoolean();
      Lab.Outcome outcome =
          use(
              instrument,
              lab,
              random,
              story,
              () -> wasLive.compareAndSet(false, instrument.isLive().test(probe)));
      assertEquals(List.of(), outcome.result().faults(), story::toString);
      assertNotEquals(Verdict.ERROR, outcome.test().verdict(), () -> story + outcome.ending());
      if (outcome.result().unconfirmed().isEmpty()) {
        assertFalse(instrument.isLive().test(probe), story::toString);
        probe.afterwards(Duration.ofSeconds(2), "000#0100", "080#");
        assertFalse(instrument.isLive().test(probe), () -> "after a start and a SYNC: " + story);
        madeSafe += wasLive.get() ? 1 : 0;
      }
    }
    assertTrue(
        madeSafe >= ROUNDS / 4, "only " + madeSafe + " rounds were live, and then confirmed");
  }

  @Test
  void theAdcEndsStoppedAndKeepsOutputsThatItWasNotGiven(@TempDir Path folder) throws Exception {
    Instrument adc =
        new Instrument(
            "CanAdc40",
            "node d: CanAdc40 address 3 on main",
            "d.record(1)",
            """
            print d.<measure(2)|voltageOf(1)|readStatus()|identify()|readRegisters()>
            d.<scanOnce(0, 2)|record(4)|stop()>
            send d.startScan(0, 3, ms1, repeat = true, label = 7)
            send d.<startChannel(1, repeat = true)|startGroup(7)|stopAll|whoIsHere|askRing(5)>
            <send d.writeOutputs(0xA5)|sendFrame(main, 0x60C, bytes(0xF9, 0xA5))>
            """,
            probe -> false);
    Lab lab = new Lab(folder);
    Probe probe = new Probe(lab);
    probe.beforehand("60C#F90F");
    Random random = new Random(40);
    Set<Integer> outputs = new HashSet<>();
    for (int round = 0; round < ROUNDS; round++) {
      StringBuilder story = new StringBuilder();
      Lab.Outcome outcome = use(adc, lab, random, story, () -> {});
      if (outcome.result().unconfirmed().isEmpty()) {
        int wanted = outcome.frames().contains("60C#F9A5") ? 0 : 0x0F;
        List<Frame> answers = probe.afterwards(Duration.ofMillis(50), "60C#FE", "60C#F8");
        assertEquals(
            List.of(0, wanted),
            answers.subList(answers.size() - 2, answers.size()).stream()
                .map(frame -> frame.at(1))
                .toList(),
            story::toString);
        outputs.add(wanted);
      }
    }
    assertEquals(Set.of(0, 0x0F), outputs);
  }
}
