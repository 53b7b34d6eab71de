package org.canbench.trace.format.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.Optional;
import org.canbench.api.TraceFormatPlugin;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.plugin.Dropins;
import org.canbench.transport.plugin.PluginCalls;

/** Has a plug-in write the frames. */
final class PluggedWriter extends TraceWriter {
  private final TraceFormatPlugin format;
  private final ByteArrayOutputStream written = new ByteArrayOutputStream();
  private TraceFormatPlugin.Writer writer;

  PluggedWriter(TraceFormatPlugin format, OutputStream output) {
    super(output);
    this.format = format;
  }

  static Optional<TraceFormatPlugin> formatOf(String extension) {
    return Dropins.installed().traceFormats().stream()
        .filter(format -> format.writes() && format.extension().equalsIgnoreCase(extension))
        .findFirst();
  }

  @Override
  void appendHeader(LocalDateTime start) throws IOException {
    writer = call(() -> format.write(written));
  }

  @Override
  void append(TraceFrame frame, long nanos, long offset) throws IOException {
    lose(frame.kind == TraceFrame.Kind.ERROR, "error frames");
    if (frame.kind != TraceFrame.Kind.ERROR) {
      call(
          () -> {
            writer.write(
                new TraceFormatPlugin.Entry(
                    nanos, frame.bus, PluginCalls.outer(frame.toFrame()), frame.sent));
            return writer;
          });
    }
  }

  @Override
  void appendFooter() throws IOException {
    call(
        () -> {
          writer.close();
          return writer;
        });
  }

  private <T> T call(PluginCalls.Call<T> call) throws IOException {
    T result = PluginCalls.call(format.name(), call);
    text.add(written.toByteArray());
    written.reset();
    return result;
  }
}
