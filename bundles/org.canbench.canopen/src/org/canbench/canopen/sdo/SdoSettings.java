package org.canbench.canopen.sdo;

import java.time.Duration;

/**
 * How a client transfers values.
 *
 * @param timeout for each answer
 * @param crc whether to offer a CRC in block transfers
 * @param blockSize segments in each block of an upload; for a download the server chooses
 */
public record SdoSettings(Duration timeout, Mode mode, boolean crc, int blockSize) {
  /** The protocol that a client asks for. */
  public enum Mode {
    /** Expedited up to four bytes, and segmented beyond. */
    NORMAL,
    /** Writes in segments however short the data is. For a read, the server chooses. */
    SEGMENTED,
    BLOCK
  }

  public static final SdoSettings DEFAULT =
      new SdoSettings(Duration.ofMillis(500), Mode.NORMAL, true, Blocks.MOST_SEGMENTS);

  public SdoSettings {
    if (blockSize < 1 || blockSize > Blocks.MOST_SEGMENTS) {
      throw new IllegalArgumentException("a block has 1 to 127 segments");
    }
  }

  public SdoSettings withTimeout(Duration time) {
    return new SdoSettings(time, mode, crc, blockSize);
  }

  public SdoSettings withMode(Mode protocol) {
    return new SdoSettings(timeout, protocol, crc, blockSize);
  }
}
