package org.canbench.cli.trace;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.canbench.report.Json;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.decode.DecodedFrame;

/** Frames for {@code --json}. */
final class FrameJson {
  private FrameJson() {}

  static Json raw(Json json, TraceFrame frame) {
    return json.put("time", TraceCommand.seconds(frame.nanos))
        .put("bus", frame.bus)
        .put("kind", frame.kind)
        .put("id", frame.id)
        .put("extended", frame.extended)
        .put("length", frame.length)
        .put("data", HexFormat.of().withUpperCase().formatHex(frame.bytes()));
  }

  static void decoded(Json json, DecodedFrame frame) {
    if (frame.isMessage()) {
      json.put("time", TraceCommand.seconds(frame.nanos))
          .put("kind", "message")
          .put("node", frame.bus)
          .put("service", frame.meaning.service())
          .put("sent", frame.sent)
          .put("text", new String(frame.payload, StandardCharsets.UTF_8));
      return;
    }
    raw(json.put("frame", frame.number), frame)
        .put("node", frame.meaning.label().name())
        .put("service", frame.meaning.service())
        .put("text", frame.text())
        .list(
            "signals",
            frame.meaning.readings().stream()
                .filter(reading -> Double.isFinite(reading.value().applyAsDouble(frame)))
                .toList(),
            (item, reading) ->
                item.put("signal", reading.name())
                    .put("value", new BigDecimal(reading.textIn(frame)))
                    .put("unit", reading.unit()));
  }
}
