package org.canbench.transport.scpi;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The syntax that SCPI's messages and answers share. */
public final class ScpiText {
  public static final int LONGEST_MESSAGE = 65_536;
  public static final Duration USUAL_TIMEOUT = Duration.ofSeconds(5);

  private static final int LONGEST_SHOWN = 200;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d{1,60}(?:\\.\\d{0,60})?|\\.\\d{1,60})(?:[eE][-+]?\\d{1,3})?");
  private static final Pattern RADIX =
      Pattern.compile("(?i)#(?:H(\\p{XDigit}{1,16})|Q([0-7]{1,22})|B([01]{1,64}))");

  private ScpiText() {}

  /** Throws an IllegalArgumentException for text that cannot go out as one message. */
  public static void requireMessage(String message) {
    if (message.isBlank()) {
      throw new IllegalArgumentException("a SCPI message cannot be empty");
    } else if (message.length() > LONGEST_MESSAGE) {
      throw new IllegalArgumentException("a SCPI message may have 65,536 characters at most");
    } else if (!message.chars().allMatch(letter -> letter >= ' ' && letter <= '~')) {
      throw new IllegalArgumentException(
          "a SCPI message is one line of plain ASCII, which '" + shown(message) + "' is not");
    }
  }

  /** The parts between the separators that stand outside of quotes, without blanks around them. */
  public static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    char quote = 0;
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (letter == quote) {
        quote = 0;
      } else if (quote == 0 && (letter == '"' || letter == '\'')) {
        quote = letter;
      } else if (quote == 0 && letter == separator) {
        parts.add(text.substring(start, i).strip());
        start = i + 1;
      }
    }
    parts.add(text.substring(start).strip());
    return parts;
  }

  /** The first word of each command and query in a message. */
  private static Stream<String> headers(String message) {
    return split(message, ';').stream()
        .filter(unit -> !unit.isEmpty())
        .map(unit -> unit.split("[\\s(]", 2)[0]);
  }

  public static List<String> queriesIn(String message) {
    return headers(message).filter(header -> header.contains("?")).toList();
  }

  /** Whether a part of it is no query, and so may change the instrument. */
  public static boolean commands(String message) {
    return headers(message).anyMatch(header -> !header.contains("?"));
  }

  /** Decimal, or after #H, #Q or #B. */
  public static Optional<BigDecimal> number(String text) {
    if (NUMBER.matcher(text).matches()) {
      return Optional.of(new BigDecimal(text));
    }
    Matcher radix = RADIX.matcher(text);
    return radix.matches()
        ? Optional.of(
            new BigDecimal(
                new BigInteger(
                    text.substring(2),
                    radix.group(1) != null ? 16 : radix.group(2) != null ? 8 : 2)))
        : Optional.empty();
  }

  public static Optional<Boolean> flag(String text) {
    return switch (number(text)
        .map(n -> n.stripTrailingZeros().toString())
        .orElse(text.toUpperCase(Locale.ROOT))) {
      case "1", "ON" -> Optional.of(true);
      case "0", "OFF" -> Optional.of(false);
      default -> Optional.empty();
    };
  }

  /** Whether a word is the long or the short form of a keyword that is written as in MEASure. */
  public static boolean isFormOf(String keyword, String word) {
    String brief = keyword.replaceAll("[a-z]", "");
    return word.equalsIgnoreCase(keyword)
        || Character.isUpperCase(keyword.charAt(0)) && word.equalsIgnoreCase(brief);
  }

  public static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  /** Takes the quotes off an answer that is one quoted text. Any other stays as it is. */
  public static String unquoted(String text) {
    if (text.length() < 2 || !text.startsWith("\"") || !text.endsWith("\"")) {
      return text;
    }
    String inner = text.substring(1, text.length() - 1);
    return inner.replace("\"\"", "").contains("\"") ? text : inner.replace("\"\"", "\"");
  }

  /** For traces and error messages: printable, and not too long. */
  public static String shown(String text) {
    StringBuilder shown = new StringBuilder();
    text.chars()
        .limit(LONGEST_SHOWN)
        .forEach(
            letter ->
                shown.append(
                    Character.isISOControl(letter)
                        ? String.format("\\x%02X", letter)
                        : Character.toString(letter)));
    return text.length() > LONGEST_SHOWN
        ? shown + "… (" + text.length() + " characters)"
        : shown.toString();
  }
}
