package org.canbench.eds;

import java.util.ArrayList;
import java.util.List;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;

/** Collects what is wrong with one file. */
final class Findings {
  private final String file;
  private final List<Problem> problems = new ArrayList<>();

  Findings(String file) {
    this.file = file;
  }

  void error(int line, String message) {
    add(line, Problem.Severity.ERROR, message);
  }

  void warning(int line, String message) {
    add(line, Problem.Severity.WARNING, message);
  }

  private void add(int line, Problem.Severity severity, String message) {
    problems.add(new Problem(new Location(file, line, 1), 0, severity, message));
  }

  List<Problem> problems() {
    return problems.stream().sorted(Problem.IN_READING_ORDER).toList();
  }
}
