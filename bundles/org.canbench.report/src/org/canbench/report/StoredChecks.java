package org.canbench.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.model.file.Location;
import org.canbench.runner.result.CheckCollector;
import org.canbench.runner.result.Checks;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Measurement.Coordinate;

/** The checks of a results.csv, by test. Of very many it keeps a selection, as a run does. */
final class StoredChecks {
  private record Test(String file, String title) {}

  /** The file does not say how sweeps were nested, but the inner one changes more often. */
  private static final class Nesting {
    private final long[] changes;
    private List<Coordinate> last;

    Nesting(List<Coordinate> first) {
      changes = new long[first.size()];
      last = first;
    }

    void add(List<Coordinate> next) {
      for (int i = 0; i < changes.length; i++) {
        changes[i] += next.get(i).equals(last.get(i)) ? 0 : 1;
      }
      last = next;
    }

    List<Coordinate> outermostFirst(List<Coordinate> sweep) {
      return IntStream.range(0, changes.length)
          .boxed()
          .sorted(Comparator.comparingLong(i -> changes[i]))
          .map(sweep::get)
          .toList();
    }
  }

  private record TestChecks(CheckCollector collector, Map<Checks.Key, Nesting> nestings) {}

  private final Map<Test, TestChecks> tests = new HashMap<>();
  private Optional<TestChecks> newest = Optional.empty();
  private int kept;

  private StoredChecks() {}

  static StoredChecks read(Path file) throws IOException {
    StoredChecks checks = new StoredChecks();
    CheckRows.read(file, checks::add);
    return checks;
  }

  private void add(CheckRows.Row row) {
    Measurement point = row.point();
    TestChecks test = tests.computeIfAbsent(new Test(row.file(), row.test()), any -> nextTest());
    test.collector.add(point);
    test.nestings
        .computeIfAbsent(Checks.Key.of(point), any -> new Nesting(point.sweep()))
        .add(point.sweep());
  }

  private TestChecks nextTest() {
    kept += newest.map(test -> test.collector.checks().kept().size()).orElse(0);
    newest = Optional.of(new TestChecks(new CheckCollector(kept), new HashMap<>()));
    return newest.get();
  }

  /** {@code failedAt} has the places of failed checks by name; the others lead to the file. */
  List<Series> of(String file, String title, Map<String, Location> failedAt) {
    TestChecks test = tests.get(new Test(file, title));
    if (test == null) {
      return List.of();
    }
    List<Series> all = new ArrayList<>();
    for (Series series : Series.of(test.collector.checks())) {
      Nesting nesting = test.nestings.get(Checks.Key.of(series.points().get(0)));
      Location place = failedAt.getOrDefault(series.name(), Location.startOf(file));
      all.add(
          new Series(
              series.name(),
              series.points().stream()
                  .map(
                      point ->
                          new Measurement(
                              point.name(),
                              place,
                              point.time(),
                              point.traceTime(),
                              nesting.outermostFirst(point.sweep()),
                              point.value(),
                              point.low(),
                              point.high(),
                              point.wanted(),
                              point.expected(),
                              point.passed()))
                  .toList(),
              series.tally()));
    }
    return all;
  }
}
