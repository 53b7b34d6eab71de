package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.bench.Bench;

/** Runs a plan from start to end, on the calling thread. The tests of a file share a connection. */
public final class Runner {
  /** Lets devices that have just been powered announce themselves. */
  private static final Duration LISTEN_FIRST = Duration.ofMillis(100);

  private Runner() {}

  public static RunResult run(
      RunPlan plan, Connector connector, List<RunListener> listeners, Cancellation cancellation) {
    Audience audience = new Audience(listeners);
    List<TestResult> results = new ArrayList<>();
    Map<String, List<PlannedTest>> files =
        plan.tests().stream()
            .collect(
                Collectors.groupingBy(PlannedTest::file, LinkedHashMap::new, Collectors.toList()));
    Duration time = Duration.ZERO;
    for (List<PlannedTest> tests : files.values()) {
      Bench bench = tests.get(0).bench();
      audience.tell(listener -> listener.connected(bench));
      Connector.Connection connection =
          connector.connect(
              bench, time, record -> audience.tell(listener -> listener.frame(record)));
      Session session = new Session(bench, connection.channels(), connection.loop(), audience);
      connection.loop().runFor(LISTEN_FIRST);
      for (PlannedTest test : tests) {
        audience.tell(listener -> listener.testStarted(test));
        TestResult result =
            obstacle(results, cancellation)
                .map(why -> TestResult.skipped(test, why))
                .orElseGet(() -> session.run(test, cancellation));
        results.add(result);
        audience.tell(listener -> listener.testFinished(result));
      }
      time = connection.loop().now();
    }
    audience.rethrowFailure();
    return new RunResult(List.copyOf(results));
  }

  private static Optional<String> obstacle(List<TestResult> results, Cancellation cancellation) {
    if (!new RunResult(results).unconfirmed().isEmpty()) {
      return Optional.of("an earlier test left a device in an unconfirmed state");
    }
    return cancellation.isRequested() ? Optional.of("the run was interrupted") : Optional.empty();
  }
}
