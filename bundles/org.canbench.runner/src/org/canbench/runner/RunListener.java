package org.canbench.runner;

import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.device.Bench;
import org.canbench.model.file.Location;
import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;

/** Follows a run, on the run's own thread. */
public interface RunListener {
  /** The frames from here on belong to this bench. */
  default void connected(Bench bench) {}

  default void frame(TraceRecord record) {}

  /** {@code cause} gives the statement that is at work on the bus, during this call only. */
  default void frame(TraceRecord record, Supplier<Optional<Location>> cause) {
    frame(record);
  }

  default void incident(BusIncident incident) {}

  default void testStarted(PlannedTest test) {}

  /** A printed line, an emergency, or news of a bus. */
  default void logged(String line) {}

  default void measured(Measurement measurement) {}

  default void testFinished(TestResult result) {}
}
