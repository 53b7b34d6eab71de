package org.canbench.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.device.Bench;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.Finding;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.transport.Frame;

/** Frames, one millisecond apart, and what a decoder made of them. */
public record Decoding(List<DecodedFrame> frames, TraceDecoder decoder) {
  public List<Finding> findings() {
    return decoder.findings();
  }

  public static Decoding of(Bench bench, String bus, List<Frame> frames) {
    return of(
        DecoderOptions.of(bench),
        IntStream.range(0, frames.size())
            .mapToObj(i -> new TraceRecord(Duration.ofMillis(i), bus, frames.get(i), false))
            .toList());
  }

  public static Decoding of(DecoderOptions options, List<TraceRecord> records) {
    TraceDecoder decoder = new TraceDecoder(options);
    List<DecodedFrame> frames = new ArrayList<>();
    for (TraceRecord record : records) {
      DecodedFrame frame = new DecodedFrame();
      frame.set(record);
      frame.number = frames.size() + 1;
      decoder.decode(frame);
      frames.add(frame);
    }
    decoder.finish();
    return new Decoding(frames, decoder);
  }
}
