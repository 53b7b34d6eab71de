package org.canbench.runner;

import java.util.ArrayList;
import java.util.List;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;

/** The lines of the test that is running. Those that come between tests go to the next. */
final class TestLog {
  private final List<String> lines = new ArrayList<>();
  private final BusHealth health = new BusHealth(this::add);
  private final Audience audience;

  TestLog(Audience audience) {
    this.audience = audience;
  }

  void add(String line) {
    lines.add(line);
    audience.tell(listener -> listener.logged(line));
  }

  /** Takes what happens on the buses, for the listeners and for this log. */
  RunListener tap() {
    return new RunListener() {
      @Override
      public void frame(TraceRecord record) {
        audience.tell(listener -> listener.frame(record));
      }

      @Override
      public void incident(BusIncident incident) {
        health.add(incident);
        audience.tell(listener -> listener.incident(incident));
      }
    };
  }

  List<String> close() {
    health.report();
    List<String> all = List.copyOf(lines);
    lines.clear();
    return all;
  }
}
