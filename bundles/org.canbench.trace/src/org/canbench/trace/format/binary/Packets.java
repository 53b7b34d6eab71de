package org.canbench.trace.format.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.text.Digits;
import org.canbench.trace.format.text.LineFormat;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** Turns captured packets into frames, for pcap and pcapng alike. */
public final class Packets {
  public static final int SOCKETCAN = 227;
  static final int LARGEST = 16 << 20;
  public static final int FD_FRAME = 4;

  private static final int COOKED = 113;
  private static final int COOKED_2 = 276;
  private static final int CAN_HEADER = 8;
  private static final int CLASSIC_PROTOCOL = 0x0C;
  private static final int FD_PROTOCOL = 0x0D;
  private static final int OUTGOING = 4;
  private static final long ECHO_TIME = 50 * Digits.MILLISECOND;
  private static final int MOST_UNECHOED = 64;

  private record Seen(long nanos, int packetType, String bus, String frame) {}

  private final Damage damage;
  private final Deque<Seen> unechoed = new ArrayDeque<>();
  private long duplicates;

  Packets(Damage damage) {
    this.damage = damage;
  }

  long duplicates() {
    return duplicates;
  }

  /** The packet has the byte order of its file, and the frame has its time and bus already. */
  boolean read(int linkType, ByteBuffer packet, TraceFrame frame) {
    int start = linkType == COOKED ? 16 : linkType == COOKED_2 ? 20 : 0;
    if (start == 0 && linkType != SOCKETCAN || packet.limit() < start + CAN_HEADER) {
      damage.add("skipped a packet that is no CAN frame (link type " + linkType + ")");
      return false;
    }
    int own = packet.getInt(start);
    ByteBuffer network = packet.duplicate().order(ByteOrder.BIG_ENDIAN);
    if (linkType == SOCKETCAN) {
      // Old versions of libpcap wrote the host's order here too.
      int id = network.getInt(0);
      return fill(isPossible(id) || !isPossible(own) ? id : own, packet, 0, frame);
    }
    int protocol = network.getChar(linkType == COOKED ? 14 : 0);
    if (protocol != CLASSIC_PROTOCOL && protocol != FD_PROTOCOL) {
      damage.add("skipped a packet that is no CAN frame (protocol " + protocol + ")");
      return false;
    }
    int packetType = packet.get(linkType == COOKED ? 1 : 10);
    if (linkType == COOKED_2) {
      frame.bus = "if" + (network.getInt(4) & 0xFF);
    }
    boolean whole = fill(own, packet, start, frame);
    frame.sent = packetType == OUTGOING;
    return whole && !isEcho(new Seen(frame.nanos, packetType, frame.bus, frame.toString()));
  }

  private static boolean isPossible(int id) {
    return id < 0 || (id & Frame.MAX_EXTENDED_ID) <= Frame.MAX_STANDARD_ID;
  }

  private boolean fill(int id, ByteBuffer packet, int start, TraceFrame frame) {
    int length = packet.get(start + 4) & 0xFF;
    int flags = packet.get(start + 5);
    int room = packet.limit() - start - CAN_HEADER;
    boolean error = (id & Incident.ErrorFrame.FLAG) != 0;
    frame.id = id & Frame.MAX_EXTENDED_ID;
    frame.extended = !error && (id < 0 || frame.id > Frame.MAX_STANDARD_ID);
    frame.sent = false;
    frame.fdFlags = 0;
    if ((id & 1 << 30) != 0 && !error) {
      LineFormat.makeRemote(frame, length);
      return true;
    }
    if (length > Math.min(room, error ? Frame.MAX_LENGTH : TraceFrame.LONGEST)) {
      damage.add("skipped a packet that is shorter than its frame");
      return false;
    }
    // Old captures have stray bytes where the flags are now.
    boolean fd =
        room > Frame.MAX_LENGTH || (flags & ~3) == FD_FRAME && packet.getShort(start + 6) == 0;
    frame.kind = error ? TraceFrame.Kind.ERROR : fd ? TraceFrame.Kind.FD : TraceFrame.Kind.DATA;
    frame.fdFlags = frame.kind == TraceFrame.Kind.FD ? flags & 3 : 0;
    frame.length = length;
    packet.get(start + CAN_HEADER, frame.data, 0, length);
    return true;
  }

  /** The kernel shows a frame once as it leaves, and again as it is looped back. */
  private boolean isEcho(Seen now) {
    unechoed.removeIf(seen -> now.nanos - seen.nanos > ECHO_TIME);
    Optional<Seen> original =
        unechoed.stream()
            .filter(
                seen ->
                    seen.packetType != now.packetType
                        && seen.bus.equals(now.bus)
                        && seen.frame.equals(now.frame))
            .findFirst();
    if (original.isPresent()) {
      unechoed.remove(original.get());
      duplicates++;
    } else {
      unechoed.add(now);
      if (unechoed.size() > MOST_UNECHOED) {
        unechoed.remove();
      }
    }
    return original.isPresent();
  }
}
