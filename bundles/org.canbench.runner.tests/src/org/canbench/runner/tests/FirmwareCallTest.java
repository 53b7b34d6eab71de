package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.EdsText;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FirmwareCallTest {
  @TempDir Path folder;

  @Test
  void aSequenceDownloadsAndChecksTheId() throws IOException, BadInputException {
    Lab lab = new Lab(folder);
    lab.write(
        "box.eds",
        EdsText.of("1F50:1 domain wo", "1F51:1 u8 rw 1", "1F56:1 u32 ro 7", "1F57:1 u32 ro"));
    lab.write("new.bin", "123456789");
    lab.extendBench("bus second 125 kbit/s\nnode box: \"box.eds\" id 5 on second");
    Lab.Outcome outcome =
        lab.run(
            """
            check softwareId(box) == 7
            nmt start box
            expect abort 0x08000022 { box.object 0x1F51:1 = 0 }
            firmwareDownload(box, "new.bin")
            check softwareId(box) == 0xCBF43926
            """);
    assertEquals(Verdict.PASSED, outcome.test().verdict(), outcome::ending);
    assertEquals(List.of(), outcome.test().warnings());
    assertContains(outcome.test().log().toString(), "3. Clear it", "software ID 0xCBF43926");
    assertContains(
        assertThrows(BadInputException.class, () -> lab.run("firmwareDownload(box, \"old.bin\")"))
            .getMessage(),
        "test.seq:3:1: error: cannot read \"old.bin\"");
  }

  @Test
  void aTestThatTimesOutSaysInWhichStateTheDeviceIs() throws IOException, BadInputException {
    Lab lab = new Lab(folder);
    lab.write("box.eds", EdsText.of("1F50:1 domain wo", "1F51:1 u8 rw 1"));
    lab.write("new.bin", "x".repeat(50_000));
    lab.extendBench("bus second 125 kbit/s\nnode box: \"box.eds\" id 5 on second");
    Lab.Outcome outcome =
        lab.run(
            lab.write(
                "t.seq",
                "import \"lab.bench\"\n"
                    + "test \"t\" timeout 4 s { firmwareDownload(box, \"new.bin\") }"),
            Map.of(),
            (trace, cancellation) -> {});
    assertNotEquals(Verdict.PASSED, outcome.test().verdict());
    assertContains(
        outcome.test().warnings().toString(),
        "of 50,000 bytes",
        "Now: the program is cleared",
        "no usable program");
  }
}
