package org.canbench.lang.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.canbench.testing.Checkout;
import org.canbench.testing.Fuzz;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest {
  private Lab lab;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    lab = new Lab(folder);
  }

  private static void assertOnly(String problems, String expected) {
    assertContains(problems, expected);
    assertEquals(1, problems.lines().count(), problems);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              ripple.frequency = 5 V | 3:20: error: ripple.frequency needs a frequency, but 5 V is a voltage
              ripple.amplitude = 80 V | 3:20: error: 80 V is outside the range of amplitude (0 V .. 50 V)
              ripple.amplitude = 5 | 3:20: error: ripple.amplitude needs a voltage, but 5 is a plain number; add a unit, as in 5 V
              ripple.frequency = 500 Hz | 500 Hz is outside the range of frequency (0 kHz, 1 kHz .. 25 kHz)
              ripple.amplitude = = 5 V | 3:20: error: syntax error: unexpected '='
              ripple.amplitude = 2,5 V | decimals are written with a point
              print "open | 3:7: error: syntax error: a text is not closed
              riple.amplitude = 5 V | 3:1: error: unknown name 'riple'; did you mean 'ripple'?
              ripple.amplitdue = 5 V | 3:8: error: ripple has no 'amplitdue'; did you mean 'amplitude'?
              wait 2 sec | unknown unit 'sec'; did you mean 's'?
              for i in [1] { } | a loop is written 'sweep
              check "level" supply.outputOn | put ':' after the name
              check true && false | write 'and'
              ripple.frequency = 5 khz | 3:20: error: unknown unit 'khz'; did you mean 'kHz'?
              supply.actualVoltage = 5 V | 3:1: error: supply.actualVoltage is read-only (object 0x2020:0
              supply.voltage = -1 V | -1 V is outside the range of voltage (0 V .. nominalVoltage)
              supply.object 0x2010 = 4001 | the raw value 4001 is outside the limits
              supply.object 0x1017 = 70000 | 70000 does not fit UNSIGNED16 (0 .. 65535)
              supply.object 0x1017 = 1.5 | 1.5 is no whole number
              print supply.object 1017 | no object 0x03F9:0; write 0x before
              print adc.object 0x1000 | this device has no EDS
              print adc.measure(40) | 40 is outside the range of channel
              print adc.measure() | measure needs a value for channel
              print adc.measure(chanel = 1) | did you mean 'channel'?
              supply.start | start must be called with brackets
              let x = supply.start() | start returns nothing
              let x = 1; x = 2 | use 'var'
              print y; let y = 1 | unknown name 'y'
              check 5 V within 5 V +- 2 | the tolerance needs a voltage
              check 5 V within 6 V .. 4 V | the lower limit is above the upper one
              check 5 V < 2 A | '<' cannot combine a voltage with a current
              check supply.actualVoltage | a check needs true or false
              check 1 within 1 +- 2 * 1 % | could be a percentage or an amount
          var t = 0; t = 2 % | not a percentage
          print 1 dBm + 1 dBm | '+' cannot combine
          print round(1.5 V) | round takes 2 arguments
          wait 5 | wait needs a time
              wait -1 s | between zero and a year
              print 1 / 0 | division by zero
              print 1e999 | numbers must lie between
              ripple.wave = 1 | a choice of Wave
              send adc.sample | send needs a block, or a frame that goes to the device
              send adc.writeOutputs(256) | 256 does not fit UNSIGNED8
              send adc.writeOutputs | writeOutputs needs a value for outputs
              nmt start adc | nmt needs a CANopen node
              sweep f from 1 kHz to 30 kHz points 2 { ripple.frequency = f } | 30 kHz is outside the range of frequency
              sweep f from 0 Hz to 1 Hz points 5 log { wait 1 s } | cannot touch or cross zero
              sweep x from 0 to 1 step 1e-9 { wait 1 s } | must be 1 to 1000000
              let a = 40 V; ripple.amplitude = a * 2 | 80 V is outside the range of amplitude
          """)
  void aFaultyStatementGivesOneMessage(String statement, String expected) throws IOException {
    assertOnly(lab.problems(lab.sequence(statement)), expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          node x: TopCon id 1 on main | supply already has this number
          node x: TopCon id 128 on main | a node ID must be 1 to 127
          node x: Topcon id 2 on main | did you mean 'TopCon'?
          node x: TopCon id 2 on mian | unknown bus 'mian'
          node x: CanAdc40 address 64 on meter | outside the range of CanAdc40
          node x: CanAdc40 id 3 on meter | has an 'address', not an 'id'
          node x: "none.eds" id 3 on main | cannot read "none.eds": no such file
          node x: TopCon id 2 on main channel 2 | no SDO channel 2
          bus fast 1 Mbit/s; node x: TopCon id 2 on fast | warning: x does not offer 1 Mbit/s
          simulate converter.quality = 5 V | quality needs a plain number
          wire supply.output to adc.channel[40] | channel must be 0 to 39
          wire supply.output to ripple.input | another wire already leads
          part p: DcDcConverter; wire p.output to p.input | closes a loop
          """)
  void aFaultInTheBenchStopsTheSequence(String line, String expected) throws IOException {
    lab.extendBench(line);
    assertOnly(lab.problems(lab.sequence("wait 1 s")), expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              import "gone.seq" | cannot import "gone.seq": no such file
              const a = a + 1 | 'a' is defined by way of itself
              procedure p(): V { if true { return 1 V } } | can reach its end without returning
              procedure p(x: Volt) {} | unknown type 'Volt'
              test "a" {}; test "a" {} | a title of its own
              device D { frame f from device id 0x800 length 1 } | an identifier must be 0 to 2047
              device D { frame f from device id 1 length 1 { field x = uint16 at 0 } } | x needs 2 bytes, but f has 1
              device D { frame f from device id 1 length 1 { field x = uint8 at 0 bit 8 } } | a bit must be 0 to 7
              device D { frame f from device id 1 length 1 { field x = word at 0 } } | unknown field type 'word'
              device D { signal s = 1 scale 1 V in A } | cannot be shown in A
              device D { procedure p(): V { return 1 V }; signal s = p() } | a formula can use only
              device D { frame f from device id 1 length 1 { field x = uint8 at 0 invalid -1 "none" } } | -1 does not fit UNSIGNED8
          device D { frame f to device id 1 length 1 { field x = uint8 at 0 range 0 .. 3 default 9 } } | 9 is outside the range of x
          device D { frame f to device id 1 length 2 { field a = uint16 at 0; field b = uint8 at 1 bit 7 }; safe { send f(1, true) } } | a and b overlap
          device D { frame f to device id 1 length 1 { field x = uint8 at 0 invalid 255 "none" }; safe { send f(255) } } | as the code for "none"
          device D { enum E { a = 1, b = 1 } } | already has this code
          device D { signal s = 1 scale 0 V } | cannot be zero
          device D { dialect odd } | unknown dialect 'odd'
              device D { simulator "toaster" } | there is no simulator
          """)
  void aFaultyDeclarationGivesOneMessage(String text, String expected) throws IOException {
    assertOnly(lab.problems(lab.write("a.seq", text)), expected);
  }

  @Test
  void aValueIsFollowedIntoAnotherFileButNotPastAGuard() throws IOException {
    lab.write(
        "lib.seq",
        "import \"lab.bench\"\n"
            + "procedure set(a: V) { ripple.amplitude = a }\n"
            + "procedure careful(a: V) { if a > 50 V { return }; set(a) }");
    assertOnly(
        lab.problems(
            lab.write("a.seq", "import \"lib.seq\"\ntest \"t\" {\ncareful(70 V)\nset(60 V) }")),
        "a.seq:4:1: error: 60 V is outside the range of amplitude (0 V .. 50 V), at lib.seq:2:42");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "windows-1252, false"})
  void aFileFromWindowsReadsLikeACleanOne(Charset charset, boolean mark) throws IOException {
    String text =
        "import \".\\LAB.bench\"\r\n"
            + "test \"Kühler\" {\r\n"
            + "\tcheck ripple.fetTemperature within 25\u00A0°C ± 5 µV\r\n"
            + "}";
    Path file =
        Files.write(lab.write("A.SEQ", ""), ((mark ? "\uFEFF" : "") + text).getBytes(charset));
    assertEquals(
        "A.SEQ:3:45: error: the tolerance needs a temperature, but 5 µV is a voltage",
        lab.problems(file));
  }

  @Test
  void deepNestingIsRefused() throws IOException {
    assertContains(lab.problems(lab.sequence("print 1" + " + 1".repeat(500))), "200 deep at most");
    Path file = lab.sequence("print " + "(".repeat(100_000) + "1" + ")".repeat(100_000));
    assertContains(
        assertThrows(IOException.class, () -> lab.problems(file)).getMessage(),
        "line 3",
        "200 deep at most");
  }

  @Test
  void damagedFilesGiveMessagesAndNoCrash() throws IOException {
    Random random = new Random(3);
    for (String name :
        List.of(
            "examples/ripple-sweep/ripple-sweep.seq",
            "examples/ripple-sweep/lab.bench",
            "bundles/org.canbench.instruments/devices/canadc40.device")) {
      List<String> words =
          List.of(
              Files.readString(Checkout.root().resolve(name)).replaceAll("//.*", "").split(" +"));
      for (int round = 0; round < Fuzz.rounds(100); round++) {
        List<String> damaged = new ArrayList<>(words);
        damaged.set(random.nextInt(words.size()), words.get(random.nextInt(words.size())));
        String problems = lab.problems(lab.write("a.seq", String.join(" ", damaged)));
        assertTrue(
            problems
                .lines()
                .allMatch(
                    line ->
                        line.matches("[\\w.]+:\\d+:\\d+: (error|warning): .*")
                            && !line.matches(".*(Exception|null|RULE_|EValidator).*")),
            problems);
      }
    }
  }
}
