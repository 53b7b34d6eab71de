package org.canbench.ui.trace;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.OptionalLong;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.filter.Filter;
import org.canbench.trace.format.write.TraceWriter;

/** How the table shows times. */
enum TimeMode {
  ABSOLUTE("Absolute time"),
  RELATIVE("Relative time"),
  DELTA("Delta time");

  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSS").withZone(ZoneOffset.UTC);

  private final String label;

  TimeMode(String label) {
    this.label = label;
  }

  /** {@code previous} is the time of the row before. */
  String textOf(long nanos, long previous, TraceContent content) {
    if (this == ABSOLUTE && hasClock(content)) {
      return CLOCK.format(Instant.EPOCH.plusNanos(content.origin() + nanos));
    }
    return new TextBuffer()
        .seconds(nanos - (this == DELTA ? previous : this == RELATIVE ? content.zero() : 0))
        .toString();
  }

  /** Its times are those on the screen. */
  Filter filterOf(String text, TraceContent content) {
    return this == ABSOLUTE
        ? Filter.parse(text)
        : Filter.parseRelative(text, content.zero() - content.store.startNanos());
  }

  static boolean hasClock(TraceContent content) {
    return content.origin() + content.store.startNanos() >= TraceWriter.YEAR_2001;
  }

  /** Takes a time of day, or seconds as the table shows them. Empty for other text. */
  OptionalLong parse(String text, TraceContent content) {
    String time = text.strip().replace(',', '.').replaceFirst(" ?s$", "");
    long start = content.store.startNanos();
    long day = Duration.ofDays(1).toNanos();
    if (time.matches("([01]?\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d{1,9})?)?")) {
      long wanted = LocalTime.parse(time.indexOf(':') == 1 ? "0" + time : time).toNanoOfDay();
      return OptionalLong.of(
          start + Math.floorMod(wanted - content.origin() - start + day / 24, day) - day / 24);
    }
    if (!time.matches("-?\\d{1,9}(\\.\\d{1,9})?")) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        new BigDecimal(time).movePointRight(9).longValue()
            + (this == ABSOLUTE && !hasClock(content) ? 0 : content.zero()));
  }

  @Override
  public String toString() {
    return label;
  }
}
