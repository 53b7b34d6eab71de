package org.canbench.ui.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.canbench.bench.Bench;
import org.canbench.runner.BusChoice;
import org.canbench.runner.RunListener;
import org.canbench.trace.BusIncident;
import org.canbench.trace.FrameDecoder;
import org.canbench.trace.Meaning;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.IncidentTally;

/** The frames of the newest run. Runs add to it on their own threads; views read it. */
public final class LiveTrace {
  /** A frame with its number in the run, counted from 1. */
  record Row(long number, TraceRecord record, Meaning meaning) {}

  private static final int MOST_ROWS = 500_000;
  private static final LiveTrace INSTANCE = new LiveTrace();

  private final List<Runnable> observers = new CopyOnWriteArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private RunListener recorder;
  private long recorded;
  private BusChoice.Mode mode = BusChoice.Mode.SIMULATED;
  private IncidentTally incidents = new IncidentTally();

  private LiveTrace() {}

  public static LiveTrace get() {
    return INSTANCE;
  }

  /** Empties the trace, and returns the listener that fills it from now on. */
  public synchronized RunListener restart(BusChoice.Mode used) {
    mode = used;
    incidents = new IncidentTally();
    rows.clear();
    recorded = 0;
    recorder =
        new RunListener() {
          private FrameDecoder decoder;

          @Override
          public void connected(Bench bench) {
            decoder = new FrameDecoder(bench);
          }

          @Override
          public void frame(TraceRecord record) {
            add(this, record, decoder.decode(record));
          }

          @Override
          public void incident(BusIncident incident) {
            count(this, incident);
          }
        };
    observers.forEach(Runnable::run);
    return recorder;
  }

  private synchronized void add(RunListener from, TraceRecord record, Meaning meaning) {
    if (from != recorder) {
      return;
    }
    if (rows.size() == MOST_ROWS) {
      rows.subList(0, MOST_ROWS / 10).clear();
    }
    rows.add(new Row(++recorded, record, meaning));
    observers.forEach(Runnable::run);
  }

  private synchronized void count(RunListener from, BusIncident incident) {
    if (from == recorder) {
      incidents.add(incident.incident());
      observers.forEach(Runnable::run);
    }
  }

  /** Whether the run was simulated, and what went wrong on its buses. */
  synchronized String condition() {
    return mode + (incidents.isEmpty() ? "" : "; " + incidents);
  }

  /** A copy, so that a table never sees rows come or go while it paints. */
  synchronized List<Row> rows() {
    return new ArrayList<>(rows);
  }

  void observe(Runnable observer) {
    observers.add(observer);
  }

  void stopObserving(Runnable observer) {
    observers.remove(observer);
  }
}
