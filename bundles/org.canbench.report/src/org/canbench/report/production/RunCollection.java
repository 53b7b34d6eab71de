package org.canbench.report.production;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.report.JsonReport;

/** The runs below some folders, read on all cores. */
public final class RunCollection {
  static final int MOST_CHECKS = 100_000;
  private static final int MOST_VARIANTS = 10;

  private final SortedMap<Path, String> unreadable = new ConcurrentSkipListMap<>();
  private final Map<CheckHistory.Key, CheckHistory> histories = new ConcurrentHashMap<>();
  private final Optional<LocalDate> since;

  /** By the number of the folder; null where it has no run that is wanted. */
  private final RecordedRun[] runs;

  private volatile boolean overflowed;

  /** {@code since} is the first day that counts, as the station's own clock gave it. */
  public RunCollection(List<Path> roots, Optional<LocalDate> since) {
    this.since = since;
    List<Path> folders = FolderSearch.below(roots, unreadable::put);
    runs = new RecordedRun[folders.size()];
    IntStream.range(0, runs.length).parallel().forEach(number -> read(folders.get(number), number));
  }

  private void read(Path folder, int number) {
    try {
      if (!isLongBefore(folder)) {
        RunFolder run = RunFolder.read(folder);
        if (since.filter(run.started().toLocalDate()::isBefore).isEmpty()) {
          runs[number] = run.outline();
          addSamples(run, number);
        }
      }
    } catch (IOException e) {
      unreadable.put(folder, e.getMessage());
    }
  }

  /** Saves reading years of runs for the count of one day. The margin is for time zones. */
  private boolean isLongBefore(Path folder) {
    try {
      return since.isPresent()
          && Files.getLastModifiedTime(folder.resolve(JsonReport.FILE))
              .toInstant()
              .isBefore(since.get().minusDays(1).atStartOfDay().toInstant(ZoneOffset.UTC));
    } catch (IOException e) {
      return false;
    }
  }

  private void addSamples(RunFolder run, int number) {
    int position = 0;
    for (RunFolder.Test test : run.tests()) {
      TestName name = test.name();
      Map<CheckHistory.Key, List<Sample>> variants = new HashMap<>();
      for (Sample sample : test.samples()) {
        CheckHistory.Key key =
            new CheckHistory.Key(name, sample.name(), sample.sweep(), sample.unit(), 0);
        int variant = variantOf(sample, variants.computeIfAbsent(key, any -> new ArrayList<>(1)));
        if (variant > 0) {
          key = new CheckHistory.Key(name, sample.name(), sample.sweep(), sample.unit(), variant);
        }
        CheckHistory history =
            histories.computeIfAbsent(
                key, any -> histories.size() < MOST_CHECKS ? new CheckHistory() : null);
        if (history == null) {
          overflowed = true;
        } else {
          history.add(number, position++, sample);
        }
      }
    }
  }

  /** Checks of one name with other limits, such as 5 V and 12 V, must not share a mean. */
  private static int variantOf(Sample sample, List<Sample> earlier) {
    for (int i = 0; i < earlier.size(); i++) {
      if (sample.hasLimitsOf(earlier.get(i)) || i == MOST_VARIANTS - 1) {
        return i;
      }
    }
    earlier.add(sample);
    return earlier.size() - 1;
  }

  /** For each folder that could not be read, the file and the cause. */
  public SortedMap<Path, String> unreadable() {
    return unreadable;
  }

  public boolean isEmpty() {
    return all().findAny().isEmpty();
  }

  public boolean hasOnlySimulated() {
    return all().allMatch(RecordedRun::simulated);
  }

  private Stream<RecordedRun> all() {
    return Stream.of(runs).filter(Objects::nonNull);
  }

  /** Of either the simulated runs or the others, so that a trial never counts as production. */
  public Production summary(boolean simulated) {
    List<Integer> order =
        IntStream.range(0, runs.length)
            .filter(number -> runs[number] != null && runs[number].simulated() == simulated)
            .boxed()
            .sorted(Comparator.comparing(number -> runs[number], RecordedRun.BY_TIME))
            .toList();
    int[] ranks = new int[runs.length];
    Arrays.fill(ranks, -1);
    IntStream.range(0, order.size()).forEach(rank -> ranks[order.get(rank)] = rank);
    List<CheckStatistics> checks =
        histories.entrySet().parallelStream()
            .sorted(Comparator.comparingLong(check -> check.getValue().firstPlace()))
            .map(check -> Map.entry(check.getKey(), check.getValue().inOrder(ranks)))
            .filter(check -> check.getValue().size() > 0)
            .map(check -> CheckStatistics.of(check.getKey(), check.getValue()))
            .toList();
    return new Production(
        order.stream().map(number -> runs[number]).toList(),
        checks,
        new Production.Gaps(all().count() - order.size(), overflowed, unreadable),
        simulated);
  }
}
