package org.canbench.transport.scpi;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An entry of an instrument's error queue. The code zero says that the queue is empty. */
public record ScpiError(int code, String text) {
  public static final ScpiError NONE = new ScpiError(0, "No error");

  /** Some instruments repeat the query's header first, and some leave out comma or quotes. */
  private static final Pattern FORM =
      Pattern.compile("(?:[:A-Za-z]+\\s+)?([-+]?\\d{1,9})(?:\\s*[\\s,]\\s*(.*))?");

  public static Optional<ScpiError> parse(String answer) {
    Matcher parts = FORM.matcher(answer);
    if (!parts.matches()) {
      return Optional.of(NONE).filter(any -> answer.matches("(?i)\"?no errors?\\.?\"?"));
    }
    return Optional.of(
        new ScpiError(
            Integer.parseInt(parts.group(1)),
            ScpiText.unquoted(Objects.toString(parts.group(2), ""))));
  }

  /** Whether it only says that an answer was not read, as after a query that was given up. */
  public boolean isAboutUnreadAnswer() {
    return code <= -400 && code > -500;
  }

  @Override
  public String toString() {
    return code + "," + ScpiText.quoted(ScpiText.shown(text));
  }
}
