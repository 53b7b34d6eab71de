package org.canbench.cli.terminal;

import java.math.BigDecimal;
import java.util.Collection;

/** Named facts. Each is a line such as "vendor name: Acme", or with --json a field. */
public final class Summary {
  private final Terminal terminal;
  private final int column;

  /** The values begin in this column. */
  public Summary(Terminal terminal, int column) {
    this.terminal = terminal;
    this.column = column;
  }

  public void add(String name, String text) {
    terminal.report(json -> json.put(name, text));
    print(name, text);
  }

  public void add(String name, long number) {
    add(name, BigDecimal.valueOf(number));
  }

  public void add(String name, BigDecimal number) {
    terminal.report(json -> json.put(name, number));
    print(name, number.toPlainString());
  }

  public void add(String name, boolean flag) {
    terminal.report(json -> json.put(name, flag));
    print(name, Boolean.toString(flag));
  }

  public void add(String name, Collection<String> texts) {
    terminal.report(json -> json.texts(name, texts));
    print(name, String.join(", ", texts));
  }

  private void print(String name, String text) {
    if (terminal.wantsJson()) {
      return;
    }
    StringBuilder line = new StringBuilder();
    for (char letter : name.toCharArray()) {
      line.append(Character.isUpperCase(letter) ? " " : "").append(Character.toLowerCase(letter));
    }
    line.append(':');
    line.append(" ".repeat(Math.max(1, column - line.length()))).append(text);
    terminal.out().println(line.toString().strip());
  }
}
