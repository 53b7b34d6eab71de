package org.canbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.runner.RunListener;
import org.canbench.runner.plan.PlannedTest;
import org.canbench.runner.result.CheckCollector;
import org.canbench.runner.result.LogLines;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.TestResult;

/** The results of a run so far, for other threads to look at. */
public final class Progress implements RunListener {
  private final List<TestResult> finished = new ArrayList<>();
  private CheckCollector checks = new CheckCollector(finished);
  private LogLines log = new LogLines();
  private Optional<PlannedTest> running = Optional.empty();
  private Optional<String> unit = Optional.empty();
  private long version;

  @Override
  public synchronized void unitKnown(String serial) {
    unit = Optional.of(serial);
    version++;
  }

  public synchronized Optional<String> unit() {
    return unit;
  }

  @Override
  public synchronized void testStarted(PlannedTest test) {
    running = Optional.of(test);
    version++;
  }

  @Override
  public synchronized void measured(Measurement measurement) {
    checks.add(measurement);
    version++;
  }

  @Override
  public synchronized void logged(String line) {
    log.add(line);
    version++;
  }

  @Override
  public synchronized void testFinished(TestResult result) {
    finished.add(result);
    running = Optional.empty();
    checks = new CheckCollector(finished);
    log = new LogLines();
    version++;
  }

  /** Grows with every change. */
  public synchronized long version() {
    return version;
  }

  /** The test that is running comes last. */
  public synchronized List<TestResult> results() {
    return Stream.concat(
            finished.stream(),
            running.stream().map(test -> TestResult.soFar(test, checks.checks(), log.lines())))
        .toList();
  }
}
