package org.canbench.trace.format;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.canbench.api.TraceFormatPlugin;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.plugin.Dropins;
import org.canbench.transport.plugin.PluginCalls;

/** The frames that a plug-in reads from a file. */
final class PluggedSource implements FrameSource {
  private final String name;
  private final TraceFormatPlugin.Reader reader;
  private final Damage damage;
  private final Map<String, String> buses = new HashMap<>();

  PluggedSource(TraceFormatPlugin format, InputStream input, Damage damage) throws IOException {
    this.damage = damage;
    name = format.name();
    reader = PluginCalls.call(name, () -> format.read(new BufferedInputStream(input)));
  }

  /** A plug-in that fails here does not keep other traces from being read. */
  static Optional<TraceFormatPlugin> formatOf(byte[] head, Damage damage) {
    for (TraceFormatPlugin format : Dropins.installed().traceFormats()) {
      try {
        if (PluginCalls.call(format.name(), () -> format.recognises(head.clone()))) {
          return Optional.of(format);
        }
      } catch (IOException e) {
        damage.note(e.getMessage());
      }
    }
    return Optional.empty();
  }

  @Override
  public boolean next(TraceFrame frame) {
    try {
      Optional<TraceFormatPlugin.Entry> entry =
          PluginCalls.call(name, () -> Objects.requireNonNull(reader.next()));
      if (entry.isEmpty()) {
        return false;
      }
      String bus = buses.computeIfAbsent(entry.get().bus(), first -> first);
      if (buses.size() > BusNames.MOST) {
        throw new IOException("there are more than " + BusNames.MOST + " buses");
      }
      frame.set(
          new TraceRecord(
              Duration.ofNanos(entry.get().nanos()),
              bus,
              PluginCalls.inner(entry.get().frame()),
              entry.get().sent()));
      return true;
    } catch (IOException e) {
      damage.add("the rest cannot be read: " + e.getMessage());
      return false;
    }
  }
}
