package org.canbench.commissioning;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.CRC32;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.model.file.TextFile;

/** A program for a device. Its format is the manufacturer's, so it is sent as it is. */
public final class FirmwareImage {
  private static final int LIMIT_MEGABYTES = 16;

  private final String name;
  private final byte[] bytes;

  public FirmwareImage(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes.clone();
  }

  public static FirmwareImage read(Path file) throws IOException {
    try (InputStream input = Files.newInputStream(file)) {
      byte[] bytes = TextFile.readAtMost(input, LIMIT_MEGABYTES);
      if (bytes.length == 0) {
        throw new IOException("it is empty");
      }
      return new FirmwareImage(file.getFileName().toString(), bytes);
    }
  }

  /** The same while the bus's other tasks go on. */
  public static FirmwareImage read(Master master, Path file) throws CommissioningException {
    try {
      return master.offload(() -> read(file));
    } catch (IOException e) {
      throw new CommissioningException(
          "cannot read " + Location.nameOf(file) + ": " + FileErrors.reason(e));
    }
  }

  byte[] bytes() {
    return bytes;
  }

  public int size() {
    return bytes.length;
  }

  /** Whether it begins like Intel HEX or an S-record file, which many boot loaders do not take. */
  boolean isHexText() {
    return new String(bytes, 0, Math.min(bytes.length, 12), StandardCharsets.ISO_8859_1)
        .matches("(?s)(:|S\\d)\\p{XDigit}{8}.*");
  }

  @Override
  public String toString() {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return String.format(
        Locale.ROOT, "%s (%,d bytes, CRC-32 0x%08X)", name, size(), crc.getValue());
  }
}
