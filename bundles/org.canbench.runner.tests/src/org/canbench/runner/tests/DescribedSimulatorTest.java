package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Checkout;
import org.canbench.testing.EdsText;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DescribedSimulatorTest {
  @TempDir Path folder;
  private Lab lab;

  @BeforeEach
  void writeTheEds() throws IOException {
    lab = new Lab(folder);
    lab.write("box.eds", EdsText.of("2000 u16 rw 5", "2001 i32 ro", "2002 u8 ro"));
  }

  private Path box(String simulator, String bench) throws IOException {
    return lab.write(
        "lab.bench",
        """
        device Box from "box.eds" {
          signal level = object 0x2000
          signal count = object 0x2001
          signal state = object 0x2002
          frame ask to device id 0x300 length 1 { field probe = uint8 at 0 }
          frame answer from device id 0x301 length 2 { field value = int16 at 0 bigEndian }
          procedure forTests() { level = 1 }
          simulator {
        %s
          }
        }
        bench B {
          bus main 500 kbit/s
          node box: Box id 1 on main
        %s
        }
        """
            .formatted(simulator, bench));
  }

  private Lab.Outcome passes(String body) throws IOException, BadInputException {
    Lab.Outcome outcome = lab.run(body);
    assertEquals(
        Verdict.PASSED, outcome.test().verdict(), () -> outcome.ending() + outcome.frames());
    return outcome;
  }

  @Test
  void aWriteIsSeenAndCanBeRefused() throws IOException, BadInputException {
    box(
        """
        on write level {
          if level > 100 { refuse(0x06090031) }
          count = count + level / 4
          if level == 13 { sendEmcy(0x4210, 0xABCD) }
        }
        """,
        "");
    Lab.Outcome outcome =
        passes(
            """
            box.level = 10
            box.level = 10
            expect abort 0x06090031 { box.level = 101 }
            check box.level == 10 and box.count == 6
            box.level = 13
            check (receive emcy(box) timeout 1 s) == 0x4210
            """);
    assertContains(outcome.frames(), "581#8000200031000906", "081#104209CDAB000000");
  }

  @Test
  void aFrameIsAnsweredAfterAWait() throws IOException, BadInputException {
    box(
        """
        setting delay = 10 ms
        on receive ask {
          let probe = ask.probe
          wait delay
          send answer(value = -100.4 * probe)
        }
        """,
        "simulate box.delay = 50 ms");
    Lab.Outcome outcome =
        passes(
            """
            send box.ask(probe = 1)
            send box.ask(probe = 3)
            expect duration 49 ms .. 52 ms { receive box.answer(value = -301) timeout 1 s }
            """);
    assertContains(outcome.frames(), "301#FF9C", "301#FED3");
  }

  @Test
  void eventsComeAndAResetBeginsAnew() throws IOException, BadInputException {
    box(
        """
        var syncs = 0
        on reset { count = 70 }
        on preoperational { state = 1 }
        on start { state = 2; wait 1 s; count = -1 }
        on sync { syncs = syncs + 1; count = syncs }
        """,
        "");
    passes(
        """
        check box.count == 70 and box.state == 1
        nmt start box
        sendSync(main)
        sendSync(main)
        check box.count == 2 and box.state == 2
        nmt reset box
        wait 2 s
        check box.count == 70 and box.state == 1
        sendSync(main)
        check box.count == 1
        """);
  }

  @Test
  void portsAreWiredThroughAPartAndBack() throws IOException, BadInputException {
    Path bench =
        box(
            """
            output out[2]
            input back
            every 10 ms { out[1] = level * 1 V; count = back / 1 mV }
            """,
            "part half: Divider\nwire box.out[1] to half.high\nwire half.low to box.back");
    Files.writeString(
        bench,
        "device Divider { setting ratio = 2; simulator { input high; output low; every 1 ms { low ="
            + " high / ratio } } }",
        StandardOpenOption.APPEND);
    passes("box.level = 7\nwait 30 ms\ncheck box.count == 3500");
  }

  @Test
  void anHeirAddsToTheSimulatorAndSkipsWhatItsEdsLacks() throws IOException, BadInputException {
    lab.write(
        "lab.bench",
        """
        profile Counter {
          signal count = object 0x2001
          signal extra = object 0x2F00
          simulator {
            setting stride = 1
            every 100 ms { count = count + stride }
            every 100 ms { extra = 1 }
          }
        }
        device Box from "box.eds" extends Counter {
          simulator { setting stride = 10; on reset { count = 5 } }
        }
        bench B { bus main 500 kbit/s; node box: Box id 1 on main }
        """);
    passes(
        "let first = box.count\n"
            + "wait 300 ms\n"
            + "check box.count - first == 30 and mod(first, 10) == 5");
  }

  @Test
  void aFaultOfTheCodeIsToldOnceAndStopsNothingElse() throws IOException, BadInputException {
    box("every 10 ms { state = 300 + count }\non write level { while true {} }", "");
    String warnings =
        passes("box.level = 1\nwait 1 s\ncheck box.level == 1").test().warnings().toString();
    assertContains(warnings, "the simulator of box has a fault: ", "lab.bench:10:", "100000 steps");
    assertEquals(2, warnings.split("lab.bench:9:15").length, warnings);
    box("on reset { state = 300 + count }", "");
    assertContains(
        assertThrows(BadInputException.class, () -> lab.run("wait 1 s")).getMessage(),
        "cannot simulate box");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "on bang {} | unknown event 'bang'; there are: write, receive, reset",
        "on write {} | name an object",
        "on write count {} | is read-only",
        "on receive answer {} | name a frame that goes to the device",
        "every 0 ms {} | the period must be 1 ms or more",
        "on reset { check true } | a simulator cannot do this",
        "on reset { forTests() } | forTests is for tests",
        "on reset { send ask(1) } | a frame that comes from the device",
        "on reset { refuse(1) } | refuse belongs into 'on write'",
        "on write level { wait 1 s; refuse(1) } | before any wait",
        "on reset { sendEmcy(0x10000) } | an error code is 0 to 0xFFFF",
        "procedure p() { wait 1 s } | cannot wait inside a procedure",
        "input a; on reset { a = 1 V } | a is an input",
        "output a; on reset { a = 1 A } | needs a voltage",
        "var a = b; var b = 1 | unknown name 'b'"
      })
  void faultyCodeIsRefused(String simulator, String message) throws IOException {
    assertContains(lab.problems(box(simulator, "")), "lab.bench:9:", message);
  }

  @Test
  void theExamplesDriveRampsAndOverheats() throws IOException, BadInputException {
    lab.write(
        "lab.bench",
        "import \""
            + Checkout.root()
                .resolve("examples/own-device/axis.bench")
                .toString()
                .replace('\\', '/')
            + "\"");
    passes(
        """
        drive.mode = velocity
        drive.enable()
        drive.speed = 2800 rpm
        wait 250 ms
        check drive.actualSpeed within 1000 rpm +- 50 rpm
        expect duration 10 s .. 11 s { receive emcy(drive) timeout 20 s }
        check drive.fault
        await drive.actualSpeed == 0 rpm timeout 1 s
        """);
  }
}
