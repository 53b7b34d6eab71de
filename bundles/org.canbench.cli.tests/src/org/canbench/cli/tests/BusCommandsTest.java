package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.canbench.testing.Command;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BusCommandsTest {
  @TempDir Path folder;
  private String eds;
  private Sim sim;

  @BeforeEach
  void serve() throws IOException {
    eds = TestDevice.writeInto(folder).toString();
    sim = new Sim(eds, "--node-id", "3,0x10");
  }

  @AfterEach
  void stop() throws IOException {
    sim.close();
  }

  private Command run(String line) {
    return Cli.run(
        Stream.of((line + " --bus " + sim.uri).split(" "))
            .map(word -> word.replace("EDS", eds).replace("HERE", folder.toString()))
            .toArray(String[]::new));
  }

  private String succeed(String line) {
    Command command = run(line);
    assertEquals(0, command.status(), command.err());
    return command.out().strip();
  }

  @ParameterizedTest
  @CsvSource({
    "2001 --eds EDS, -1234",
    "2005 --eds EDS, -0.25",
    "2004 --type u64, 18446744073709551615",
    "2000 --type string, hello",
    "2002 --type u8 --block, 12"
  })
  void aValueIsReadAsItWasWritten(String object, String value) {
    succeed("sdo write 3 " + object + " " + value + " --timeout 5s");
    assertEquals(value, succeed("sdo read 3 " + object + " --timeout 5s"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --block", " --block --no-crc"})
  void aFileTravelsThroughADomain(String mode) throws IOException {
    byte[] image = new byte[20_000];
    new Random(1).nextBytes(image);
    Files.write(folder.resolve("in.bin"), image);
    assertContains(
        succeed("sdo write 0x10 2000 --timeout 5s --file HERE/in.bin" + mode), "20,000 bytes");
    succeed("sdo read 16 2000 --timeout 5s --out HERE/out.bin" + mode);
    assertArrayEquals(image, Files.readAllBytes(folder.resolve("out.bin")));
  }

  @Test
  void aSlowTransferShowsItsProgress() throws IOException {
    sim.inject("delay=150ms");
    Command read = run("sdo read 3 1008 --eds EDS --timeout 5s");
    assertEquals(TestDevice.NAME, read.out().strip());
    assertContains(read.err(), "of 28 bytes (");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sdo read 3 1000 --type u16                | 0 | sent 4 bytes for 0x1000:0, but UNSIGNED16 has 2
          sdo read 3 1001 --type u32                | 3 | sent 1 byte
          sdo read 3 3000                           | 3 | the object does not exist (abort 0x06020000)
          sdo read 4 1000 --timeout 50ms            | 3 | did not answer the read of 0x1000:0 within 50 ms
          sdo read 128 1000                         | 2 | no node ID
          sdo write 3 2002 21 --eds EDS             | 2 | Nothing was sent
          sdo write 3 2002 21 --type u8             | 3 | too high
          sdo write 3 2002 256 --type u8            | 2 | from 0 to 255
          sdo write 3 2002 7                        | 2 | give --type
          sdo read 3 2000 --out HERE/no/file        | 2 | its folder does not exist
          nmt jump 3                                | 2 | no NMT command
          nmt state 3 --guard                       | 2 | remote frames
          nmt state 3 --timeout 50ms                | 3 | sent no heartbeat
          """)
  void saysWhatIsWrong(String line, int status, String complaint) {
    Command command = run(line);
    assertContains(command.err(), complaint);
    assertEquals(status, command.status());
  }

  @Test
  void nmtChangesTheStateAndTheRecorderSeesIt() throws IOException {
    succeed("sdo write 3 1017 10 --eds EDS --timeout 5s");
    assertEquals("pre-operational", succeed("nmt state 3"));
    succeed("nmt stop all");
    assertEquals("stopped", succeed("nmt state 3"));
    succeed("trace record HERE/bus.log --count 3");
    assertLinesMatch(
        Collections.nCopies(3, "\\(\\d{10}\\.\\d{6}\\) can0 703#04"),
        Files.readAllLines(folder.resolve("bus.log")));
  }

  @Test
  void nmtNoticesANodeThatDidNotFollow() throws IOException {
    succeed("sdo write 3 1017 20 --eds EDS --timeout 5s");
    assertEquals("Sent start to node 3", succeed("nmt start 3"));
    sim.inject("lose node=3 id=0 every=1");
    for (String target : List.of("3", "all")) {
      Command ignored = run("nmt stop " + target + " --timeout 1s");
      assertEquals(3, ignored.status());
      assertContains(ignored.err(), "node 3 did not follow", "reported operational");
    }
    assertContains(run("nmt start 9").err(), "warning: node 9 does not answer");
  }

  @Test
  void withoutABusTheEdsIsSimulatedAndSaysSo() {
    Command read = Cli.run("sdo", "read", "5", "Entry 1014", "--eds", eds, "--hex");
    assertEquals("0x00000085", read.out().strip());
    assertContains(read.err(), "Simulated");
    assertEquals(
        "pre-operational",
        Cli.run("nmt", "state", "5", "--guard", "--bus", "sim:" + eds + "?node=5").out().strip());
  }
}
