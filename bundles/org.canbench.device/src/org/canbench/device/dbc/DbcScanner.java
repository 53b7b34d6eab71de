package org.canbench.device.dbc;

import java.math.BigDecimal;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the tokens of a DBC file. Writers do not escape quotes, so a text ends by what follows. */
final class DbcScanner {
  /** Why a statement cannot be read. */
  static final class Fault extends Exception {
    private static final long serialVersionUID = 1L;

    Fault(String reason) {
      super(reason, null, false, false);
    }
  }

  private static final int LONGEST_TEXT = 1 << 16;
  private static final String KEYWORD =
      "(?:VERSION|(?:NS|BS|BU|BO|SG|EV|CM|BA|VAL|SIG|CAT|ENVVAR|SGTYPE)_(?:[A-Z_]*_)?)(?!\\w)";
  private static final String NEXT = "(?:\\z|\\x1A|//|" + KEYWORD + ")";
  private static final Pattern STATEMENT_LINE = Pattern.compile("\\n[ \\t]*+" + KEYWORD);
  private static final Pattern END = Pattern.compile("\\s*+;[\\s;]*+" + NEXT);
  private static final Pattern LINE_END =
      Pattern.compile("\\s*+;[ \\t]*+\\n|[ \\t]*+\\n\\s*+" + NEXT + "|\\s*+\\z");
  private static final Pattern AFTER_LABEL =
      Pattern.compile("\\s*+(?:[-+]?\\d[\\d.]*+\\s*+\"|;[ \\t]*+\\n|;?\\s*+" + NEXT + ")");
  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+]?(?:\\d{1,400}+\\.?\\d{0,400}+|\\.\\d{1,400}+)(?:[eE][-+]?\\d{1,3})?+(?!\\d)");

  private final String text;
  private int position;
  private int counted;
  private int line = 1;

  DbcScanner(String content) {
    text = content.replace("\r\n", "\n").replace('\r', '\n').replace('\u00A0', ' ');
  }

  /** Passes over white space and comments. Returns false at the end. */
  boolean hasMore() {
    while (position < text.length()) {
      if (text.startsWith("//", position)) {
        skipLine();
      } else if (text.charAt(position) <= ' ' || text.charAt(position) == '\uFEFF') {
        position++;
      } else {
        return true;
      }
    }
    return false;
  }

  int line() {
    for (; counted < position; counted++) {
      line += text.charAt(counted) == '\n' ? 1 : 0;
    }
    return line;
  }

  int position() {
    return position;
  }

  /** Goes to the end of the line on which a statement began, wherever reading it has led. */
  void abandon(int start) {
    position = start;
    skipLine();
  }

  void skipLine() {
    position = endOfLine();
  }

  private int endOfLine() {
    int end = text.indexOf('\n', position);
    return end < 0 ? text.length() : end;
  }

  boolean sees(char sign) {
    return hasMore() && text.charAt(position) == sign;
  }

  boolean takes(char sign) {
    boolean there = sees(sign);
    position += there ? 1 : 0;
    return there;
  }

  void expect(char sign) throws Fault {
    if (!takes(sign)) {
      throw new Fault("'" + sign + "' is missing");
    }
  }

  /** Empty if none comes next. */
  String word() {
    hasMore();
    int start = position;
    while (position < text.length()
        && text.charAt(position) > ' '
        && ":;,\"|@()[]".indexOf(text.charAt(position)) < 0) {
      position++;
    }
    return text.substring(start, position);
  }

  /** Empty if the line has no more. */
  String wordOnLine() {
    int start = position;
    int end = endOfLine();
    String word = word();
    if (position > end) {
      position = start;
      return "";
    }
    return word;
  }

  /** The list after NS_ looks like statements. */
  void skipSymbols() {
    takes(':');
    int start = position;
    while (!Set.of("", "BS_", "BU_", "BO_").contains(word())) {
      start = position;
    }
    position = start;
  }

  boolean seesNumber() {
    return hasMore() && follows(NUMBER, position);
  }

  BigDecimal number() throws Fault {
    hasMore();
    Matcher number = NUMBER.matcher(text).region(position, text.length());
    if (!number.lookingAt()) {
      throw new Fault("a number is missing");
    }
    position = number.end();
    return new BigDecimal(number.group());
  }

  long integer(String what, long lowest, long highest) throws Fault {
    BigDecimal number = number();
    if (number.stripTrailingZeros().scale() > 0
        || number.compareTo(BigDecimal.valueOf(lowest)) < 0
        || number.compareTo(BigDecimal.valueOf(highest)) > 0) {
      throw new Fault(what + " must be a whole number from " + lowest + " to " + highest);
    }
    return number.longValue();
  }

  private boolean follows(Pattern pattern, int from) {
    return pattern.matcher(text).region(from, text.length()).lookingAt();
  }

  /** A text that cannot hold a quote, such as the name of an attribute. */
  String name() throws Fault {
    expect('"');
    int end = quoteFrom(position);
    return closeAt(end > endOfLine() ? -1 : end);
  }

  /** The only text on the line of that place, after it. Empty if there is none. */
  String onlyTextAfter(int from) throws Fault {
    position = from;
    String rest = text.substring(from, endOfLine());
    if (!rest.contains("\"")) {
      return "";
    }
    position += rest.indexOf('"') + 1;
    int end = from + rest.lastIndexOf('"');
    return closeAt(end < position ? -1 : end);
  }

  /** One text of a value table. */
  String label() throws Fault {
    expect('"');
    int end = quoteFrom(position);
    while (end >= 0 && !follows(AFTER_LABEL, end + 1)) {
      end = quoteFrom(end + 1);
    }
    return closeAt(end >= 0 && statementBefore(end) ? -1 : end);
  }

  /** The text that ends a statement. It may span lines, and even quote other statements. */
  String lastText() throws Fault {
    expect('"');
    boolean paired = true;
    for (int end = quoteFrom(position); end >= 0; end = quoteFrom(end + 1)) {
      boolean escaped = text.charAt(end - 1) == '\\';
      if (escaped
          ? endsDespiteBackslash(end)
          : follows(END, end + 1) || paired && follows(LINE_END, end + 1)) {
        // After an odd number of quotes, this one may end a later statement.
        return closeAt(paired || !statementBefore(end) ? end : -1);
      }
      paired ^= !escaped;
    }
    return closeAt(-1);
  }

  /** A path may end in a backslash. Then the next bare quote opens a text, and ends none. */
  private boolean endsDespiteBackslash(int quote) {
    if (!follows(END, quote + 1)) {
      return false;
    }
    int next = quoteFrom(quote + 1);
    while (next >= 0 && text.charAt(next - 1) == '\\') {
      next = quoteFrom(next + 1);
    }
    return next < 0 || !follows(END, next + 1);
  }

  private int quoteFrom(int from) {
    for (int i = from; i < Math.min(text.length(), position + LONGEST_TEXT); i++) {
      if (text.charAt(i) == '"') {
        return i;
      }
    }
    return -1;
  }

  private boolean statementBefore(int end) {
    return STATEMENT_LINE.matcher(text).region(position, end).find();
  }

  private String closeAt(int end) throws Fault {
    if (end < 0) {
      throw new Fault("a text has no closing quote");
    }
    String content = text.substring(position, end);
    position = end + 1;
    return content.replace("\\\"", "\"");
  }
}
