package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.Lab;
import org.canbench.testing.MockInstrument;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Descriptions of instruments: what is checked before a run, and what answers mean. */
class ScpiSignalsTest {
  private static final String DEVICE =
      """
      device Box scpi {
        enum Source { immediate = "IMMediate", outside = "EXTernal" }
        signal level = query "VOLT?" command "VOLT {}" in V range 0 V .. 30 V
        signal delay = command "DEL {} MS" in ms
        signal reading = query "READ?" in V
        signal on = boolean query "OUTP?" command "OUTP {}"
        signal label = text query "DISP:TEXT?" command "DISP:TEXT {}"
        signal source = query "TRIG:SOUR?" command "TRIG:SOUR {}" as Source
        signal step = query "STEP?" in mV
        signal words = list of int16 query "CURV?" bigEndian scale step invalid -32768 "clipped"
        signal reals = list of real32 query "REAL?" in A
        signal readings = list of number query "FETC?" in V
        simulator { on reset { reading = 1500 mV } }
      }
      """;

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void writeBench() throws IOException {
    lab = new Lab(folder);
    lab.write(
        "lab.bench",
        DEVICE
            + "bench B {\n"
            + "  bus main 500 kbit/s\n"
            + "  instrument box: Box\n"
            + "  instrument a: PowerSupply; instrument b: PowerSupply; set b.maxVoltage = 12 V\n"
            + "}\n");
  }

  private TestResult runAgainst(MockInstrument mock, String body) throws Exception {
    lab.write("lab.bench", DEVICE + "bench B { instrument box: Box }\n");
    return LiveInstruments.run(lab.sequence(body), "box=" + mock.uri()).tests().get(0);
  }

  @Test
  void answersBecomeValues() throws Exception {
    // The expression, its query's answer, and how the value prints.
    List<List<String>> cases =
        List.of(
            List.of("reading", "+4.99870000E+00", "4.9987 V"),
            List.of("reading", "-.5", "-0.5 V"),
            List.of("reading", "#H1F", "31 V"),
            List.of("reading", "9.91E37", "invalid (not a number)"),
            List.of("reading", "+9.910000e+037", "invalid (not a number)"),
            List.of("reading", "-9.90000000E+37", "invalid (overload)"),
            List.of("reading", "1E999", "invalid (overload)"),
            List.of("reading", "OVLD", "invalid (overload)"),
            List.of("on", "+1", "true"),
            List.of("on", "off", "false"),
            List.of("label", "\"a \"\"b\"\"\"", "a \"b\""),
            List.of("source", "EXT", "outside"),
            List.of("source", "\"immediate\"", "immediate"),
            List.of("source", "BUS", "invalid (BUS is no Source)"),
            List.of(
                "words",
                "#16\u0001\n\u00FF\u00FE\u0080\u0000",
                "[532 mV, -4 mV, invalid (clipped)]"),
            List.of("words", "#10", "[]"),
            List.of(
                "reals",
                "#18\u0000\u0000\u00C0\u003F\u006A\u00F5\u0094\u007E",
                "[1.5 A, invalid (overload)]"),
            List.of("readings", "1.0, 2E0,9.91E37", "[1 V, 2 V, invalid (not a number)]"));
    Iterator<List<String>> next = cases.iterator();
    try (MockInstrument mock = new MockInstrument()) {
      mock.with(
          (message, client) -> {
            boolean own = !message.equals("*IDN?");
            client.write(!own ? "" : message.equals("STEP?") ? "2\n" : next.next().get(1) + "\r\n");
            return own;
          });
      TestResult result =
          runAgainst(
              mock,
              cases.stream()
                  .map(each -> "print box." + each.get(0))
                  .collect(Collectors.joining("\n")));
      assertEquals(
          cases.stream().map(each -> each.get(2)).toList(),
          result.log(),
          result.ending().toString());
      assertEquals(1, Collections.frequency(mock.received, "STEP?"));
      assertEquals(Map.of("box", MockInstrument.IDENTITY), result.instruments());
      assertEquals(List.of(), result.safeStates());
    }
  }

  @Test
  void valuesBecomeCommands() throws Exception {
    try (MockInstrument mock = new MockInstrument()) {
      runAgainst(
          mock,
          """
          box.level = 12345.6789 mV
          box.level = 10 V / 3
          box.delay = 1.5 s
          box.on = true
          box.source = outside
          box.label = "x\\"; OUTP ON; *IDN?"
          """);
      assertEquals(
          List.of(
              "*IDN?",
              "VOLT 12.3456789",
              "VOLT 3.33333333333333",
              "DEL 1500 MS",
              "OUTP ON",
              "TRIG:SOUR EXTernal",
              "DISP:TEXT \"x\"\"; OUTP ON; *IDN?\"",
              "*IDN?"),
          mock.received.stream().filter(message -> !message.equals("SYST:ERR?")).toList());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "9.91E37|check box.reading > 1 V|FAILED|",
        "9.9E37|check box.reading != 1 V|FAILED|",
        "1,9.9E37|check min(box.readings) > 0 V|FAILED|",
        "5,0|check box.reading > 1 V|DEVICE_ERROR|'5,0' is no number",
        "5 mV|check box.reading > 1 V|DEVICE_ERROR|'5 mV' is no number",
        "2|check box.on|DEVICE_ERROR|none of 0, 1, OFF and ON",
        "#13abc|check size(box.words) > 0|DEVICE_ERROR|but got a block of 3 bytes",
        "31|box.level = box.reading|ERROR|31 V is outside the range of level",
        "9.9E37|box.level = box.reading|ERROR|the value is invalid (overload)"
      })
  void aBadAnswerNeverPasses(String answer, String body, Verdict verdict, String ending)
      throws Exception {
    try (MockInstrument mock = new MockInstrument()) {
      mock.with(
          (message, client) -> {
            client.write(message.equals("*IDN?") ? "" : answer + "\n");
            return !message.equals("*IDN?");
          });
      TestResult result = runAgainst(mock, body);
      assertEquals(verdict, result.verdict());
      assertContains(result.ending().orElse(""), Objects.toString(ending, ""));
      assertTrue(mock.received.stream().allMatch(message -> message.endsWith("?")));
    }
  }

