package org.canbench.trace.format.write;

import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.Optional;
import org.canbench.trace.TraceFrame;

/** The CSV of python-can. */
final class CsvWriter extends TraceWriter {
  private Optional<String> bus = Optional.empty();

  CsvWriter(OutputStream output) {
    super(output);
  }

  @Override
  void appendHeader(LocalDateTime start) {
    text.add("timestamp,arbitration_id,extended,remote,error,dlc,data\n");
  }

  @Override
  void append(TraceFrame frame, long nanos, long offset) {
    text.seconds(nanos)
        .add(",0x")
        .add(Integer.toHexString(frame.id))
        .add(flag(frame.extended))
        .add(flag(frame.kind == TraceFrame.Kind.REMOTE))
        .add(flag(frame.kind == TraceFrame.Kind.ERROR));
    text.add(',')
        .decimal(frame.length)
        .add(',')
        .add(Base64.getEncoder().encode(frame.bytes()))
        .add('\n');
    bus = bus.or(() -> Optional.of(frame.bus));
    lose(!bus.orElseThrow().equals(frame.bus), "which bus a frame was on");
    lose(frame.sent, "which frames were sent");
    lose(frame.kind == TraceFrame.Kind.FD, "the flags of CAN FD");
  }

  private static String flag(boolean set) {
    return set ? ",1" : ",0";
  }
}
