package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdsCommandTest {
  @Test
  void describesARealFile() {
    String file = Checkout.corpus("eds/maxon-epos2_347717.eds").toString();
    assertContains(Cli.run("eds", "info", file).out(), "maxon motor ag", "EPOS2 50/5", "157");
    Command json = Cli.run("eds", "info", file, "--json");
    assertEquals(0, json.status());
    assertContains(
        json.out(), "\"objects\": 157", "\"entries\": 431", "\"errors\": ", "\"warnings\": ");
  }

  @Test
  void setChangesOneLineAndDiffShowsIt(@TempDir Path folder) throws IOException {
    Path original = Checkout.corpus("eds/maxon-epos2_347717.eds");
    String changed = folder.resolve("b.eds").toString();
    assertEquals(
        new Command(0, "", ""),
        Cli.run(
            "eds", "set", original.toString(), "0x1800:2", "defaultvalue=0x01", "--out", changed));
    assertEquals(
        1,
        IntStream.range(0, Files.readAllLines(original).size())
            .filter(differing(Files.readAllLines(original), Files.readAllLines(Path.of(changed))))
            .count());
    assertEquals(
        new Command(1, "~ 0x1800:2 DefaultValue: 0xFF -> 0x01\n", ""),
        Cli.run("eds", "diff", original.toString(), changed));
    assertEquals(new Command(0, "", ""), Cli.run("eds", "diff", changed, changed));
  }

  private static IntPredicate differing(List<String> before, List<String> after) {
    return line -> !before.get(line).equals(after.get(line));
  }

  @ParameterizedTest
  @CsvSource({
    "1001, DefaultValue=256, does not fit UNSIGNED8",
    "1001, AccessType=read, is none of",
    "1018, DefaultValue=1, need a sub-index",
    "1002, DefaultValue=1, has no object 1002",
    "1001, DefaultValue, expected KEY=VALUE",
    "1001, Own=1, cannot hold Own=1"
  })
  void aBadSettingLeavesTheFileAlone(
      String place, String setting, String message, @TempDir Path folder) throws IOException {
    Path original = Checkout.corpus("eds/edsdcfnet-sample_device.xdd");
    Path file = Files.write(folder.resolve("a.xdd"), Files.readAllBytes(original));
    Command set = Cli.run("eds", "set", file.toString(), place, setting);
    assertEquals(2, set.status());
    assertContains(set.err(), message);
    assertEquals(-1, Files.mismatch(original, file));
  }

  @Test
  void aConvertedFileIsCheckedAndRun(@TempDir Path folder) throws IOException {
    String xdc = folder.resolve("supply.xdc").toString();
    Command convert =
        Cli.run(
            "eds",
            "convert",
            Checkout.root()
                .resolve("bundles/org.canbench.instruments/devices/topcon.eds")
                .toString(),
            xdc,
            "--node-id",
            "9");
    assertContains(convert.out(), "As XDC, it does not hold:", "[FileInfo]", "Description");
    assertContains(Cli.run("eds", "info", xdc, "--json").out(), "\"nodeId\": 9", "\"errors\": 0");
    Lab lab = new Lab(folder);
    lab.extendBench("node other: \"supply.xdc\" id 9 on main");
    assertEquals(
        0,
        Cli.run(
                "run",
                lab.sequence("check other.object 0x1014 == 0x89").toString(),
                "--out",
                folder.toString())
            .status());
    assertEquals(0, Cli.run("eds", "set", xdc, "1A00:1", "DefaultValue=0x20200008").status());
    Command check = Cli.run("check", xdc);
    assertEquals(1, check.status());
    assertTrue(
        check
            .out()
            .matches(
                ".*supply.xdc:\\d+:1: error: 0x1A00:1: maps 0x2020:0, which has 16 bits, not 8"
                    + " \\[pdo-length]\\R"),
        check.out());
  }

  @Test
  void refusesAnotherKindOfFile() {
    Command info = Cli.run("eds", "info", Checkout.root().resolve("pom.xml").toString());
    assertEquals(2, info.status());
    assertContains(info.err(), "pom.xml", "no CANopen device description");
  }
}
