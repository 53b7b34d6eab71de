package org.canbench.simulation;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.transport.Frame;
import org.canbench.transport.TimeText;

/**
 * Something that goes wrong on purpose.
 *
 * @param node a name or node ID; empty for all
 * @param id the only identifier that it hits, sent or received; empty for all that the node sends
 * @param count how many frames or transfers it hits
 * @param every hits only each so-manieth of them
 */
public record Fault(
    Kind kind,
    Duration delay,
    int code,
    Optional<String> node,
    OptionalInt id,
    Duration at,
    Optional<Duration> lasting,
    long count,
    int every) {
  /** The ways to go wrong, each with the settings that it takes. */
  public enum Kind {
    SILENCE("for"),
    DELAY("for", "id", "count", "every"),
    LOSE("for", "id", "count", "every"),
    DOUBLE("for", "id", "count", "every"),
    ABORT("for", "count", "every"),
    EMCY,
    REBOOT,
    BUS_OFF("for"),
    TRIP("for"),
    STALL("for");

    private final List<String> settings;

    Kind(String... settings) {
      this.settings = Stream.concat(Stream.of("node", "at"), Stream.of(settings)).toList();
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * Reads {@code KIND[=VALUE] NAME=VALUE…}, and throws an IllegalArgumentException that says what
   * is wrong.
   */
  public static Fault parse(String text) {
    Deque<String> words =
        new ArrayDeque<>(
            List.of(text.strip().replaceAll("(?<=\\d) (?=(us|ms|s|min)\\b)", "").split("[\\s,]+")));
    String[] head = Objects.toString(words.poll(), "").split("=", 2);
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(known -> known.toString().equalsIgnoreCase(head[0]))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "'"
                            + head[0]
                            + "' is no fault; there are "
                            + list(List.of(Kind.values()))));
    Optional<String> value = head.length == 2 ? Optional.of(head[1]) : Optional.empty();
    if (value.isPresent()
        ? !Set.of(Kind.DELAY, Kind.ABORT, Kind.EMCY, Kind.TRIP).contains(kind)
        : kind == Kind.DELAY) {
      throw new IllegalArgumentException(
          kind + (value.isPresent() ? " takes no value" : " needs a time, as in delay=200ms"));
    }
    Map<String, String> settings = new HashMap<>();
    for (String word : words) {
      String[] parts = word.split("=", 2);
      if (parts.length < 2
          || !kind.settings.contains(parts[0])
          || settings.put(parts[0], parts[1]) != null) {
        throw new IllegalArgumentException(
            kind
                + " cannot take '"
                + word
                + "'; its settings are "
                + list(kind.settings)
                + ", each once as NAME=VALUE");
      }
    }
    Function<String, Optional<String>> setting = name -> Optional.ofNullable(settings.get(name));
    boolean once =
        kind != Kind.SILENCE
            && kind != Kind.DELAY
            && !settings.containsKey("for")
            && !settings.containsKey("every");
    return new Fault(
        kind,
        kind == Kind.DELAY ? TimeText.parse(value.orElseThrow()) : Duration.ZERO,
        switch (kind) {
          case ABORT -> value.map(code -> hex(code, 0xFFFFFFFFL)).orElse(AbortCode.GENERAL.code());
          case EMCY, TRIP -> value.map(code -> hex(code, 0xFFFF)).orElse(0x1000);
          default -> 0;
        },
        setting.apply("node"),
        setting.apply("id").stream().mapToInt(id -> hex(id, Frame.MAX_EXTENDED_ID)).findFirst(),
        setting.apply("at").map(TimeText::parse).orElse(Duration.ZERO),
        setting.apply("for").map(TimeText::parse),
        setting
            .apply("count")
            .map(count -> (long) positive(count))
            .orElse(once ? 1 : Long.MAX_VALUE),
        setting.apply("every").map(Fault::positive).orElse(1));
  }

  private static <T> String list(List<T> items) {
    return items.stream().map(String::valueOf).collect(Collectors.joining(", "));
  }

  private static int hex(String text, long highest) {
    String digits = text.replaceFirst("^0[xX]", "");
    if (!digits.matches("\\p{XDigit}{1,8}") || Long.parseLong(digits, 16) > highest) {
      throw new IllegalArgumentException(
          String.format("'%s' is no hexadecimal number up to 0x%X", text, highest));
    }
    return HexFormat.fromHexDigits(digits);
  }

  private static int positive(String text) {
    if (!text.matches("[1-9]\\d{0,8}")) {
      throw new IllegalArgumentException("'" + text + "' is no count of 1 or more");
    }
    return Integer.parseInt(text);
  }
}
