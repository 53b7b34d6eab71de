package org.canbench.ui.trace;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.canbench.device.Bench;
import org.canbench.installation.BusChoice;
import org.canbench.installation.live.LiveConnection;
import org.canbench.model.file.Location;
import org.canbench.runner.RunListener;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.MessageDecoder;
import org.canbench.trace.decode.Service;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.transport.IncidentTally;
import org.canbench.transport.scpi.InstrumentMessage;

/**
 * The frames of the newest connection and of the newest run. Each adds to its own, on its thread.
 */
public final class LiveTrace {
  private static final int MOST_FRAMES = 5_000_000;
  private static final LiveTrace INSTANCE = new LiveTrace();

  /** Whose frames the view shows. */
  public enum Source {
    CONNECTION,
    RUN
  }

  private final TraceContent nothing = new TraceContent(0, "");
  private final Map<Source, TraceContent> contents = new ConcurrentHashMap<>();
  private volatile Source shown = Source.RUN;
  private volatile Optional<LiveConnection> connection = Optional.empty();

  private LiveTrace() {}

  public static LiveTrace get() {
    return INSTANCE;
  }

  /** Fills one of the traces. */
  public static final class Feed implements RunListener {
    private final TraceContent content;
    private final String title;
    private final DecodedFrame frame = new DecodedFrame();
    private final MessageDecoder messages = new MessageDecoder();
    private final IncidentTally incidents = new IncidentTally();
    private final AtomicReference<Bench> edited = new AtomicReference<>();
    private volatile TraceDecoder.NewIds newIds = (bus, from, to) -> {};

    public Feed(Source source, BusChoice.Mode mode) {
      title = mode + (source == Source.RUN ? " run" : " connection");
      content = new TraceContent(MOST_FRAMES, title);
    }

    @Override
    public void connected(Bench bench) {
      content.decodeWith(
          new TraceDecoder(
              DecoderOptions.of(bench), (bus, from, to) -> newIds.given(bus, from, to)));
    }

    /** From any thread. Later frames are decoded by this bench. */
    public void describe(Bench bench) {
      edited.set(bench);
    }

    public void onNewId(TraceDecoder.NewIds listener) {
      newIds = listener;
    }

    @Override
    public void frame(TraceRecord record) {
      frame(record, Optional::empty);
    }

    @Override
    public void frame(TraceRecord record, Supplier<Optional<Location>> cause) {
      Optional.ofNullable(edited.getAndSet(null)).ifPresent(content.decoder()::describe);
      frame.set(record);
      decode();
      content.store.add(
          frame,
          record.sent() || frame.meaning.service() == Service.SDO ? cause.get() : Optional.empty());
    }

    @Override
    public void message(InstrumentMessage message) {
      message(message, Optional::empty);
    }

    @Override
    public void message(InstrumentMessage message, Supplier<Optional<Location>> cause) {
      messages.decode(message, frame);
      content.store.add(frame, cause.get());
    }

    private void decode() {
      frame.number = content.store.end() + 1;
      content.decoder().decode(frame);
    }

    @Override
    public void incident(BusIncident incident) {
      if (frame.set(incident)) {
        decode();
        content.store.add(frame, Optional.empty());
        incidents.add(incident.incident());
        content.describe(title + "; " + incidents, List.of());
      }
    }
  }

  /** Replaces the trace of the last run. The view stays with a connection that is open. */
  public RunListener restart(BusChoice.Mode mode) {
    Feed feed = new Feed(Source.RUN, mode);
    contents.put(Source.RUN, feed.content);
    if (connection.isEmpty()) {
      shown = Source.RUN;
    }
    return feed;
  }

  /** Replaces the trace of the last connection, and shows it. */
  public void connected(LiveConnection opened, Feed feed) {
    contents.put(Source.CONNECTION, feed.content);
    connection = Optional.of(opened);
    shown = Source.CONNECTION;
  }

  /** Its frames stay. */
  public void disconnected() {
    connection = Optional.empty();
  }

  Optional<LiveConnection> connection() {
    return connection;
  }

  boolean has(Source source) {
    return contents.containsKey(source);
  }

  Source shown() {
    return shown;
  }

  void show(Source source) {
    shown = source;
  }

  TraceContent content() {
    return contents.getOrDefault(shown, nothing);
  }
}
