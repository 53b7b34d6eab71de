package org.canbench.runner.engine;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.installation.BusHealth;
import org.canbench.installation.BusTap;
import org.canbench.model.file.Location;
import org.canbench.runner.result.LogLines;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.TestResult;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;

/** The lines of the test that is running. Those that come between tests go to the next. */
public final class TestLog implements BusTap {
  private final BusHealth health = new BusHealth(this::add);
  private final RunListeners listeners;
  private LogLines lines = new LogLines();
  private LogLines emergencies = new LogLines();
  private LogLines warnings = new LogLines();
  private Supplier<Optional<Location>> cause = Optional::empty;

  /** What one test has logged. Emergencies and warnings are among the lines too. */
  record Page(List<String> lines, List<String> emergencies, List<String> warnings) {}

  public TestLog(RunListeners listeners) {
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

  @Override
  public void warning(String text) {
    warnings.add(text);
    add(TestResult.WARNING + text);
  }

  void measured(Measurement measurement) {
    listeners.tell(listener -> listener.measured(measurement));
  }

  @Override
  public void frame(TraceRecord record) {
    listeners.tell(listener -> listener.frame(record, cause));
  }

  @Override
  public void incident(BusIncident incident) {
    health.add(incident);
    listeners.tell(listener -> listener.incident(incident));
  }

  Page turnPage() {
    cause = Optional::empty;
    health.report();
    Page page = new Page(lines.lines(), emergencies.lines(), warnings.lines());
    lines = new LogLines();
    emergencies = new LogLines();
    warnings = new LogLines();
    return page;
  }
}
