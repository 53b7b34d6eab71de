package org.canbench.trace.format.write;

import java.io.OutputStream;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.canbench.trace.TraceFrame;

/** Vector's text logs. */
final class AscWriter extends TraceWriter {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("EEE MMM dd hh:mm:ss.SSS a uuuu", Locale.US);

  AscWriter(OutputStream output) {
    super(output);
  }

  @Override
  void appendHeader(LocalDateTime start) {
    String date = DATE.format(start).replace("AM", "am").replace("PM", "pm");
    text.add("date " + date + "\r\nbase hex  timestamps absolute\r\ninternal events logged\r\n");
    text.add("Begin Triggerblock " + date + "\r\n   0.000000 Start of measurement\r\n");
  }

  @Override
  void appendFooter() {
    text.add("End TriggerBlock\r\n");
  }

  @Override
  void append(TraceFrame frame, long nanos, long offset) {
    String id =
        Integer.toHexString(frame.id).toUpperCase(Locale.ROOT) + (frame.extended ? "x" : "");
    String direction = frame.sent ? " Tx " : " Rx ";
    text.add("   ")
        .seconds(offset)
        .add(frame.kind == TraceFrame.Kind.FD ? " CANFD " : " ")
        .decimal(channelOf(frame.bus));
    switch (frame.kind) {
      case ERROR -> text.add(" ErrorFrame");
      case REMOTE -> text.add("  ").add(id).add(direction).add("r ").decimal(frame.length);
      case DATA ->
          text.add("  ")
              .add(id)
              .add(direction)
              .add("d ")
              .decimal(frame.length)
              .add(' ')
              .spacedHex(frame.data, frame.length);
      case FD ->
          text.add(direction)
              .add(id)
              .add(' ')
              .decimal(frame.fdFlags & 1)
              .add(' ')
              .decimal(frame.fdFlags >> 1)
              .add(' ')
              .hex(frame.lengthCode(), 1)
              .add(' ')
              .decimal(frame.length)
              .add(' ')
              .spacedHex(frame.data, frame.length)
              .add(" 0 0 ")
              .hex(0x1000 | frame.fdFlags << 13, 4)
              .add(" 0 0 0 0 0");
    }
    text.add("\r\n");
    lose(frame.kind == TraceFrame.Kind.ERROR, "the details of error frames");
  }
}
