package org.canbench.ui.trace;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.device.Bench;
import org.canbench.installation.BusChoice;
import org.canbench.model.file.Location;
import org.canbench.runner.RunListener;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.Service;
import org.canbench.transport.IncidentTally;

/** The frames of the newest run or connection, which adds to it on its own thread. */
public final class LiveTrace {
  private static final int MOST_FRAMES = 5_000_000;
  private static final LiveTrace INSTANCE = new LiveTrace();

  private volatile TraceContent content = new TraceContent(0, "");
  private volatile Optional<FrameOutlet> outlet = Optional.empty();

  private LiveTrace() {}

  public static LiveTrace get() {
    return INSTANCE;
  }

  /** Empties the trace, and returns the listener that fills it from now on. */
  public RunListener restart(BusChoice.Mode mode) {
    TraceContent fresh = new TraceContent(MOST_FRAMES, mode.toString());
    content = fresh;
    return new RunListener() {
      private final DecodedFrame frame = new DecodedFrame();
      private final IncidentTally incidents = new IncidentTally();

      @Override
      public void connected(Bench bench) {
        fresh.decodeWith(DecoderOptions.of(bench));
      }

      @Override
      public void frame(TraceRecord record, Supplier<Optional<Location>> cause) {
        if (content == fresh) {
          frame.set(record);
          frame.number = fresh.store.end() + 1;
          fresh.decoder().decode(frame);
          fresh.store.add(
              frame,
              record.sent() || frame.meaning.service() == Service.SDO
                  ? cause.get()
                  : Optional.empty());
        }
      }

      @Override
      public void incident(BusIncident incident) {
        if (content == fresh && frame.set(incident)) {
          frame.number = fresh.store.end() + 1;
          fresh.decoder().decode(frame);
          fresh.store.add(frame, Optional.empty());
          incidents.add(incident.incident());
          fresh.describe(mode + "; " + incidents, List.of());
        }
      }
    };
  }

  /** Empty while nothing is connected. */
  public void offer(Optional<FrameOutlet> connection) {
    outlet = connection;
  }

  Optional<FrameOutlet> outlet() {
    return outlet;
  }

  TraceContent content() {
    return content;
  }
}
