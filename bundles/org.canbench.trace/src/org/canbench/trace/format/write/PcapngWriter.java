package org.canbench.trace.format.write;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.binary.Packets;
import org.canbench.trace.format.binary.PcapngSource;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** Wireshark's captures, with one SocketCAN interface for each bus. */
final class PcapngWriter extends TraceWriter {
  private static final int NANOSECONDS = 9;

  private final List<String> buses = new ArrayList<>();

  PcapngWriter(OutputStream output) {
    super(output);
  }

  @Override
  void appendHeader(LocalDateTime start) {
    appendBlock(PcapngSource.SECTION, body(16).putInt(0x1A2B3C4D).putInt(1).putLong(-1));
  }

  @Override
  void append(TraceFrame frame, long nanos, long offset) {
    if (!buses.contains(frame.bus)) {
      buses.add(frame.bus);
      byte[] name = frame.bus.getBytes(StandardCharsets.UTF_8);
      int room = PcapngSource.padded(name.length);
      appendBlock(
          PcapngSource.INTERFACE,
          body(24 + room)
              .putInt(Packets.SOCKETCAN)
              .putInt(0)
              .putInt(PcapngSource.NAME_OPTION | name.length << 16)
              .put(Arrays.copyOf(name, room))
              .putInt(PcapngSource.RESOLUTION_OPTION | 1 << 16)
              .putInt(NANOSECONDS));
    }
    boolean fd = frame.kind == TraceFrame.Kind.FD;
    int size = 8 + (fd ? TraceFrame.LONGEST : Frame.MAX_LENGTH);
    int id =
        frame.id
            | (frame.extended ? 1 << 31 : 0)
            | (frame.kind == TraceFrame.Kind.REMOTE ? 1 << 30 : 0)
            | (frame.kind == TraceFrame.Kind.ERROR ? Incident.ErrorFrame.FLAG : 0);
    long time = Math.max(0, nanos);
    lose(nanos < 0, "times before zero");
    ByteBuffer body =
        body(20 + size + (frame.sent ? 12 : 0))
            .putInt(buses.indexOf(frame.bus))
            .putInt((int) (time >> 32))
            .putInt((int) time)
            .putInt(size)
            .putInt(size);
    body.putInt(Integer.reverseBytes(id))
        .putInt(frame.length | (fd ? Packets.FD_FRAME | frame.fdFlags : 0) << 8)
        .put(Arrays.copyOf(frame.bytes(), size - 8));
    appendBlock(
        PcapngSource.PACKET,
        frame.sent
            ? body.putInt(PcapngSource.FLAGS_OPTION | 4 << 16).putInt(PcapngSource.OUTBOUND)
            : body);
  }

  private static ByteBuffer body(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void appendBlock(int type, ByteBuffer content) {
    int size = content.capacity() + 12;
    text.add(body(size).putInt(type).putInt(size).put(content.array()).putInt(size).array());
  }
}
