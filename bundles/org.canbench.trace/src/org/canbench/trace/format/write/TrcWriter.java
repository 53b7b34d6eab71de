package org.canbench.trace.format.write;

import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.FrameSource;
import org.canbench.trace.format.text.Digits;
import org.canbench.trace.format.text.PeakTrc;
import org.canbench.transport.Frame;

/** PEAK's traces, version 2.1. */
final class TrcWriter extends TraceWriter {
  private static final List<String> FD_TYPES = List.of(" FD ", " FB ", " FE ", " BI ");

  private long count;

  TrcWriter(OutputStream output) {
    super(output);
  }

  @Override
  void appendHeader(LocalDateTime start) {
    text.add(
        String.format(
            Locale.ROOT,
            ";$FILEVERSION=2.1\r\n;$STARTTIME=%.11f\r\n;$COLUMNS=N,O,T,B,I,d,R,L,D\r\n;\r\n",
            PeakTrc.DAYS_TO_1970 + FrameSource.nanosOf(start) / 86_400e9));
  }

  @Override
  void append(TraceFrame frame, long nanos, long offset) {
    long micros = Math.abs(offset) / Digits.MICROSECOND;
    text.decimal(++count)
        .add(offset < 0 ? " -" : " ")
        .decimal(micros / 1000)
        .add('.')
        .digits(micros % 1000, 3);
    text.add(
            switch (frame.kind) {
              case DATA -> " DT ";
              case REMOTE -> " RR ";
              case FD -> FD_TYPES.get(frame.fdFlags);
              case ERROR -> " ER ";
            })
        .decimal(channelOf(frame.bus))
        .add(' ');
    if (frame.kind == TraceFrame.Kind.ERROR) {
      text.add("- Rx - 5 08 01 00 00 00");
      lose(true, "the details of error frames");
    } else {
      text.hex(frame.id, frame.extended ? 8 : 4)
          .add(frame.sent ? " Tx - " : " Rx - ")
          .decimal(frame.lengthCode())
          .add(' ');
      int length =
          frame.kind == TraceFrame.Kind.FD
              ? Frame.fdLengthOf(frame.lengthCode())
              : frame.dataLength();
      text.spacedHex(Arrays.copyOf(frame.bytes(), length), length);
    }
    text.add("\r\n");
  }
}
