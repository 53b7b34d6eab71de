package org.canbench.report.production;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.canbench.runner.result.Verdict;

/** How many units were tested, and how many of them passed at the first try and in the end. */
public record Yield(long units, long passedFirst, long passedInTheEnd) {
  /**
   * One unit over all its runs. Each test counts by itself, so that passing one test does not make
   * up for having failed another.
   *
   * @param name its serial number, or the folder of a run that has none
   * @param open the tests whose last verdict is not a pass
   */
  record Unit(
      String name, LocalDate firstDay, int runs, boolean passedFirst, Map<TestName, Verdict> open) {
    boolean passedInTheEnd() {
      return open.isEmpty();
    }
  }

  static Yield of(Collection<Unit> units) {
    return new Yield(
        units.size(),
        units.stream().filter(Unit::passedFirst).count(),
        units.stream().filter(Unit::passedInTheEnd).count());
  }

  /** The runs go from old to new. One without a serial number is a unit of its own. */
  static List<Unit> unitsOf(List<RecordedRun> runs) {
    Map<String, List<RecordedRun>> bySerial = new HashMap<>();
    List<List<RecordedRun>> all = new ArrayList<>();
    for (RecordedRun run : runs) {
      List<RecordedRun> own =
          run.unit()
              .map(serial -> bySerial.computeIfAbsent(serial, any -> new ArrayList<>()))
              .orElseGet(ArrayList::new);
      if (own.isEmpty()) {
        all.add(own);
      }
      own.add(run);
    }
    return all.stream().map(Yield::unitOf).toList();
  }

  private static Unit unitOf(List<RecordedRun> runs) {
    Map<TestName, Verdict> last = new HashMap<>();
    boolean passedFirst = true;
    for (RecordedRun run : runs) {
      Map<TestName, Verdict> verdicts =
          run.tests().stream()
              .collect(
                  Collectors.toMap(
                      RecordedRun.Outcome::test,
                      RecordedRun.Outcome::verdict,
                      BinaryOperator.maxBy(Verdict::compareTo)));
      for (Map.Entry<TestName, Verdict> test : verdicts.entrySet()) {
        boolean isFirst = last.put(test.getKey(), test.getValue()) == null;
        passedFirst &= !isFirst || test.getValue() == Verdict.PASSED;
      }
    }
    RecordedRun first = runs.get(0);
    return new Unit(
        first.unit().orElseGet(first.folder()::toString),
        first.started().toLocalDate(),
        runs.size(),
        passedFirst,
        last.entrySet().stream()
            .filter(test -> test.getValue() != Verdict.PASSED)
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue)));
  }
}
