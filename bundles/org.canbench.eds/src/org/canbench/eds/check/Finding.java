package org.canbench.eds.check;

import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.model.od.DeviceFile;

/**
 * One fault of a device file.
 *
 * @param heading the section or entry at fault, as an EDS names it; empty for the text itself
 * @param key empty where no one key is at fault
 */
public record Finding(
    Rule rule,
    Problem.Severity severity,
    int line,
    String message,
    String heading,
    String key,
    Optional<Fix> fix) {
  /** A mechanical repair. It finds its place by name, so it works on any reading of the file. */
  public record Fix(String label, Consumer<DeviceFile> action) {}

  public static Finding inText(Rule rule, int line, String message) {
    return new Finding(rule, rule.severity(), line, message, "", "", Optional.empty());
  }

  Finding withFix(String label, Consumer<DeviceFile> action) {
    return new Finding(
        rule, severity, line, message, heading, key, Optional.of(new Fix(label, action)));
  }

  public Finding asWarning() {
    return new Finding(rule, Problem.Severity.WARNING, line, message, heading, key, fix);
  }

  public String text() {
    return message + " [" + rule + "]";
  }

  public Problem toProblem(String file) {
    return new Problem(new Location(file, line, 1), 0, severity, text());
  }
}
