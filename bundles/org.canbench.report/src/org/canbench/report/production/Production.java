package org.canbench.report.production;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.runner.result.Verdict;

/** The sum of many runs. */
public final class Production {
  static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT);

  /** What the figures leave out: runs of the other mode, checks beyond the limit, and folders. */
  record Gaps(long otherRuns, boolean tooManyChecks, SortedMap<Path, String> unreadable) {}

  /** A check that failed, or a way in which a test ended without one, and in how many runs. */
  record Failure(TestName test, String cause, long runs) {}

  final List<RecordedRun> runs;
  final List<Yield.Unit> units;
  final List<CheckStatistics> checks;
  final Gaps gaps;
  final boolean simulated;
  private final Map<String, Set<String>> filesByTitle = new HashMap<>();

  Production(List<RecordedRun> runs, List<CheckStatistics> checks, Gaps gaps, boolean simulated) {
    this.runs = runs;
    this.checks = checks;
    this.gaps = gaps;
    this.simulated = simulated;
    units = Yield.unitsOf(runs);
    for (RecordedRun run : runs) {
      for (RecordedRun.Outcome outcome : run.tests()) {
        filesByTitle
            .computeIfAbsent(outcome.test().title(), any -> new HashSet<>())
            .add(outcome.test().file());
      }
    }
  }

  /** The title, and the file too if another has a test of that title. */
  String nameOf(TestName test) {
    return test.title()
        + (filesByTitle.get(test.title()).size() > 1 ? " (" + test.file() + ")" : "");
  }

  public Yield total() {
    return Yield.of(units);
  }

  public int runCount() {
    return runs.size();
  }

  /** A unit belongs to the day of its first run. */
  SortedMap<LocalDate, Yield> days() {
    return units.stream()
        .collect(
            Collectors.groupingBy(
                Yield.Unit::firstDay,
                TreeMap::new,
                Collectors.collectingAndThen(Collectors.toList(), Yield::of)));
  }

  SortedMap<Verdict, Long> verdicts() {
    return runs.stream()
        .collect(Collectors.groupingBy(RecordedRun::verdict, TreeMap::new, Collectors.counting()));
  }

  /** The most frequent first. A check counts once in a run, however many of its points fail. */
  List<Failure> failures() {
    return runs.stream()
        .flatMap(run -> run.tests().stream().flatMap(Production::failuresOf).distinct())
        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
        .entrySet()
        .stream()
        .map(count -> new Failure(count.getKey().test, count.getKey().cause, count.getValue()))
        .sorted(
            Comparator.comparingLong((Failure failure) -> -failure.runs)
                .thenComparing(failure -> failure.test.title())
                .thenComparing(Failure::cause))
        .toList();
  }

  private static Stream<Failure> failuresOf(RecordedRun.Outcome outcome) {
    boolean explained =
        outcome.verdict() == Verdict.PASSED
            || outcome.verdict() == Verdict.SKIPPED
            || outcome.verdict() == Verdict.FAILED && !outcome.failedChecks().isEmpty();
    return Stream.concat(
            outcome.failedChecks().stream(),
            explained
                ? Stream.empty()
                : Stream.of("(the test's verdict: " + outcome.verdict() + ")"))
        .map(cause -> new Failure(outcome.test(), cause, 1));
  }

  /** At most so many, in their order. Those stay that fail most, and then have the lowest Cpk. */
  static List<CheckStatistics> weakest(List<CheckStatistics> among, int most) {
    List<CheckStatistics> worst =
        among.stream()
            .sorted(
                Comparator.comparingInt((CheckStatistics check) -> -check.failed())
                    .thenComparingDouble(CheckStatistics::cpk))
            .limit(most)
            .toList();
    Map<CheckHistory.Key, CheckStatistics> kept =
        worst.stream().collect(Collectors.toMap(CheckStatistics::key, Function.identity()));
    return among.stream().filter(check -> kept.containsKey(check.key())).toList();
  }

  /** Such as "12 simulated runs of 10 units, from … to …: 9 passed, 3 failed." */
  String headline() {
    return Figures.counted(runs.size(), simulated ? "simulated run" : "run")
        + " of "
        + Figures.counted(units.size(), "unit")
        + ", from "
        + TIME.format(runs.get(0).started())
        + " to "
        + TIME.format(runs.get(runs.size() - 1).started())
        + ": "
        + verdicts().entrySet().stream()
            .map(count -> Figures.count(count.getValue()) + " " + count.getKey())
            .collect(Collectors.joining(", "))
        + ".";
  }

  /** What a reader must know to judge the figures. */
  List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    long nameless = runs.stream().filter(run -> run.unit().isEmpty()).count();
    if (nameless > 0) {
      caveats.add(
          "Each run without a serial number counts as a unit of its own: "
              + Figures.counted(nameless, "run")
              + ".");
    }
    if (gaps.otherRuns > 0) {
      caveats.add(
          "Left out: "
              + Figures.counted(gaps.otherRuns, simulated ? "live run" : "simulated run")
              + (simulated ? "." : ". Give --simulated to count those instead."));
    }
    long mixed = runs.stream().filter(RecordedRun::partlySimulated).count();
    if (mixed > 0) {
      caveats.add("Counted although partly simulated: " + Figures.counted(mixed, "run") + ".");
    }
    if (!gaps.unreadable.isEmpty()) {
      caveats.add(
          "Left out: "
              + Figures.counted(gaps.unreadable.size(), "folder")
              + " that could not be read. So the true yield may differ.");
    }
    if (gaps.tooManyChecks) {
      caveats.add(
          "Only "
              + Figures.count(RunCollection.MOST_CHECKS)
              + " different checks have statistics.");
    }
    return caveats;
  }
}
