package org.canbench.runner;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.model.file.Location;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;

/** The lines of the test that is running. Those that come between tests go to the next. */
final class TestLog {
  private final List<String> lines = new ArrayList<>();
  private final List<String> emergencies = new ArrayList<>();
  private final BusHealth health = new BusHealth(this::add);
  private final RunListeners listeners;

  private Supplier<Optional<Location>> cause = Optional::empty;

  TestLog(RunListeners listeners) {
    this.listeners = listeners;
  }

  /** Frames are put down to this execution from now on. */
  void follow(Execution execution) {
    cause = execution::cause;
  }

  void add(String line) {
    lines.add(line);
    listeners.tell(listener -> listener.logged(line));
  }

  void addEmergency(String line) {
    emergencies.add(line);
    add(line);
  }

  List<String> emergencies() {
    return List.copyOf(emergencies);
  }

  void measured(Measurement measurement) {
    listeners.tell(listener -> listener.measured(measurement));
  }

  /** Takes what happens on the buses, for the listeners and for this log. */
  RunListener tap() {
    return new RunListener() {
      @Override
      public void frame(TraceRecord record) {
        listeners.tell(listener -> listener.frame(record, cause));
      }

      @Override
      public void incident(BusIncident incident) {
        health.add(incident);
        listeners.tell(listener -> listener.incident(incident));
      }
    };
  }

  List<String> close() {
    cause = Optional::empty;
    health.report();
    List<String> all = List.copyOf(lines);
    lines.clear();
    emergencies.clear();
    return all;
  }
}
