package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.testing.Command;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CAN FD and the bus's timing on the command line. */
@Timeout(60)
class CanFdCommandsTest {
  private static final String CELLS = "200##1" + "00".repeat(9) + "02" + "00".repeat(52) + "740E";

  @TempDir private Path folder;
  private String bench;

  @BeforeEach
  void writeBench() throws IOException {
    bench =
        write(
            "pack.bench",
            """
            device Pack {
              frame First from device id 0x200 length 64 fd { field page = uint8 at 9 is 1 }
              frame Cells from device id 0x200 length 64 fd {
                field page = uint8 at 9 is 2
                field last = uint16 at 62 in mV
              }
            }
            bench B {
              bus main 500 kbit/s data 2 Mbit/s sample 75 %
              node pack: Pack address 0 on main
              simulate pack.Cells(last = 3.7 V) every 10 ms
            }
            """);
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void fdFramesAreRecordedFromOurServerAndDecoded() throws IOException {
    String log = folder.resolve("bus.log").toString();
    try (Sim sim = new Sim(bench)) {
      Command recorded =
          Cli.run("trace", "record", log, "--count", "2", "--bus", sim.uri, "--data-bitrate", "2M");
      assertEquals(0, recorded.status(), recorded.err());
    }
    assertContains(Files.readString(Path.of(log)), " " + CELLS);
    assertContains(
        Cli.run("trace", "decode", log, "--bench", bench).out(), "Cells: last = 3700 mV");
    assertContains(
        Cli.run("trace", "signals", log, "--bench", bench, "--signal", "pack.Cells.last").out(),
        ",3700");
  }

  @Test
  void replayCarriesFdFramesOnlyOnAnFdBus() throws IOException {
    String log = write("bus.log", "(1.0) can0 " + CELLS + "\n(1.001) can0 123#01\n");
    assertContains(Cli.run("trace", "replay", log, "--bus", "sim:" + bench).err(), "Sent 2 frames");
    assertContains(
        Cli.run("trace", "replay", log, "--bus", "sim:" + bench, "--bitrate", "500k").err(),
        "no data bit rate",
        "Sent 1 frames; left out 1");
  }

  @Test
  void theLoadOfATraceCountsTheDataPhase() throws IOException {
    // Each frame takes 333 microseconds at 2 Mbit/s, and 127 at 8 Mbit/s.
    String log =
        write(
            "full.log",
            IntStream.range(0, 600)
                .mapToObj(i -> "(1.%06d) can0 %s\n".formatted(370 * i, CELLS))
                .collect(Collectors.joining()));
    assertContains(Cli.run("trace", "analyze", log, "--bench", bench).out(), "at least 90 %");
    assertFalse(
        Cli.run("trace", "analyze", log, "--bitrate", "500k", "--data-bitrate", "8M")
            .out()
            .contains("at least"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          scan --bus slcan:none --data-bitrate 2M | a data bit rate needs the bit rate too
          scan --bus slcan:none --bitrate 500k --data-bitrate 8M | SLCAN has the data bit rates
          scan --bus slcan:none --bitrate 500k --data-bitrate fast | 'fast' is no data bit rate
          scan --bus slcan:none --bitrate 500k --sample-point 80 | fixed sample points
          scan --bus slcan:none?data-sample-point=70 --bitrate 500k | needs the data bit rate too
          scan --bus sim:BENCH --bitrate auto | cannot search for it
          scan --bus slcan:none?speed=1 --bitrate auto | has no option 'speed'
          safe BENCH --bus slcan:none | fixed sample points
          safe BENCH --bus sim:BENCH --data-bitrate 250k | is below the bit rate of 500 kbit/s
          safe BENCH --data-bitrate 5M | --data-bitrate needs a --bus
          """)
  void settingsThatCannotHoldAreBadUsage(String line, String cause) {
    Command refused =
        Cli.run(
            Stream.of(line.split(" "))
                .map(word -> word.replace("BENCH", bench))
                .toArray(String[]::new));
    assertEquals(2, refused.status(), refused.err());
    assertContains(refused.err(), cause);
  }

  @Test
  void anInheritedFdFrameOnAClassicBusIsRefusedBeforeTheRun(@TempDir Path own) throws IOException {
    Path file =
        Files.writeString(
            own.resolve("heir.seq"),
            """
            device Base {
              frame Limit to device id 0x300 length 12 fd { field a = int16 at 10 in A }
            }
            device Heir extends Base {}
            bench B {
              bus main 500 kbit/s
              node n: Heir address 0 on main
            }
            test "t" { send n.Limit(a = 1 A) }
            """);
    Command refused = Cli.run("run", file.toString(), "--out", own.resolve("out").toString());
    assertEquals(2, refused.status(), refused.err());
    assertContains(refused.err(), "n has the CAN FD frame Limit");
  }
}
