package org.canbench.trace.format.binary;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.BusNames;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;
import org.canbench.trace.format.text.Digits;

/** Wireshark's capture format. */
public final class PcapngSource implements FrameSource {
  public static final int SECTION = 0x0A0D0D0A;
  public static final int INTERFACE = 1;
  public static final int PACKET = 6;
  public static final int NAME_OPTION = 2;
  public static final int FLAGS_OPTION = 2;
  public static final int RESOLUTION_OPTION = 9;
  public static final int OUTBOUND = 2;

  private static final int OLD_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;

  /** Its clock ticks {@code ticks} times a second. */
  private record Interface(int linkType, String name, long ticks) {}

  private final InputStream input;
  private final Damage damage;
  private final Packets packets;
  private final List<Interface> interfaces = new ArrayList<>();
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

  public PcapngSource(InputStream input, Damage damage) {
    this.input = new BufferedInputStream(input);
    this.damage = damage;
    packets = new Packets(damage);
  }

  @Override
  public boolean next(TraceFrame frame) throws IOException {
    for (byte[] head = input.readNBytes(12); head.length > 0; head = input.readNBytes(12)) {
      if (head.length == 12 && ByteBuffer.wrap(head).getInt() == SECTION) {
        order = head[8] == 0x1A ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        interfaces.clear();
      }
      int size = head.length < 12 ? 0 : ByteBuffer.wrap(head).order(order).getInt(4);
      byte[] block = Arrays.copyOf(head, size < 12 || size > Packets.LARGEST ? 12 : size);
      if (12 + input.readNBytes(block, 12, block.length - 12) != size) {
        damage.add("the rest of the file is cut off or damaged");
        break;
      }
      try {
        if (read(ByteBuffer.wrap(block, 0, size - 4).order(order), frame)) {
          return true;
        }
      } catch (IndexOutOfBoundsException e) {
        damage.add("skipped a damaged block");
      }
    }
    return false;
  }

  private boolean read(ByteBuffer block, TraceFrame frame) {
    int type = block.getInt(0);
    if (type == INTERFACE && interfaces.size() < BusNames.MOST) {
      int resolution =
          option(block, 16, RESOLUTION_OPTION).map(value -> value.get(0) & 0xFF).orElse(6);
      interfaces.add(
          new Interface(
              block.getChar(8),
              option(block, 16, NAME_OPTION)
                  .map(
                      value ->
                          StandardCharsets.UTF_8
                              .decode(value)
                              .toString()
                              .trim()
                              .replaceAll("[\\s\\p{Cc}]", "_"))
                  .filter(name -> !name.isEmpty())
                  .orElse("can" + interfaces.size()),
              (long) Math.pow(resolution > 0x7F ? 2 : 10, resolution & 0x7F)));
    } else if (type == SIMPLE_PACKET) {
      frame.bus = interfaces.get(0).name;
      return packets.read(
          interfaces.get(0).linkType, block.slice(12, block.getInt(8)).order(order), frame);
    } else if (type == PACKET || type == OLD_PACKET) {
      Interface port = interfaces.get(type == PACKET ? block.getInt(8) : block.getChar(8));
      long time = (long) block.getInt(12) << 32 | Integer.toUnsignedLong(block.getInt(16));
      frame.nanos =
          time / port.ticks * Digits.SECOND + Math.round(time % port.ticks * (1e9 / port.ticks));
      frame.bus = port.name;
      boolean isFrame =
          packets.read(port.linkType, block.slice(28, block.getInt(20)).order(order), frame);
      frame.sent |=
          option(block, 28 + padded(block.getInt(20)), FLAGS_OPTION)
              .filter(flags -> (flags.getInt(0) & 3) == OUTBOUND)
              .isPresent();
      return isFrame;
    }
    return false;
  }

  public static int padded(int length) {
    return length + 3 & ~3;
  }

  private Optional<ByteBuffer> option(ByteBuffer block, int from, int code) {
    for (int position = from;
        position + 4 <= block.limit();
        position += 4 + padded(block.getChar(position + 2))) {
      if (block.getChar(position) == code) {
        return Optional.of(block.slice(position + 4, block.getChar(position + 2)).order(order));
      }
    }
    return Optional.empty();
  }

  @Override
  public long duplicates() {
    return packets.duplicates();
  }
}
