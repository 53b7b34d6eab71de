package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.EdsText;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IoModuleTest {
  private static final String[] MODULE = {
    "1016:1 u32 rw",
    "1800:1 u32 rw 0x183",
    "1800:2 u8 rw 255",
    "1A00:1 u32 rw 0x60000108",
    "1801:1 u32 rw 0x283",
    "1801:2 u8 rw 255",
    "1A01:1 u32 rw 0x64010110",
    "6000:1 u8 ro",
    "6000:2 u8 ro",
    "6200:1 u8 rw",
    "6200:2 u8 rw",
    "6202:1 u8 rw",
    "6206:1 u8 rw 0xFF",
    "6207:1 u8 rw",
    "6401:1 i16 ro",
    "6401:2 i16 ro",
    "6411:1 i16 rw",
    "6411:2 i16 rw",
    "6423 bool rw",
    "6426:1 u32 rw",
    "6443:1 u8 rw 1",
    "6443:2 u8 rw 1",
    "6444:1 i32 rw",
    "6444:2 i32 rw"
  };

  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void writeTheEds() throws IOException {
    lab = new Lab(folder);
    lab.write("io.eds", EdsText.of(MODULE));
    bench("simulate io.loopBack = true");
  }

  private void bench(String lines) throws IOException {
    lab.write(
        "lab.bench",
        """
        device Module from "io.eds" extends Cia401 {
          const inputUnit = 10 V / 32767
          const outputUnit = 10 V / 32767
        }
        bench B {
          bus main 500 kbit/s
          node io: Module id 3 on main
        %s
        }
        """
            .formatted(lines));
  }

  private Lab.Outcome passes(String body) throws IOException, BadInputException {
    Lab.Outcome outcome = lab.run(body);
    assertEquals(
        Verdict.PASSED,
        outcome.test().verdict(),
        () -> outcome.ending() + outcome.test().safeStates() + outcome.frames());
    return outcome;
  }

  private static List<String> writes(Lab.Outcome outcome) {
    return outcome.frames().lines().filter(frame -> frame.startsWith("603#2")).toList();
  }

  @Test
  void channelsGoByNumberAndEndAtZero() throws IOException, BadInputException {
    bench("wire io.digitalOut[10] to io.digitalIn[3]\nwire io.analogOut[2] to io.analogIn[1]");
    Lab.Outcome outcome =
        passes(
            """
            io.setDigitalOutput(10, true)
            io.do9 = true
            io.setAnalogOutput(2, -2.5 V)
            await io.digitalInput(3) timeout 100 ms
            check io.di3 and not io.digitalInput(10) and io.digitalOutput(9)
            await io.analogInput(1) within -2.5 V +- 1 mV timeout 100 ms
            check io.ai1 == io.analogOutput(2) and io.ai2 == 0 V
            """);
    assertEquals(
        List.of(
            "603#2F00620202000000",
            "603#2F00620203000000",
            "603#2B11640200E00000",
            "603#2F00620100000000",
            "603#2F00620200000000",
            "603#2B11640100000000",
            "603#2B11640200000000"),
        writes(outcome));
    assertEquals(SafeOutcome.State.CONFIRMED, outcome.test().safeStates().get(0).state());
  }

  private static final String ERROR_VALUES =
      """
      io.object 0x6206:1 = 0x0F
      io.object 0x6207:1 = 0x05
      io.object 0x6202:1 = 0x03
      io.object 0x6443:1 = 0
      io.object 0x6444:2 = 0x40000000
      io.object 0x6200:1 = 0xAA
      io.ao1 = 1 V
      io.ao2 = 1 V
      """;

  @Test
  void theSafeStateIsTheModulesErrorValues() throws IOException, BadInputException {
    List<String> writes = writes(passes(ERROR_VALUES + "check true"));
    // The high lines hold, two inverted ones get the opposite, and analogue output 1 holds.
    assertEquals(
        List.of("603#2F006201A6000000", "603#2F00620200000000", "603#2B11640200400000"),
        writes.subList(8, writes.size()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nmt stop io; wait 10 ms; nmt preoperational io",
        "inject(io, \"emcy=0x2320\")",
        "io.object 0x1016:1 = 0x7F0032; sendFrame(main, 0x77F, bytes(5))"
      })
  void theSimulatorTakesItsErrorValues(String error) throws IOException, BadInputException {
    passes(
        ERROR_VALUES
            + "wait 5 ms\ncheck io.object 0x6000:1 == 0xA9\n"
            + error
            + "\nwait 100 ms\ncheck io.object 0x6000:1 == 0xA5"
            + "\ncheck io.ai1 within 1 V +- 1 mV and io.ai2 within 5 V +- 1 mV");
  }

  @Test
  void analogueInputsTriggerOnlyOnceThatIsAllowed() throws IOException, BadInputException {
    passes(
        """
        nmt start io
        wait 10 ms
        io.do2 = true
        check (receive rawFrame(main, 0x183) timeout 10 ms) == bytes(2)
        expect silence { io.ao1 = 1 V; receive rawFrame(main, 0x283) timeout 10 ms }
        io.object 0x6423 = true
        io.object 0x6426:1 = 0x2000
        expect silence { io.ao1 = 2 V; receive rawFrame(main, 0x283) timeout 10 ms }
        io.ao1 = 10 V
        check (receive rawFrame(main, 0x283) timeout 10 ms) == bytes(0xFF, 0x7F)
        """);
  }

  @Test
  void branchesDoNotLoseEachOthersLines() throws IOException, BadInputException {
    passes(
        """
        parallel {
          branch { io.setDigitalOutput(1, true) }
          branch { io.setDigitalOutput(2, true) }
        }
        check io.object 0x6200:1 == 3
        """);
  }

  @Test
  void widerGroupsAndRealNumbersServeToo() throws IOException, BadInputException {
    lab.write(
        "io.eds", EdsText.of("6100:1 u16 ro", "6300:1 u16 rw", "6403:1 real ro", "6413:1 real rw"));
    lab.write(
        "lab.bench",
        "bench B { bus main 1 Mbit/s; node io: Cia401 from \"io.eds\" id 3 on main; simulate"
            + " io.loopBack = true }");
    assertEquals(
        List.of(
            "603#2B00630100080000",
            "603#231364010000C03F",
            "603#2B00630100000000",
            "603#2313640100000000"),
        writes(
            passes(
                """
                io.setDigitalOutput(12, true)
                io.setAnalogOutput(1, 1.5)
                wait 5 ms
                check io.digitalInput(12) and io.analogInput(1) == 1.5
                """)));
  }

  @Test
  void theSafeStateReachesChannelsThatOnlyAnotherSizeHas() throws IOException, BadInputException {
    lab.write(
        "io.eds",
        EdsText.of(
            "6200:1 u8 rw",
            "6207:1 u8 rw 1",
            "6300:1 u16 rw",
            "6300:2 u16 rw",
            "6411:1 i16 rw",
            "6412:1 i32 rw",
            "6412:2 i32 rw"));
    assertEquals(
        List.of(
            "603#2B006301FFFF0000",
            "603#2F00620101000000",
            "603#2B00630101000000",
            "603#2B00630200000000",
            "603#2B11640100000000",
            "603#2312640200000000"),
        writes(passes("io.object 0x6300:1 = 0xFFFF\ncheck io.do8")));
  }

  @Test
  void aRealChannelTakesTheRealErrorValue() throws IOException, BadInputException {
    lab.write("io.eds", EdsText.of("6403:1 real ro", "6413:1 real rw", "6445:1 real rw 1.5"));
    Lab.Outcome outcome =
        passes(
            """
            io.object 0x6413:1 = 4
            inject(io, "emcy=0x2320")
            await io.object 0x6403:1 == 1.5 timeout 50 ms
            check io.object 0x6413:1 == 4
            """);
    assertEquals(List.of("603#2313640100008040", "603#231364010000C03F"), writes(outcome));
  }

  @ParameterizedTest
  @CsvSource({"i16, u32, 0xC0000000, -16384", "u16, i32, -1073741824, 49152"})
  void aLeftAlignedErrorValueFitsWhateverItsSign(
      String channel, String type, String value, String steps)
      throws IOException, BadInputException {
    lab.write(
        "io.eds",
        EdsText.of(
            "6401:1 " + channel + " ro",
            "6411:1 " + channel + " rw",
            "6444:1 " + type + " rw " + value));
    Lab.Outcome outcome =
        passes(
            """
            io.object 0x6411:1 = 1
            inject(io, "emcy=0x2320")
            wait 5 ms
            check io.object 0x6401:1 == %s
            """
                .formatted(steps));
    assertEquals(List.of("603#2B11640101000000", "603#2B11640100C00000"), writes(outcome));
    assertEquals(SafeOutcome.State.CONFIRMED, outcome.test().safeStates().get(0).state());
  }

  /** A coupler's EDS lists more than is plugged in, and error values that it does not have. */
  @Test
  void theSafeStateCopesWithAStationThatHasLessThanItsEds() throws IOException, BadInputException {
    lab.write("real.eds", EdsText.of("6200:1 u8 rw"));
    Bench real =
        Lab.LANGUAGE
            .load(
                lab.write(
                    "real.bench",
                    "bench B { bus main 500 kbit/s; node io: \"real.eds\" id 3 on main }"))
            .bench()
            .orElseThrow();
    lab.connectThrough(connector -> (bench, start, tap) -> connector.open(real, start, tap));
    Lab.Outcome outcome = passes("io.do1 = true\ncheck io.do1");
    assertEquals(List.of("603#2F00620101000000", "603#2F00620100000000"), writes(outcome));
    assertEquals(SafeOutcome.State.CONFIRMED, outcome.test().safeStates().get(0).state());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "io.setDigitalOutput(17, true) | the EDS has no object 0x6200:3",
        "print io.digitalInput(0) | channel",
        "print io.analogInput(3) | the EDS has no object 0x6401:3",
        "io.setAnalogOutput(1, 11 V) | 36044",
        "print io.di17 | cannot be used with this device"
      })
  void aChannelThatIsNotThereIsRefusedBeforeTheRun(String line, String message) throws IOException {
    assertContains(lab.problems(lab.sequence(line)), "test.seq:3:", message);
  }

  @Test
  void aWireToNoChannelIsRefused() throws IOException {
    bench("wire io.digitalOut[0] to io.digitalIn[1]");
    assertContains(
        assertThrows(BadInputException.class, () -> lab.run("check io.di1")).getMessage(),
        "digitalOut[0], but channels count from 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "systec-3301002_1.eds",
        "esacademy-CiA401_IO_Node3.eds",
        "canopennode-IO-old.eds",
        "kacanopen-401-old.eds"
      })
  void realFilesWork(String name) throws IOException, BadInputException {
    Files.copy(
        Checkout.corpus("eds").resolve(name),
        folder.resolve("io.eds"),
        StandardCopyOption.REPLACE_EXISTING);
    Lab.Outcome outcome =
        passes(
            """
            io.setDigitalOutput(5, true)
            await io.digitalInput(5) timeout 50 ms
            check not io.digitalInput(4)
            if has(io.setAnalogOutput) {
              io.setAnalogOutput(1, 3 V)
              await io.analogInput(1) within 3 V +- 1 mV timeout 50 ms
            }
            """);
    assertEquals(SafeOutcome.State.CONFIRMED, outcome.test().safeStates().get(0).state());
  }
}
