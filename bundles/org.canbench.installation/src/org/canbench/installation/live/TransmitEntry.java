package org.canbench.installation.live;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.canbench.canopen.Sync;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.trace.format.TraceReader;
import org.canbench.transport.Frame;
import org.canbench.transport.TimeText;

/**
 * One line of a transmit list: a frame, and perhaps its period.
 *
 * @param place the name of a bus or of a node
 */
public record TransmitEntry(String place, Content content, Optional<Duration> period) {
  private static final Duration SHORTEST = Duration.ofMillis(1);
  private static final int LONGEST_LINE = 4000;
  private static final Pattern PERIOD = Pattern.compile("(?i)(.*) every ([^()]*)");
  private static final Pattern NAMED = Pattern.compile("([^ .(#]+)\\.([^ (]+) ?(?:\\((.*)\\))?");
  private static final Pattern ARGUMENT =
      Pattern.compile("\\G *+(\"[^\"]*+\"|[^=,\"]++) *+= *+(\"[^\"]*+\"|[^,\"]++) *+(?:,|$)");

  /** What is sent. */
  public sealed interface Content {}

  /** A frame as it is. */
  public record Raw(Frame frame) implements Content {}

  /** An RPDO or a described frame, with the text of each value by its name. */
  public record Named(String name, Map<String, String> values) implements Content {}

  public TransmitEntry {
    if (period.filter(time -> time.compareTo(SHORTEST) < 0).isPresent()) {
      throw new IllegalArgumentException("the shortest period is 1 ms");
    }
  }

  /** Throws an IllegalArgumentException that says what is wrong. */
  public static TransmitEntry parse(String line) {
    if (line.length() > LONGEST_LINE) {
      throw new IllegalArgumentException("an entry may have " + LONGEST_LINE + " characters");
    }
    Matcher timed = PERIOD.matcher(line.strip());
    Optional<Duration> period =
        timed.matches() ? Optional.of(TimeText.parse(timed.group(2))) : Optional.empty();
    String rest = (period.isPresent() ? timed.group(1) : line).strip();
    Matcher named = NAMED.matcher(rest);
    if (named.matches()) {
      return new TransmitEntry(
          named.group(1),
          new Named(named.group(2), valuesOf(Objects.toString(named.group(3), "").strip())),
          period);
    }
    String[] parts = rest.split(" ", 2);
    if (parts.length < 2 || parts[0].contains("#") || parts[0].contains(".")) {
      throw new IllegalArgumentException(
          "write an entry such as main 123#11 22, main SYNC every 10 ms or"
              + " drive.RPDO1(speed = 100 rpm)");
    }
    return new TransmitEntry(parts[0], new Raw(frameOf(parts[1])), period);
  }

  /** The notation of cansend, or the word SYNC. */
  public static Frame frameOf(String text) {
    return text.strip().equalsIgnoreCase("SYNC")
        ? Sync.DEFAULT_ID.frame()
        : TraceReader.parseFrame(text);
  }

  private static Map<String, String> valuesOf(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    Matcher argument = ARGUMENT.matcher(text);
    for (int end = 0; end < text.length(); end = argument.end()) {
      if (!argument.find()) {
        throw new IllegalArgumentException(
            "write '"
                + text.substring(end).strip()
                + "' as NAME = VALUE, with a point in numbers and commas between values");
      }
      if (values.put(unquoted(argument.group(1)), unquoted(argument.group(2))) != null) {
        throw new IllegalArgumentException(argument.group(1).strip() + " is given twice");
      }
    }
    return Collections.unmodifiableMap(values);
  }

  private static String unquoted(String text) {
    return text.strip().replaceAll("^\"|\"$", "");
  }

  /** Throws a ValueException if the bench has no such bus or node. */
  public Bus busOn(Bench bench) {
    return content instanceof Named
        ? Names.node(bench, place).bus()
        : Names.find(place, bench.buses(), Bus::name, "the bench has no bus");
  }

  /** Such as "main 123#1122" or "drive.RPDO1". */
  public String title() {
    return content instanceof Named named
        ? place + "." + named.name()
        : place + " " + frameText((Raw) content);
  }

  private static String frameText(Raw raw) {
    return raw.frame().equals(Sync.DEFAULT_ID.frame()) ? "SYNC" : raw.frame().toString();
  }

  /** Such as " every 100 ms", or nothing. */
  public String periodText() {
    return period
        .map(
            time ->
                " every "
                    + (time.toNanos() % 1_000_000_000 == 0
                        ? time.toSeconds() + " s"
                        : BigDecimal.valueOf(time.toNanos(), 6).stripTrailingZeros().toPlainString()
                            + " ms"))
        .orElse("");
  }

  /** The line that {@link #parse} reads. */
  @Override
  public String toString() {
    return title()
        + (content instanceof Named named
            ? named.values().entrySet().stream()
                .map(
                    value ->
                        quoted(value.getKey(), "[\\w:]+")
                            + " = "
                            + quoted(value.getValue(), "[^,()/]+"))
                .collect(Collectors.joining(", ", "(", ")"))
            : "")
        + periodText();
  }

  private static String quoted(String text, String plain) {
    return text.matches(plain) ? text : '"' + text + '"';
  }
}