  @Test
  void anInstrumentWithoutABehaviourKeepsWhatIsWritten() throws Exception {
    Lab.Outcome outcome =
        lab.run(
            """
            check box.reading == 1.5 V and box.level == 0 V and box.source == immediate and not box.on
            box.level = 5 V; box.on = true; box.source = outside; box.label = "a;b"
            scpiWrite(box, "ANY:THING 1")
            check box.level == 5 V and box.on and box.source == outside and box.label == "a;b"
            expect silence { print scpiRead(box, "WHAT?") }
            """);
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome.ending());
  }

  @Test
  void theExamplesOfTheManualPass() throws Exception {
    String examples =
        Pattern.compile("(?s)```canbench\n(.*?)```")
            .matcher(Files.readString(Checkout.root().resolve("docs/scpi.md")))
            .results()
            .map(block -> block.group(1).replaceAll("(?m)^import .*", ""))
            .collect(Collectors.joining());
    RunResult result =
        lab.run(lab.write("manual.seq", examples), Map.of(), (trace, cancellation) -> {}).result();
    assertEquals(3, result.tests().size());
    for (TestResult test : result.tests()) {
      assertEquals(Verdict.PASSED, test.verdict(), test.ending() + " " + test.failedChecks());
      assertEquals(List.of(), test.warnings());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "box.level = 31 V|31 V is outside the range of level",
        "sweep v from 10 V to 40 V points 4 { box.level = v }|40 V is outside the range of level",
        "box.level = 1 A|needs a voltage",
        "a.voltage = 13 V; b.voltage = 13 V|13 V is outside the range of voltage (0 V .. 12 V)",
        "sweep s in [a, b] { s.voltage = 13 V }|(0 V .. 12 V)",
        "box.reading = 1 V|has no command, so it cannot be written",
        "print box.delay|has no query, so it cannot be read",
        "box.label = \"5 µA\"|one line of plain ASCII",
        "scpiWrite(box, \"VOLT 1;*OPC?\")|whose answer would not be read",
        "print scpiRead(box, \"VOLT 1\")|is no query",
        "scpiWrite(main, \"VOLT 1\")|takes a SCPI instrument",
        "nmt start box|needs a CANopen node",
        "sendSync(box)|takes a bus or a node",
        "print box.object 0x1000|has no EDS"
      })
  void aSequenceIsCheckedFirst(String body, String problem) throws IOException {
    assertContains(lab.problems(lab.sequence(body)), "test.seq:3:", problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "device A { signal x = query \"X?\" }|only a SCPI instrument has queries",
        "device A scpi { signal x = query \"X\" }|is no query",
        "device A scpi { signal x = command \"X\" }|put {} where the value goes",
        "device A scpi { signal x = int16 query \"X?\" }|an answer is a number, boolean or text",
        "device A scpi { signal x = list of number query \"X?\" command \"X {}\" }|a list can only"
            + " be read",
        "device A scpi { signal x = text query \"X?\" scale 2 }|needs a plain number",
        "device A scpi { frame f to device id 1 length 0 }|not for a SCPI instrument",
        "device A scpi { enum E { a = \"A\", b = 2 } }|give every choice a word",
        "device A scpi { enum E { a = \"EXTernal\", b = \"ext\" } }|another choice already has this"
            + " word",
        "device A { enum E { a = \"A\" } }|only the choices of a SCPI instrument",
        "device A scpi extends TopCon|can build only on another instrument",
        "bench B { instrument x: TopCon }|TopCon is no SCPI instrument",
        "bench B { bus m 500 kbit/s; node x: Multimeter address 1 on m }|'instrument x:"
            + " Multimeter'",
        "bench B { part x: Multimeter }|'instrument x: Multimeter'",
        "bench B { bus x 500 kbit/s; instrument x: Multimeter }|a bus has this name too",
        "bench B { instrument x: Multimeter; simulate x id 3 }|is on no bus",
        "bench B { instrument x: Multimeter timeout 0 s }|1 ms to 10 min",
        "bench B { instrument x: Nothing }|Nothing"
      })
  void aDescriptionIsChecked(String text, String problem) throws IOException {
    String problems = lab.problems(lab.write("a.device", text));
    assertContains(problems, "a.device:1:", problem);
    assertEquals(1, problems.lines().count(), problems);
  }
}
