package org.canbench.runner;

import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.device.Bench;
import org.canbench.installation.BusTap;
import org.canbench.model.file.Location;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.TestResult;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.scpi.InstrumentMessage;

/** Follows a run, on the thread of the task that is running. It must never block. */
public interface RunListener extends BusTap {
  /** The frames from here on belong to this bench. */
  default void connected(Bench bench) {}

  /** {@code cause} gives the statement that is at work on the bus, during this call only. */
  default void frame(TraceRecord record, Supplier<Optional<Location>> cause) {
    frame(record);
  }

  /** Once in a run at most: at its start, or when a test has learnt the serial number. */
  default void unitKnown(String serial) {}

  default void message(InstrumentMessage message, Supplier<Optional<Location>> cause) {
    message(message);
  }

  default void testStarted(PlannedTest test) {}

  /** A printed line, an emergency, a warning, or news of a bus. */
  default void logged(String line) {}

  default void measured(Measurement measurement) {}

  default void testFinished(TestResult result) {}
}
