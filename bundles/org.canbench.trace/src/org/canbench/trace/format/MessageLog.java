package org.canbench.trace.format;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.model.file.Location;
import org.canbench.trace.TextBuffer;
import org.canbench.transport.scpi.InstrumentMessage;

/**
 * The traffic of a run's instruments. A candump log has no place for it, so that of {@code
 * trace.log} is in {@code trace.scpi}, in lines such as {@code (0.101000) meter > *IDN?}.
 */
public final class MessageLog implements Closeable {
  private static final int LONGEST_LINE = 4096;
  private static final Pattern LINE =
      Pattern.compile("\uFEFF?\\s*\\((\\d{1,9})\\.(\\d{1,9})\\)\\s+(\\S+)\\s+([<>]) ?(\\P{Cc}*)");

  /** Takes one message. */
  @FunctionalInterface
  public interface Receiver {
    void accept(InstrumentMessage message) throws IOException;
  }

  /** It turns every kind of line end into LF. */
  private final LineNumberReader input;

  private final Damage damage;
  private Optional<InstrumentMessage> next = Optional.empty();
  private long lineNumber;
  private long count;

  private MessageLog(Reader input, String name) {
    this.input = new LineNumberReader(input);
    damage = new Damage(name, () -> count);
  }

  /** One without messages. */
  public static MessageLog none() {
    return new MessageLog(Reader.nullReader(), "");
  }

  /** The messages that belong to a trace. Most traces have none. */
  public static MessageLog beside(Path trace) throws IOException {
    Optional<Path> file = fileOf(trace).filter(Files::isRegularFile);
    if (file.isEmpty()) {
      return none();
    }
    return new MessageLog(
        new InputStreamReader(Files.newInputStream(file.get()), StandardCharsets.UTF_8),
        Location.nameOf(file.get()));
  }

  /** Only a candump log has such a file. */
  public static Optional<Path> fileOf(Path trace) {
    return Optional.ofNullable(trace.getFileName())
        .map(Path::toString)
        .filter(name -> name.endsWith(".log"))
        .map(name -> trace.resolveSibling(name.replaceFirst("log$", "scpi")));
  }

  /** With its end. */
  public static String lineOf(InstrumentMessage message) {
    return new TextBuffer()
        .add('(')
        .seconds(message.time().toNanos())
        .add(") ")
        .add(message.instrument())
        .add(message.sent() ? " > " : " < ")
        .add(message.text())
        .add('\n')
        .toString();
  }

  /** Passes on those before that time that are left. One of the same time is a frame's effect. */
  public void before(long nanos, Receiver receiver) throws IOException {
    if (lineNumber == 0) {
      advance();
    }
    while (next.isPresent() && next.get().time().toNanos() < nanos) {
      receiver.accept(next.get());
      advance();
    }
  }

  private void advance() throws IOException {
    next = Optional.empty();
    for (boolean more = true; more && next.isEmpty(); ) {
      StringBuilder line = new StringBuilder();
      int letter = input.read();
      for (; letter >= 0 && letter != '\n'; letter = input.read()) {
        if (line.length() < LONGEST_LINE) {
          line.append((char) letter);
        }
      }
      more = letter >= 0;
      lineNumber++;
      take(line.toString().stripTrailing());
    }
  }

  private void take(String line) {
    Matcher parts = LINE.matcher(line);
    if (parts.matches()) {
      long nanos = Long.parseLong((parts.group(2) + "00000000").substring(0, 9));
      next =
          Optional.of(
              new InstrumentMessage(
                  Duration.ofSeconds(Long.parseLong(parts.group(1)), nanos),
                  parts.group(3),
                  parts.group(4).equals(">"),
                  parts.group(5)));
      count++;
    } else if (!line.isBlank()) {
      damage.addLine(lineNumber, "no message of an instrument", () -> line);
    }
  }

  public Damage damage() {
    return damage;
  }

  @Override
  public void close() throws IOException {
    input.close();
  }
}
