package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CommissioningCommandsTest {
  @TempDir Path folder;
  private String uri;

  private Command run(int status, String typed, String line) {
    Command command =
        Cli.type(
            typed,
            Stream.of((line + " --bus " + uri).split(" "))
                .map(word -> word.replace("HERE", folder.toString()))
                .toArray(String[]::new));
    assertEquals(status, command.status(), command.out() + command.err());
    return command;
  }

  @Test
  void aStrictNodeIsRemappedInPreOperationalAndUndoneWithoutAnEds() throws IOException {
    try (Sim sim = new Sim(TestDevice.writeInto(folder).toString(), "--node-id", "5", "--strict")) {
      uri = sim.uri;
      run(0, "", "sdo write 5 1017 20 --type u16 --timeout 5s");
      run(0, "", "nmt start 5");
      String map = "pdo map 5 TPDO1 2004/8 --yes --timeout 5s --eds HERE/none --save HERE/";
      Files.createDirectory(folder.resolve("none"));
      assertContains(run(3, "", map + "first").err(), "repeat this with --preoperational");
      assertContains(
          run(0, "", map + "old --preoperational").out(),
          "NMT: go pre-operational",
          "started again");
      assertEquals("operational", run(0, "", "nmt state 5").out().strip());
      Path undo = folder.resolve("old").toFile().listFiles()[0].toPath().resolve("node-5.dcf");
      run(0, "", "config apply " + undo + " --yes --preoperational --timeout 5s");
      assertContains(run(0, "", "pdo show 5 TPDO1 --timeout 5s").out(), "bits  0 to 15  0x2001:0");
    }
  }

  @Test
  void aNewDeviceIsNumberedMappedBackedUpAndVerified() throws IOException {
    try (Sim sim =
        new Sim(TestDevice.writeInto(folder).toString(), "--node-id", "9", "--serial", "42")) {
      uri = sim.uri;
      assertContains(run(1, "", "lss scan --eds HERE").err(), "One that has an ID");
      assertContains(
          run(2, "n\n", "lss assign 5 --serial 42 --eds HERE").err(), "Nothing was written");
      assertContains(
          run(0, "y\n", "lss assign 5 --from 9 --eds HERE").out(), "node ID 9 -> 5", "is node 5");
      assertContains(
          run(0, "", "scan --eds HERE --out HERE/lab.bench").out(),
          "5 (0x05)",
          TestDevice.NAME,
          "module.eds");
      assertContains(
          run(
                  0,
                  "",
                  "pdo map 5 tpdo1 2004/12 2001 --event 50ms --cob-id 1A5 --eds HERE --yes --save"
                      + " HERE/old")
              .out(),
          "event timer: 0 ms -> 50 ms",
          "written and read back");
      assertContains(
          run(0, "", "pdo show 5").out(),
          "TPDO1: 0x1A5",
          "bits 12 to 27  0x2001:0",
          "RPDO1: 0x205");
      assertContains(
          run(3, "", "pdo map node5 TPDO1 2002 --bench HERE/lab.bench --yes").err(),
          "not mappable",
          "Nothing was written");
      run(0, "", "config backup node5 HERE/wanted.dcf --bench HERE/lab.bench");
      assertContains(run(2, "", "config backup 5 HERE/wanted.dcf").err(), "--force");
      Path bench = folder.resolve("lab.bench");
      Files.writeString(
          bench, Files.readString(bench).replace("serial 42", "serial 42 config \"wanted.dcf\""));
      run(0, "", "config verify HERE/lab.bench");
      sim.inject("reboot");
      assertContains(
          run(1, "", "config verify HERE/lab.bench").out(),
          "TPDO1 COB-ID: 0x185 -> 0x1A5",
          "0 of 1 nodes");
      run(2, "", "config apply HERE/lab.bench");
      assertContains(
          run(0, "yes\n", "config apply HERE/lab.bench --store").out(),
          "canbench-backups",
          "and stored");
      sim.inject("reboot");
      assertEquals("All is as wanted.", run(0, "", "config plan HERE/wanted.dcf").out().strip());
    }
  }

  @Test
  void twoSendersNeverGetOneIdentifier() throws IOException {
    Files.copy(Checkout.corpus("eds/technosoft-cia402_slave.eds"), folder.resolve("drive.eds"));
    try (Sim sim = new Sim(folder.resolve("drive.eds").toString(), "--node-id", "5,6")) {
      uri = sim.uri;
      assertContains(
          run(3, "", "pdo map 5 TPDO2 --cob-id 185 --eds HERE --yes").err(),
          "TPDO2 cannot have the COB-ID 0x185, which TPDO1 has");
      run(0, "", "config backup 5 HERE/five.dcf --eds HERE");
      assertContains(
          run(2, "", "config apply HERE/five.dcf --node 6 --yes").err(),
          "made for node 5",
          "0x1800:1");
      assertContains(run(0, "", "pdo show 6").out(), "TPDO1: 0x186");
    }
  }

  @Test
  void aLongSweepPrintsOnlyItsFailures() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.seq"),
            "test \"t\" { sweep x from 1 to 300 step 1 { check x != 7 } }");
    String out = Cli.run("run", file.toString(), "--out", folder.toString()).out();
    assertContains(out, "FAIL", "299 of 300 passed");
    assertEquals(1, out.lines().filter(line -> line.matches(" +\\d+ +\\d+ .*")).count(), out);
  }

  @Test
  void everyExampleIsFreeOfProblemsAndPasses() {
    String examples = Checkout.root().resolve("examples").toString();
    assertContains(Cli.run("check", examples).err(), "0 errors, 0 warnings");
    Command run = Cli.run("run", examples, "--out", folder.toString());
    assertEquals(0, run.status(), run.out() + run.err());
    assertContains(run.out(), "Number three amplifiers", "Apply the DCFs");
  }
}
