package org.canbench.trace.format.binary;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;
import org.canbench.trace.format.text.Digits;

/** The classic capture format. */
public final class PcapSource implements FrameSource {
  private static final int MICROS = 0xA1B2C3D4;
  private static final int NANOS = 0xA1B23C4D;
  private static final int RECORD_HEADER = 16;

  private final InputStream input;
  private final Damage damage;
  private final Packets packets;
  private final ByteBuffer header;

  public PcapSource(InputStream input, Damage damage) throws IOException {
    this.input = new BufferedInputStream(input);
    this.damage = damage;
    packets = new Packets(damage);
    header = ByteBuffer.wrap(Arrays.copyOf(this.input.readNBytes(24), 24));
    header.order(header.get(0) == (byte) 0xA1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  public static boolean isMagic(int start) {
    return IntStream.of(MICROS, NANOS)
        .anyMatch(magic -> start == magic || start == Integer.reverseBytes(magic));
  }

  @Override
  public boolean next(TraceFrame frame) throws IOException {
    for (ByteBuffer record = take(RECORD_HEADER);
        record.limit() > 0;
        record = take(RECORD_HEADER)) {
      int size = record.limit() < RECORD_HEADER ? -1 : record.getInt(8);
      ByteBuffer packet = take(size < 0 || size > Packets.LARGEST ? 0 : size);
      if (packet.limit() != size) {
        damage.add("the rest of the file is cut off or damaged");
        break;
      }
      frame.nanos =
          Integer.toUnsignedLong(record.getInt(0)) * Digits.SECOND
              + record.getInt(4) * (header.getInt(0) == NANOS ? 1 : Digits.MICROSECOND);
      frame.bus = "can0";
      if (packets.read(header.getInt(20) & 0xFFFF, packet, frame)) {
        return true;
      }
    }
    return false;
  }

  private ByteBuffer take(int count) throws IOException {
    return ByteBuffer.wrap(input.readNBytes(count)).order(header.order());
  }

  @Override
  public long duplicates() {
    return packets.duplicates();
  }
}
