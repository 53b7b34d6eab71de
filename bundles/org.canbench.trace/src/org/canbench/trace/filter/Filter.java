package org.canbench.trace.filter;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.device.value.Units;
import org.canbench.trace.decode.Meaning;

/**
 * Chooses frames, as in {@code node=5 sdo or id=180..1FF and speed>100rpm}. A faulty filter throws
 * an IllegalArgumentException when it is read; a unit that does not fit, when it meets the signal.
 */
public final class Filter {
  private static final int LONGEST = 2000;
  private static final int MOST_MEANINGS = 200_000;
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\G\\s*(?:(?<sign>[()]|&&|\\|\\||!(?!=))|(?<field>[^\\s()=<>!&|\"]++)\\s*(?<operator>[=!<>]=|[=<>])\\s*"
              + "(?:\"(?<quoted>[^\"]*)\"|(?<value>(?:[^\\s()&|,\"]|\\s*,\\s*)++(?:\\s(?<unit>[^\\s()&|=<>!]++)(?!\\s*[=<>!]))?))|\"(?<text>[^\"]*)\"|(?<word>[^\\s()=<>!&|\"]++))");

  /** A keyword or bracket, or else a term. */
  private record Token(String sign, Optional<Term> term) {}

  private final Doubts doubts = new Doubts();
  private final Deque<Token> tokens = new ArrayDeque<>();
  private final Term term;

  private Filter(String text, OptionalLong zero) {
    if (text.length() > LONGEST) {
      throw new IllegalArgumentException("a filter may have " + LONGEST + " characters at most");
    }
    scan(text.strip(), new Comparisons(doubts, zero));
    term = tokens.isEmpty() ? (meaning, start) -> FrameTest.ALWAYS : alternatives();
    if (!tokens.isEmpty()) {
      throw new IllegalArgumentException("'" + tokens.peek().sign + "' is out of place");
    }
  }

  /** An empty text passes all frames. */
  public static Filter parse(String text) {
    return new Filter(text, OptionalLong.empty());
  }

  /**
   * Its times count from so many nanoseconds after the first frame, whatever the trace calls that.
   */
  public static Filter parseRelative(String text, long zero) {
    return new Filter(text, OptionalLong.of(zero));
  }

  private void scan(String text, Comparisons comparisons) {
    for (int position = 0; position < text.length(); ) {
      Matcher match = TOKEN.matcher(text).region(position, text.length());
      if (!match.lookingAt()) {
        throw new IllegalArgumentException(
            "cannot read '" + text.substring(position).strip() + "'");
      }
      position = match.end();
      if (match.group("field") != null) {
        // The word after a value is its unit only if it is one.
        position =
            match.group("unit") == null || Units.parse(match.group("unit")).isPresent()
                ? position
                : match.start("unit");
        String value =
            match.group("quoted") != null
                ? match.group("quoted")
                : text.substring(match.start("value"), position);
        add(
            comparisons.of(
                match.group("field"), match.group("operator").replace("==", "="), value));
      } else if (match.group("text") != null) {
        add(Comparisons.text(match.group("text")));
      } else {
        addWord(match.group().strip(), comparisons);
      }
    }
  }

  private void addWord(String word, Comparisons comparisons) {
    String sign =
        Map.of("&&", "and", "||", "or", "!", "not")
            .getOrDefault(word, word.toLowerCase(Locale.ROOT));
    String[] parts = word.split(":", 2);
    if (Set.of("and", "or", "not", "(", ")").contains(sign)) {
      tokens.add(new Token(sign, Optional.empty()));
    } else if (parts.length == 2 && parts[0].matches("(?i)node|service|id|object|bus|time|frame")) {
      add(comparisons.of(parts[0], "=", parts[1]));
    } else {
      add(Comparisons.service(word).orElseGet(() -> comparisons.word(word)));
    }
  }

  private void add(Term found) {
    tokens.add(new Token("", Optional.of(found)));
  }

  private boolean take(String sign) {
    return !tokens.isEmpty() && tokens.peek().sign.equals(sign) && tokens.remove() != null;
  }

  private Term alternatives() {
    Term all = conjunction();
    while (take("or")) {
      all = all.or(conjunction());
    }
    return all;
  }

  private Term conjunction() {
    Term all = single();
    while (take("and")
        || !tokens.isEmpty() && Set.of("", "not", "(").contains(tokens.peek().sign)) {
      all = all.and(single());
    }
    return all;
  }

  private Term single() {
    if (take("not")) {
      return single().negated();
    }
    if (take("(")) {
      Term inner = alternatives();
      if (!take(")")) {
        throw new IllegalArgumentException("a ')' is missing");
      }
      return inner;
    }
    return Optional.ofNullable(tokens.poll())
        .flatMap(Token::term)
        .orElseThrow(() -> new IllegalArgumentException("a condition is missing, such as node=5"));
  }

  /** {@code start} is the time of the trace's first frame. */
  public FrameTest narrow(Meaning meaning, long start) {
    return term.narrow(meaning, start);
  }

  /** For one pass over a trace, from its first frame on. */
  public FrameTest forStream() {
    Map<Meaning, FrameTest> tests = new IdentityHashMap<>();
    long[] start = new long[1];
    return frame -> {
      start[0] = frame.number == 1 ? frame.nanos : start[0];
      FrameTest test = tests.get(frame.meaning);
      if (test == null) {
        if (tests.size() > MOST_MEANINGS) {
          tests.clear();
        }
        test = narrow(frame.meaning, start[0]);
        tests.put(frame.meaning, test);
      }
      return test.passes(frame);
    };
  }

  /** For after a pass: the names and words that no frame had, with what may have been meant. */
  public Optional<String> doubt() {
    return doubts.text();
  }
}
