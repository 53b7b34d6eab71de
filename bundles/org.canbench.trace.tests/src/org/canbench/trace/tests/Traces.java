package org.canbench.trace.tests;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.trace.format.TraceReader;

/** Reads whole traces for the tests. */
record Traces(
    String format,
    List<DecodedFrame> frames,
    List<String> complaints,
    long skipped,
    long duplicates,
    long origin) {
  static Traces read(Path file) throws IOException {
    return read(Files.readAllBytes(file));
  }

  static Traces read(String text) throws IOException {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  static Traces read(byte[] content) throws IOException {
    try (TraceReader reader = new TraceReader(new ByteArrayInputStream(content), "t")) {
      TraceDecoder decoder = new TraceDecoder(DecoderOptions.of(Bench.EMPTY));
      List<DecodedFrame> frames = new ArrayList<>();
      for (DecodedFrame frame = new DecodedFrame();
          reader.next(frame);
          frame = new DecodedFrame()) {
        decoder.decode(frame);
        frames.add(frame);
      }
      return new Traces(
          reader.format(),
          frames,
          reader.damage().lines(),
          reader.damage().count(),
          reader.duplicates(),
          reader.origin());
    }
  }

  List<String> notations() {
    return frames.stream().map(DecodedFrame::toString).toList();
  }

  /** Time, bus and frame of each. */
  String timed() {
    return frames.stream()
        .map(frame -> new TextBuffer().seconds(frame.nanos) + " " + frame.bus + " " + frame)
        .collect(Collectors.joining(" "));
  }
}
