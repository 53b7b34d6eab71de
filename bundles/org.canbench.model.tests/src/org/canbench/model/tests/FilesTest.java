package org.canbench.model.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilesTest {
  private static final String TEXT = "Name=Kühler 80 °C\r\n";

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "windows-1252, false"
  })
  void findsTheEncoding(Charset charset, boolean mark) {
    assertEquals(
        new TextFile(TEXT, charset, mark),
        TextFile.decode(((mark ? "\uFEFF" : "") + TEXT).getBytes(charset)));
  }

  @Test
  void refusesAnOversizedFile() {
    assertContains(
        assertThrows(
                IOException.class,
                () -> TextFile.readAtMost(new ByteArrayInputStream(new byte[(1 << 20) + 1]), 1))
            .getMessage(),
        "limit of 1 MB");
  }

  @Test
  void replacesAFileThroughItsLinkAndKeepsItsPermissions(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    AtomicFile.write(
        Files.createSymbolicLink(folder.resolve("link"), file),
        "new".getBytes(StandardCharsets.UTF_8));
    assertEquals("new", Files.readString(file));
    assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
    assertEquals(Set.of("file", "link"), Set.of(folder.toFile().list()));
  }
}
