package org.canbench.report.production;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.report.CheckRows;
import org.canbench.report.CsvReport;
import org.canbench.report.JsonReport;
import org.canbench.report.ReportedRun;
import org.canbench.report.StoredRun;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Verdict;

/** All that one result folder holds, whichever release wrote it. */
record RunFolder(
    Path folder, OffsetDateTime started, String mode, Optional<String> unit, List<Test> tests) {
  private static final int REPORT_HEAD_BYTES = 8192;
  private static final Pattern STARTED =
      Pattern.compile("\\. Started ([\\d-]{10}) ([\\d:]{8}) ([-+][\\d:]{5})\\.</p>");

  /** {@code checkCount} is above the number of samples where results.json has only a selection. */
  record Test(String file, String title, Verdict verdict, long checkCount, List<Sample> samples) {
    TestName name() {
      return TestName.of(file, title);
    }
  }

  /** The exception's message names the file and the cause. */
  static RunFolder read(Path folder) throws IOException {
    RunFolder run;
    if (Files.exists(folder.resolve(JsonReport.FILE))) {
      run = ResultsJson.read(folder);
      if (run.tests.stream().anyMatch(test -> test.samples.size() < test.checkCount)) {
        run = run.withChecksOfCsv();
      }
    } else {
      run = withoutJson(folder).withChecksOfCsv();
    }
    if (run.tests.isEmpty()) {
      throw new IOException(folder + ": the run has no test");
    }
    return run;
  }

  private static RunFolder withoutJson(Path folder) throws IOException {
    StoredRun run = StoredRun.outline(folder);
    return new RunFolder(
        folder,
        startInReport(folder)
            .orElseGet(() -> OffsetDateTime.ofInstant(run.ended(), ZoneId.systemDefault())),
        run.mode(),
        run.unit(),
        run.tests().stream()
            .map(
                test ->
                    new Test(
                        test.location().file(),
                        test.title(),
                        test.verdict().orElseThrow(),
                        0,
                        List.of()))
            .toList());
  }

  /** A file's own time is lost when the folder is copied. */
  private static Optional<OffsetDateTime> startInReport(Path folder) {
    try (InputStream report = Files.newInputStream(folder.resolve(ReportedRun.HTML))) {
      Matcher time =
          STARTED.matcher(
              new String(report.readNBytes(REPORT_HEAD_BYTES), StandardCharsets.ISO_8859_1));
      return time.find()
          ? Optional.of(OffsetDateTime.parse(time.group(1) + "T" + time.group(2) + time.group(3)))
          : Optional.empty();
    } catch (IOException | DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** Of two tests with one title in one file, the first gets the checks of both. */
  private RunFolder withChecksOfCsv() throws IOException {
    Map<TestName, List<Sample>> samples = new HashMap<>();
    CheckRows.read(
        folder.resolve(ReportedRun.CSV),
        row ->
            samples
                .computeIfAbsent(TestName.of(row.file(), row.test()), any -> new ArrayList<>())
                .add(sampleOf(row.point())));
    List<Test> filled = new ArrayList<>();
    for (Test test : tests) {
      List<Sample> own = Optional.ofNullable(samples.remove(test.name())).orElse(List.of());
      filled.add(new Test(test.file, test.title, test.verdict, own.size(), own));
    }
    return new RunFolder(folder, started, mode, unit, filled);
  }

  private static Sample sampleOf(Measurement point) {
    return new Sample(
        point.name(),
        point.sweep().stream().map(RunFolder::pointOf).toList(),
        CsvReport.unitOf(point),
        numberOf(point.value()),
        point.low().map(RunFolder::numberOf).orElse(Double.NaN),
        point.high().map(RunFolder::numberOf).orElse(Double.NaN),
        point.passed());
  }

  private static Sample.Point pointOf(Measurement.Coordinate coordinate) {
    return coordinate.value() instanceof Quantity number
        ? new Sample.Point(coordinate.name(), numberOf(number), "", number.unit().symbol())
        : new Sample.Point(coordinate.name(), Double.NaN, coordinate.value().toString(), "");
  }

  private static double numberOf(Value value) {
    return value instanceof Quantity number ? number.amount().doubleValue() : Double.NaN;
  }

  RecordedRun outline() {
    return new RecordedRun(
        folder,
        started,
        mode,
        unit,
        tests.stream()
            .map(test -> new RecordedRun.Outcome(test.name(), test.verdict, failedIn(test)))
            .toList());
  }

  private static Set<String> failedIn(Test test) {
    return test.samples.stream()
        .filter(sample -> !sample.passed())
        .map(Sample::name)
        .collect(Collectors.toUnmodifiableSet());
  }
}
