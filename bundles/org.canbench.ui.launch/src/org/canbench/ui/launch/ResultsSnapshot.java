package org.canbench.ui.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.canbench.report.Series;
import org.canbench.report.StoredRun;
import org.canbench.report.SweepPicture;
import org.canbench.report.TestSummary;

/**
 * All that the Results view shows at one moment. It is made in the background.
 *
 * @param stored the run that is shown, unless that is the one which this workbench started last
 * @param trouble why a folder cannot be read
 */
record ResultsSnapshot(
    Request request,
    List<EarlierRuns.Entry> entries,
    Optional<StoredRun> stored,
    Optional<StoredRun> compared,
    List<ResultRow> rows,
    Optional<String> trouble) {
  /** All that a snapshot depends on. {@code version} is that of the run's progress. */
  record Request(
      Optional<ResultsView.Run> run, long version, boolean ended, RunChooser.Choice choice) {}

  static ResultsSnapshot of(Request request, EarlierRuns earlier) {
    List<EarlierRuns.Entry> entries = earlier.list(request.choice.opened());
    // After a restart, the newest run is one of those that were kept.
    Optional<Path> folder =
        request
            .choice
            .shown()
            .or(
                () ->
                    entries.stream()
                        .filter(any -> request.run.isEmpty())
                        .skip(request.choice.opened().size())
                        .map(EarlierRuns.Entry::folder)
                        .findFirst());
    earlier.forgetAllBut(
        Stream.concat(folder.stream(), request.choice.compared().stream()).toList());
    List<String> troubles = new ArrayList<>();
    Function<Path, Optional<StoredRun>> load =
        path -> {
          try {
            return Optional.of(earlier.load(path));
          } catch (IOException e) {
            troubles.add(e.getMessage());
            return Optional.empty();
          }
        };
    Optional<StoredRun> stored = folder.flatMap(load);
    Optional<StoredRun> compared = request.choice.compared().flatMap(load);
    Stream<TestSummary> tests =
        folder.isPresent()
            ? stored.stream().flatMap(run -> run.tests().stream())
            : request.run.stream()
                .flatMap(run -> run.progress().results().stream())
                .map(TestSummary::of);
    return new ResultsSnapshot(
        request,
        entries,
        stored,
        compared,
        tests.map(ResultRow::of).toList(),
        troubles.stream().findFirst());
  }

  /** The run of this workbench, if that is the one which is shown. */
  Optional<ResultsView.Run> run() {
    return request.run.filter(any -> request.choice.shown().isEmpty());
  }

  Optional<Path> folder() {
    return stored
        .map(StoredRun::folder)
        .or(
            () ->
                run()
                    .filter(any -> request.ended && !rows.isEmpty())
                    .flatMap(ResultsView.Run::folder));
  }

  List<String> failed() {
    return rows.stream()
        .filter(row -> row.mark() == ResultRow.Mark.BAD)
        .map(ResultRow::name)
        .toList();
  }

  String summary() {
    String tally = TestSummary.tally(rows.stream().map(ResultRow::test).toList());
    return trouble
        .or(
            () ->
                stored.map(run -> tally + " (" + run.mode() + ", " + EarlierRuns.timeOf(run) + ")"))
        .or(
            () ->
                run()
                    .map(
                        run -> {
                          String mode = " (" + run.process().getLabel() + ")";
                          return !request.ended
                              ? "Running" + mode
                              : rows.isEmpty()
                                  ? "Nothing was run. The Console says why."
                                  : tally + mode;
                        }))
        .orElse("No results yet. Open a sequence and press Run.");
  }

  /**
   * The row's check in the compared run: of the test with the same title, or else of the only test.
   */
  Optional<SweepPicture.Other> counterpartOf(ResultRow row) {
    Series series = row.series().orElseThrow();
    return compared.flatMap(
        run ->
            run.tests().stream()
                .filter(
                    test ->
                        test.title().equals(row.test().title())
                            || run.tests().size() == 1 && rows.size() == 1)
                .sorted(
                    Comparator.comparing(
                        test -> !test.location().file().equals(row.test().location().file())))
                .flatMap(test -> test.counterpartOf(series, row.test()).stream())
                .filter(other -> SweepPicture.canCompare(series, other))
                .findFirst()
                .map(other -> new SweepPicture.Other(EarlierRuns.timeOf(run), other)));
  }
}
