package org.canbench.trace.format.mdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.BusNames;
import org.canbench.trace.format.text.LineFormat;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** One kind of record. It may be a kind of CAN frame, whose parts are found by their names. */
final class MdfGroup {
  private static final int LONGEST_RECORD = 1 << 16;
  private static final int DEEPEST = 4;
  private static final Map<String, TraceFrame.Kind> KINDS =
      Map.of(
          "CAN_DataFrame",
          TraceFrame.Kind.DATA,
          "CAN_RemoteFrame",
          TraceFrame.Kind.REMOTE,
          "CAN_ErrorFrame",
          TraceFrame.Kind.ERROR);

  private enum Part {
    TIME(""),
    BUS("BusChannel"),
    ID("ID"),
    EXTENDED("IDE"),
    CODE("DLC"),
    LENGTH("DataLength"),
    DATA("DataBytes"),
    SENT("Dir"),
    FD("EDL"),
    SWITCHED("BRS"),
    PASSIVE("ESI");

    private final String channel;

    Part(String channel) {
      this.channel = channel;
    }
  }

  final long place;
  final long recordId;
  final long size;

  /** Its records begin with their length, and are the values of a channel of another group. */
  final boolean isVariable;

  private final Map<Part, MdfChannel> parts = new EnumMap<>(Part.class);
  private final String[] buses = new String[BusNames.MOST];
  private Optional<TraceFrame.Kind> kind = Optional.empty();
  private long index = -1;

  MdfGroup(MdfFile file, MdfFile.Block block) throws IOException {
    ByteBuffer content = file.content(block, 32);
    place = block.place();
    recordId = content.getLong(0);
    isVariable = (content.get(16) & 1) != 0;
    size = Integer.toUnsignedLong(content.getInt(24)) + Integer.toUnsignedLong(content.getInt(28));
    if (!isVariable) {
      collect(file, block.link(1), 0);
    }
    if (holdsFrames() && !isUsable()) {
      throw new MdfFile.Broken(
          "a group of CAN frames lacks a usable time, identifier or data", place);
    }
  }

  private void collect(MdfFile file, long first, int depth) throws IOException {
    for (MdfFile.Block block : file.chain(first, "CN")) {
      MdfChannel channel = new MdfChannel(file, block);
      KINDS.forEach(
          (name, found) -> kind = channel.name.contains(name) ? Optional.of(found) : kind);
      String word = channel.name.substring(channel.name.lastIndexOf('.') + 1);
      for (Part part : Part.values()) {
        if (part == Part.TIME ? channel.isTime() : word.equalsIgnoreCase(part.channel)) {
          parts.putIfAbsent(part, channel);
        }
      }
      if (depth < DEEPEST && block.link(1) != 0 && file.block(block.link(1)).kind().equals("CN")) {
        collect(file, block.link(1), depth + 1);
      }
    }
  }

  /** Signals that a tool has decoded may be named after their frame too. */
  boolean holdsFrames() {
    return kind.isPresent() && parts.size() > (parts.containsKey(Part.TIME) ? 1 : 0)
        || kind.equals(Optional.of(TraceFrame.Kind.ERROR));
  }

  private boolean isUsable() {
    if (kind.get() != TraceFrame.Kind.DATA) {
      parts.remove(Part.DATA);
    }
    return size > 0
        && size <= LONGEST_RECORD
        && parts.containsKey(Part.TIME)
        && parts.get(Part.TIME).isLinear()
        && (kind.get() == TraceFrame.Kind.ERROR || parts.containsKey(Part.ID))
        && (kind.get() != TraceFrame.Kind.DATA
            || data().isPresent()
                && (parts.containsKey(Part.CODE) || parts.containsKey(Part.LENGTH)))
        && parts.entrySet().stream()
            .allMatch(
                part ->
                    part.getKey() == Part.DATA && !part.getValue().isVariable()
                        ? part.getValue().offset >= 0 && part.getValue().offset <= size
                        : part.getValue().isNumberWithin((int) size));
  }

  /** The channel with a data frame's bytes. */
  Optional<MdfChannel> data() {
    return Optional.ofNullable(parts.get(Part.DATA));
  }

  private long number(Part part, byte[] record) {
    MdfChannel channel = parts.get(part);
    return channel == null ? 0 : (long) channel.value(record, index);
  }

  /** Takes the group's next record, but for its data bytes. Returns false for an impossible one. */
  boolean read(byte[] record, TraceFrame frame) {
    index++;
    double seconds = parts.get(Part.TIME).value(record, index);
    int bus = (int) number(Part.BUS, record) & 0xFF;
    if (buses[bus] == null) {
      buses[bus] = Integer.toString(bus);
    }
    frame.bus = buses[bus];
    // A double that counts from 1970 is noise below a microsecond.
    frame.nanos = seconds > 1e6 ? Math.round(seconds * 1e6) * 1000 : Math.round(seconds * 1e9);
    frame.kind = kind.get();
    frame.fdFlags = 0;
    if (frame.kind == TraceFrame.Kind.ERROR) {
      frame.setError(Incident.ErrorFrame.BUS_ERROR);
    } else {
      readHeader(record, frame);
    }
    return Math.abs(seconds) < 4e9 && frame.length >= 0 && frame.length <= TraceFrame.LONGEST;
  }

  private void readHeader(byte[] record, TraceFrame frame) {
    int id = (int) number(Part.ID, record);
    int code = (int) number(Part.CODE, record) & 0xFF;
    boolean fd = number(Part.FD, record) != 0;
    frame.id = id & Frame.MAX_EXTENDED_ID;
    frame.extended = number(Part.EXTENDED, record) != 0 || id < 0 || id > Frame.MAX_STANDARD_ID;
    frame.sent = number(Part.SENT, record) != 0;
    if (frame.kind == TraceFrame.Kind.REMOTE) {
      LineFormat.makeRemote(frame, code);
      return;
    }
    frame.length =
        parts.containsKey(Part.LENGTH)
            ? (int) number(Part.LENGTH, record)
            : fd ? Frame.fdLengthOf(code) : Math.min(code, Frame.MAX_LENGTH);
    if (fd || frame.length > Frame.MAX_LENGTH) {
      frame.kind = TraceFrame.Kind.FD;
      frame.fdFlags =
          (number(Part.SWITCHED, record) != 0 ? TraceFrame.BIT_RATE_SWITCH : 0)
              | (number(Part.PASSIVE, record) != 0 ? TraceFrame.ERROR_PASSIVE : 0);
    }
  }
}
