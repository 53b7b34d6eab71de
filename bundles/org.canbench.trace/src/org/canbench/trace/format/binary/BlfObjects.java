package org.canbench.trace.format.binary;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.canbench.trace.format.Damage;

/** Finds the objects in BLF data, and the next one after damage. */
final class BlfObjects {
  static final int BASE_HEADER = 16;

  private static final int SIGNATURE = 'L' << 24 | 'O' << 16 | 'B' << 8 | 'J';
  private static final int LARGEST = 16 << 20;
  private static final int MOST_PADDING = 7;

  private final InputStream input;
  private final Damage damage;

  BlfObjects(InputStream input, Damage damage) {
    this.input = new BufferedInputStream(input);
    this.damage = damage;
  }

  /** The whole object with its header; the last one may be cut short. Empty at the end. */
  Optional<ByteBuffer> next() throws IOException {
    while (findSignature()) {
      byte[] header = new byte[BASE_HEADER];
      if (input.readNBytes(header, 4, BASE_HEADER - 4) < BASE_HEADER - 4) {
        damage.add("the last record is cut off");
        break;
      }
      int size = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt(8);
      if (size >= BASE_HEADER && size <= LARGEST) {
        byte[] object = Arrays.copyOf(header, size);
        int read = input.readNBytes(object, BASE_HEADER, size - BASE_HEADER);
        return Optional.of(
            ByteBuffer.wrap(object, 0, BASE_HEADER + read).order(ByteOrder.LITTLE_ENDIAN));
      }
      damage.add("skipped a record of an impossible size");
    }
    return Optional.empty();
  }

  private boolean findSignature() throws IOException {
    int window = 0;
    long passed = -4;
    for (int next = 0; window != SIGNATURE && next >= 0; passed++) {
      next = input.read();
      window = window << 8 | next & 0xFF;
    }
    if (passed > MOST_PADDING) {
      damage.add("skipped about " + passed + " bytes that are no record");
    }
    return window == SIGNATURE;
  }
}
