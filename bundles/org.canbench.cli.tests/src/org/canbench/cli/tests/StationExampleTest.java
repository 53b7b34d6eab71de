package org.canbench.cli.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The end-of-line example passes a sound module, and no other. */
class StationExampleTest {
  @TempDir Path folder;

  private Command runWith(String unit, String text, String replacement) throws IOException {
    Path copy = Files.createDirectory(folder.resolve(unit));
    try (Stream<Path> files = Files.list(Checkout.root().resolve("examples/station"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.writeString(
            copy.resolve(file.getFileName()), Files.readString(file).replace(text, replacement));
      }
    }
    return Cli.run("run", copy.toString(), "--unit", unit, "--out", folder + "/line/{unit}-{time}");
  }

  @Test
  void calibratesStoresAndVerifies() throws IOException {
    Command sound = runWith("A100", "1.8 %", "-4 %");
    assertEquals(0, sound.status(), sound.out() + sound.err());
    assertContains(
        sound.out(),
        "Unit: A100",
        "node ID none -> 9",
        "10 -> 200",
        "0.96",
        "dut: safe state confirmed");

    Command forgetful = runWith("A101", "configStore(dut)", "");
    assertEquals(1, forgetful.status());
    assertContains(
        forgetful.out(), "configuration is false", "label is ", "after a reset is 0.035 V");

    Command faulty = runWith("A102", "1.8 %", "7 %");
    assertContains(faulty.out(), "gain before calibration is 1.07");
    assertFalse(faulty.out().contains("Storing"));

    assertContains(
        Cli.run("results", folder.resolve("line").toString()).out(),
        "3 simulated runs of 3 units",
        "in the end:   33.3 % (1 of 3)");
  }
}
