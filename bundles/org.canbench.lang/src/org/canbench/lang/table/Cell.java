package org.canbench.lang.table;

import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;

/** A cell of a table, without quotes and the space around it. */
public record Cell(String text, Location location) {
  public boolean isEmpty() {
    return text.isEmpty();
  }

  /** With the spaces, signs and wide letters of other locales replaced by plain ones. */
  public String plain() {
    StringBuilder plain = new StringBuilder();
    for (char c : text.toCharArray()) {
      plain.append(c >= '\uFF01' && c <= '\uFF5E' ? (char) (c - '\uFF01' + '!') : c);
    }
    return plain
        .toString()
        .replaceAll("\\h", " ")
        .replace('\u2212', '-')
        .replace('\u2019', '\'')
        .replace("\u2103", "°C");
  }

  public Problem problem(Problem.Severity severity, String message) {
    return new Problem(location, 0, severity, message);
  }
}
