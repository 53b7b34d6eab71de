package org.canbench.report;

import static org.canbench.report.Wording.escape;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.installation.BusChoice;
import org.canbench.runner.result.RunResult;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;

/** The XML that CI servers read: a suite for each file, a case for each test. */
final class JUnitReport {
  private final StringBuilder xml =
      new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

  private final BusChoice buses;
  private final Optional<String> unit;

  private JUnitReport(BusChoice buses, Optional<String> unit) {
    this.unit = unit;
    this.buses = buses;
  }

  static String of(RunResult run, BusChoice buses) {
    JUnitReport report = new JUnitReport(buses, run.unit());
    report
        .xml
        .append("<testsuites name=\"Canbench (" + buses.mode() + ")\"")
        .append(totals(run))
        .append(">\n");
    run.tests().stream()
        .collect(
            Collectors.groupingBy(
                test -> test.test().file(), LinkedHashMap::new, Collectors.toList()))
        .forEach(report::suite);
    return report.xml.append("</testsuites>\n").toString();
  }

  private static String totals(RunResult run) {
    return String.format(
        Locale.ROOT,
        " tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\" time=\"%s\"",
        run.tests().size(),
        run.count(Verdict.FAILED),
        run.count(Verdict.ERROR) + run.count(Verdict.DEVICE_ERROR) + run.count(Verdict.INTERRUPTED),
        run.count(Verdict.SKIPPED) + run.count(Verdict.NOT_CHECKED),
        Wording.seconds(
            run.tests().stream().map(TestResult::duration).reduce(Duration.ZERO, Duration::plus)));
  }

  private void suite(String file, List<TestResult> tests) {
    xml.append("  <testsuite name=\"")
        .append(escape(file))
        .append('"')
        .append(totals(new RunResult(tests)))
        .append(">\n");
    xml.append("    <properties><property name=\"mode\" value=\"" + buses.mode() + "\"/>");
    unit.ifPresent(
        serial -> xml.append("<property name=\"unit\" value=\"" + escape(serial) + "\"/>"));
    xml.append("</properties>\n");
    tests.forEach(this::testCase);
    xml.append("  </testsuite>\n");
  }

  private void testCase(TestResult result) {
    String fileName = Path.of(result.test().file()).getFileName().toString();
    xml.append(
        String.format(
            "    <testcase name=\"%s\" classname=\"%s\" time=\"%s\">\n",
            escape(result.test().title()),
            escape(fileName.substring(0, fileName.lastIndexOf('.'))),
            Wording.seconds(result.duration())));
    if (result.verdict() == Verdict.NOT_CHECKED) {
      xml.append("      <skipped message=\"not checked: the test ran, but no check did\"/>\n");
    } else if (result.verdict() != Verdict.PASSED) {
      String element =
          result.verdict() == Verdict.FAILED
              ? "failure"
              : result.verdict() == Verdict.SKIPPED ? "skipped" : "error";
      List<String> reasons =
          Stream.concat(
                  result.unconfirmed().stream().map(SafeOutcome::toString),
                  result.ending().stream())
              .toList();
      Stream<String> details =
          Stream.concat(
              reasons.stream(),
              result.failedChecks().stream().map(check -> check.location() + ": " + check));
      xml.append(
          String.format(
              "      <%s message=\"%s\"%s>%s</%1$s>\n",
              element,
              escape(reasons.isEmpty() ? Wording.checks(result) : reasons.get(0)),
              element.equals("error") ? " type=\"" + result.verdict() + '"' : "",
              lines(details)));
    }
    Stream<String> output =
        Stream.of(
                Stream.of(buses.statement(), result.test().argumentText()),
                unit.map(Wording::unit).stream(),
                result.log().stream(),
                result.safeStates().stream().map(SafeOutcome::toString))
            .flatMap(Function.identity());
    xml.append("      <system-out>").append(lines(output)).append("</system-out>\n");
    if (!result.warnings().isEmpty()) {
      xml.append("      <system-err>")
          .append(lines(result.warnings().stream().map(TestResult.WARNING::concat)))
          .append("</system-err>\n");
    }
    xml.append("    </testcase>\n");
  }

  private static String lines(Stream<String> lines) {
    return lines
        .filter(line -> !line.isEmpty())
        .map(Wording::escape)
        .collect(Collectors.joining("\n"));
  }
}
