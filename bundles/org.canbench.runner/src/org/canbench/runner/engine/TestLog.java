package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.device.value.Curve;
import org.canbench.installation.BusHealth;
import org.canbench.installation.BusTap;
import org.canbench.model.file.Location;
import org.canbench.runner.result.LogLines;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Plot;
import org.canbench.runner.result.TestResult;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.scpi.InstrumentMessage;

/** The lines of the test that is running. Those that come between tests go to the next. */
public final class TestLog implements BusTap {
  private final BusHealth health = new BusHealth(this::add);
  private final RunListeners listeners;
  private LogLines lines = new LogLines();
  private LogLines emergencies = new LogLines();
  private LogLines warnings = new LogLines();
  private List<Plot> plots = new ArrayList<>();
  private int plotted;
  private Supplier<Optional<Location>> cause = Optional::empty;

  /** What one test has logged. Emergencies and warnings are among the lines too. */
  record Page(
      List<String> lines, List<String> emergencies, List<String> warnings, List<Plot> plots) {}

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

  void plot(String name, List<Measurement.Coordinate> sweep, Curve curve) {
    if (++plotted <= Plot.MOST_IN_A_TEST) {
      plots.add(Plot.of(name, sweep, curve));
    } else if (plotted == Plot.MOST_IN_A_TEST + 1) {
      add("The report shows only the first " + Plot.MOST_IN_A_TEST + " curves of a test.");
    }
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

  @Override
  public void message(InstrumentMessage message) {
    listeners.tell(listener -> listener.message(message, cause));
  }

  Page turnPage() {
    cause = Optional::empty;
    health.report();
    Page page = new Page(lines.lines(), emergencies.lines(), warnings.lines(), plots);
    plots = new ArrayList<>();
    plotted = 0;
    lines = new LogLines();
    emergencies = new LogLines();
    warnings = new LogLines();
    return page;
  }
}
