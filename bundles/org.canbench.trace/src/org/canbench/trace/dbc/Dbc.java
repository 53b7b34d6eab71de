package org.canbench.trace.dbc;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;
import org.canbench.model.file.TextFile;
import org.canbench.transport.Frame;

/** The messages of DBC files. Attributes and comments are passed over. */
public final class Dbc {
  public static final Dbc EMPTY = new Dbc();

  private static final int MOST_MEGABYTES = 64;
  private static final String REAL = " *([-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d{1,3})?) *";
  private static final Pattern MESSAGE =
      Pattern.compile("BO_ (\\d{1,10}) ([^ :]++) ?: ?\\d++ ?([^ ]*+).*");
  private static final Pattern SIGNAL =
      Pattern.compile(
          "SG_ ([^ :]++) ?(?:m(\\d{1,18}))?([Mm])? ?: ?(\\d{1,3}) ?\\| ?(\\d{1,3}) ?@ ?([01])"
              + " ?([-+]) ?\\("
              + REAL
              + ","
              + REAL
              + "\\) ?(?:\\[[^\\]]*+\\])? ?(?:\"([^\"]*+)\")?.*");
  private static final Pattern ABOUT_SIGNAL =
      Pattern.compile("(VAL_|SIG_VALTYPE_|SG_MUL_VAL_) (\\d{1,10}) ([^ :]++)(.*)");
  private static final Pattern LABEL = Pattern.compile("(?<![-\\d])(-?\\d{1,18}) ?\"([^\"]*+)\"");
  private static final Pattern RANGE = Pattern.compile("[ ,](\\d{1,18}) ?- ?(\\d{1,18})");

  private final Map<Integer, DbcMessage> messages = new HashMap<>();
  private DbcMessage current;

  private Dbc() {}

  /**
   * A line that cannot be read is a warning. Where two files have a message, the later one counts.
   */
  public static Dbc read(List<Path> files, Consumer<String> warnings) throws IOException {
    Dbc database = new Dbc();
    for (Path file : files) {
      try (InputStream input = Files.newInputStream(file)) {
        database.add(
            TextFile.decode(TextFile.readAtMost(input, MOST_MEGABYTES)).text(),
            Location.nameOf(file),
            warnings);
      } catch (IOException e) {
        throw new IOException(Location.nameOf(file) + ": error: " + FileErrors.reason(e), e);
      }
    }
    return database;
  }

  private void add(String text, String file, Consumer<String> warnings) throws IOException {
    current = null;
    boolean known = false;
    boolean quoted = false;
    int number = 0;
    StringBuilder statement = new StringBuilder();
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      String clean = line.replace("\\\"", "'").replaceAll("[\\s\\p{Cc}]+", " ").strip();
      // A comment or a list of labels may go on over several lines. An unclosed quote must not
      // swallow the messages.
      if (!quoted || MESSAGE.matcher(clean).matches()) {
        statement.setLength(0);
        quoted = false;
      }
      statement.append(' ').append(clean);
      quoted ^=
          !clean.startsWith("SG_ ")
              && clean.chars().filter(character -> character == '"').count() % 2 == 1;
      known |= clean.matches("(VERSION|BO_|BU_)\\b.*");
      if (!quoted && !read(statement.substring(1))) {
        warnings.accept(
            file
                + ":"
                + number
                + ": warning: skipped, this is no valid "
                + (clean.startsWith("BO_") ? "message" : "signal of a message"));
      }
    }
    if (!known) {
      throw new IOException("this is no DBC file");
    }
  }

  private boolean read(String line) {
    if (line.startsWith("BO_ ")) {
      Matcher message = MESSAGE.matcher(line);
      current =
          message.matches()
              ? new DbcMessage(message.group(2), message.group(3).replace("Vector__XXX", ""))
              : null;
      if (current != null) {
        messages.put(keyOf(message.group(1)), current);
      }
      return current != null;
    }
    if (line.startsWith("SG_ ")) {
      Matcher signal = SIGNAL.matcher(line);
      return current != null && signal.matches() && addSignal(signal);
    }
    Matcher about = ABOUT_SIGNAL.matcher(line);
    if (about.matches() && messages.containsKey(keyOf(about.group(2)))) {
      DbcMessage message = messages.get(keyOf(about.group(2)));
      Optional.ofNullable(message.signals.get(about.group(3)))
          .ifPresent(signal -> refine(message, signal, about.group(1), about.group(4)));
    }
    return true;
  }

  /** Bit 31 marks an extended identifier, but some files leave it out. */
  private static int keyOf(String id) {
    int bits = (int) Long.parseLong(id);
    return bits > Frame.MAX_STANDARD_ID ? bits | Integer.MIN_VALUE : bits;
  }

  private boolean addSignal(Matcher parts) {
    String name = parts.group(1);
    int bits = Integer.parseInt(parts.group(5));
    if (bits < 1 || bits > Long.SIZE) {
      return false;
    }
    current.signals.put(
        name,
        new DbcSignal(
            name,
            Integer.parseInt(parts.group(4)),
            bits,
            parts.group(6).equals("0"),
            parts.group(7).equals("-") ? DbcSignal.Encoding.SIGNED : DbcSignal.Encoding.UNSIGNED,
            Double.parseDouble(parts.group(8)),
            Double.parseDouble(parts.group(9)),
            Objects.requireNonNullElse(parts.group(10), ""),
            new HashMap<>()));
    if (parts.group(2) != null) {
      long value = Long.parseLong(parts.group(2));
      current.conditions.put(name, List.of(new DbcMessage.Condition("", value, value)));
    } else if (parts.group(3) != null) {
      current.multiplexer = name;
    }
    return true;
  }

  private static void refine(DbcMessage message, DbcSignal signal, String keyword, String rest) {
    if (keyword.equals("VAL_")) {
      LABEL
          .matcher(rest)
          .results()
          .forEach(label -> signal.labels().put(Long.parseLong(label.group(1)), label.group(2)));
    } else if (keyword.equals("SG_MUL_VAL_")) {
      String multiplexer = rest.strip().split(" ")[0];
      List<DbcMessage.Condition> ranges =
          RANGE
              .matcher(rest)
              .results()
              .map(
                  range ->
                      new DbcMessage.Condition(
                          multiplexer,
                          Long.parseLong(range.group(1)),
                          Long.parseLong(range.group(2))))
              .toList();
      if (!ranges.isEmpty()) {
        message.conditions.put(signal.name(), ranges);
      }
    } else if (rest.matches("[ :]*[12] ?;?")) {
      message.signals.put(signal.name(), signal.asReal());
    }
  }

  public Optional<DbcMessage> message(int id, boolean extended) {
    return Optional.ofNullable(messages.get(extended ? id | Integer.MIN_VALUE : id));
  }
}
