package org.canbench.trace.filter;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.Meaning;
import org.canbench.trace.decode.Reading;
import org.canbench.trace.decode.Service;
import org.canbench.trace.format.write.TraceWriter;

/** The terms of a filter that compare a field or a signal. */
final class Comparisons {
  private static final Pattern QUANTITY =
      Pattern.compile("([-+]?)(0[xX]\\p{XDigit}{1,16}|\\d*\\.?\\d+(?:[eE][-+]?\\d{1,2})?) ?(.*)");

  private static final ThreadLocal<TextBuffer> LINE = ThreadLocal.withInitial(TextBuffer::new);

  /** Both ends count. */
  private record Range(double low, double high) {
    boolean has(double value) {
      return value >= low && value <= high;
    }

    boolean isLarge() {
      return DoubleStream.of(low, high)
          .map(Math::abs)
          .anyMatch(end -> end >= Reading.LARGE && end < 1e30);
    }
  }

  private static final List<String> FIELDS =
      List.of(
          "node", "service", "id", "object", "time", "frame", "bus", "dir", "type", "length",
          "latency", "text");

  private final Doubts doubts;
  private final OptionalLong relativeZero;

  /** With a {@code relativeZero}, times count from that long after the first frame. */
  Comparisons(Doubts doubts, OptionalLong relativeZero) {
    this.doubts = doubts;
    this.relativeZero = relativeZero;
  }

  Term of(String field, String operator, String values) {
    if (operator.equals("!=")) {
      // A frame without the signal is neither equal nor unequal.
      Term unequal = of(field, "=", values).negated();
      return FIELDS.contains(field.toLowerCase(Locale.ROOT))
          ? unequal
          : unequal.and(of(field, ">=", "-9e99"));
    }
    return Stream.of(values.split(",", -1))
        .map(value -> one(field, operator, value.strip()))
        .reduce(Term::or)
        .orElseThrow();
  }

  private Term one(String field, String operator, String value) {
    String name = field.toLowerCase(Locale.ROOT);
    if (value.isEmpty()
        || !operator.equals("=")
            && Set.of("service", "bus", "dir", "type", "text", "object").contains(name)) {
      throw new IllegalArgumentException("write " + field + "=VALUE");
    }
    return switch (name) {
      case "service" ->
          service(value)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "there is no service '"
                              + value
                              + "'; there are: nmt, sync, time, emcy, pdo, sdo, heartbeat, lss,"
                              + " j1939, scpi, frame, error, unknown"));
      case "node" ->
          Character.isDigit(value.charAt(0))
              ? ofMeaning(
                  range(operator, value, text -> number(text, ""), 0),
                  meaning -> meaning.label().number() < 0 ? Double.NaN : meaning.label().number())
              : named("node", value, meaning -> meaning.label().name());
      case "id" ->
          ofMeaning(
              range(operator, value, Comparisons::hex, 0),
              meaning -> meaning.identifier().id() < 0 ? Double.NaN : meaning.identifier().id());
      case "bus" -> named("bus", value, meaning -> meaning.identifier().bus());
      case "object" -> object(value);
      case "text" -> text(value);
      case "dir" ->
          choice(field, value, Map.of("tx", frame -> frame.sent, "rx", frame -> !frame.sent));
      case "type" ->
          choice(
              field,
              value,
              Map.of(
                  "extended",
                  frame -> frame.extended,
                  "remote",
                  frame -> frame.kind == TraceFrame.Kind.REMOTE,
                  "fd",
                  frame -> frame.kind == TraceFrame.Kind.FD));
      case "frame" ->
          ofFrame(range(operator, value, text -> number(text, ""), 0), frame -> frame.number);
      case "length" ->
          ofFrame(range(operator, value, text -> number(text, ""), 0), frame -> frame.length);
      case "latency" ->
          ofFrame(
              range(operator, value, text -> number(text, "s"), 0),
              frame -> frame.latency < 0 ? Double.NaN : frame.latency / 1e9);
      case "time" -> time(range(operator, value, text -> number(text, "s"), 0));
      default -> signal(field, operator, value);
    };
  }

  static Optional<Term> service(String word) {
    return Stream.of(Service.values())
        .filter(
            service ->
                service.name().equalsIgnoreCase(word)
                    || !word.isEmpty() && service.toString().equalsIgnoreCase(word))
        .findFirst()
        .map(service -> Term.where(meaning -> meaning.service() == service));
  }

  private Term named(String field, String name, Function<Meaning, String> nameOf) {
    Doubts.Name wanted = doubts.add(name, "no frame has the " + field + " '" + name + "'", "");
    return Term.where(
        meaning -> {
          String own = nameOf.apply(meaning).replace(" ", "");
          return wanted.near(own).found(own.equalsIgnoreCase(name.replace(" ", "")));
        });
  }

  /** A word without quotes is searched as text, but may be a mistyped service or name. */
  Term word(String word) {
    Doubts.Name wanted =
        doubts.add(
            word,
            "'" + word + "' is no service, and was not found as text",
            "; a condition reads like node=5");
    Stream.of(Service.values())
        .forEach(service -> wanted.near(service.name().toLowerCase(Locale.ROOT)));
    FIELDS.forEach(wanted::near);
    Term search = text(word);
    return (meaning, start) -> {
      wanted.near(meaning.label().name());
      meaning.subjects().forEach(subject -> wanted.near(subject.name()));
      FrameTest test = search.narrow(meaning, start);
      return frame -> wanted.found(test.passes(frame));
    };
  }

  /** Searches the decoded line. */
  static Term text(String wanted) {
    String lower = wanted.toLowerCase(Locale.ROOT);
    byte[] encoded = lower.getBytes(StandardCharsets.UTF_8);
    boolean isAscii = encoded.length == lower.length();
    // Only such a text can begin within the frame's number or time.
    boolean needsTime = lower.matches("(?s)[-. 0-9].*");
    FrameTest test =
        frame -> {
          TextBuffer line = LINE.get();
          line.clear();
          if (needsTime) {
            frame.appendLine(line);
          } else {
            frame.appendAfterTime(line);
          }
          return isAscii
              ? line.contains(encoded)
              : line.toString().toLowerCase(Locale.ROOT).contains(lower);
        };
    return (meaning, start) -> test;
  }

  /** An index alone stands for all of its sub-indices. */
  private Term object(String value) {
    Optional<Address> address = Address.parse(value);
    boolean whole = !value.matches("(?i).*(:|sub).*");
    String lower = value.toLowerCase(Locale.ROOT);
    Doubts.Name wanted = doubts.add(value, "no frame has the object '" + value + "'", "");
    Predicate<Meaning.Subject> meant =
        subject ->
            address
                .map(
                    place ->
                        whole
                            ? place.index() == subject.address().index()
                            : place.equals(subject.address()))
                .orElseGet(() -> subject.name().toLowerCase(Locale.ROOT).contains(lower));
    return Term.where(
        meaning ->
            meaning.subjects().stream()
                .anyMatch(subject -> wanted.near(subject.name()).found(meant.test(subject))));
  }

  private static Term choice(String field, String value, Map<String, FrameTest> choices) {
    FrameTest test = choices.get(value.toLowerCase(Locale.ROOT));
    if (test == null) {
      throw new IllegalArgumentException(
          field + " is one of: " + String.join(", ", new TreeSet<>(choices.keySet())));
    }
    return (meaning, start) -> test;
  }

  private static Term ofMeaning(Range range, ToDoubleFunction<Meaning> value) {
    return Term.where(meaning -> range.has(value.applyAsDouble(meaning)));
  }

  private static Term ofFrame(Range range, ToDoubleFunction<DecodedFrame> value) {
    return (meaning, start) -> frame -> range.has(value.applyAsDouble(frame));
  }

  /**
   * Times are those of the trace. Where that has a wall clock, a small one counts from the first
   * frame.
   */
  private Term time(Range range) {
    boolean small =
        Math.abs(Double.isFinite(range.low) ? range.low : range.high) < TraceWriter.YEAR_2001 / 1e9;
    return (meaning, start) -> {
      long zero =
          small && (relativeZero.isPresent() || start >= TraceWriter.YEAR_2001)
              ? start + relativeZero.orElse(0)
              : 0;
      return frame -> range.has((frame.nanos - zero) / 1e9);
    };
  }

  private Term signal(String name, String operator, String value) {
    Doubts.Name wanted =
        doubts.add(
            name,
            "no frame has the signal " + name,
            "; the fields are " + String.join(", ", FIELDS));
    FIELDS.forEach(wanted::near);
    Function<Reading, FrameTest> comparison =
        operator.equals("=") && Character.isLetter(value.charAt(0))
            ? byName(wanted, name, value)
            : byNumber(operator, value);
    return (meaning, start) -> {
      FrameTest test = FrameTest.NEVER;
      for (Reading reading : meaning.readings()) {
        wanted.near(reading.name()).near(reading.name().substring(reading.name().indexOf('.') + 1));
        if (wanted.found(Reading.isCalled(reading.name(), name))) {
          test = test.or(comparison.apply(reading));
        }
      }
      return test;
    };
  }

  private static Function<Reading, FrameTest> byNumber(String operator, String value) {
    // Refuses what is no number at once, and not only when a frame has the signal.
    range(operator, value, text -> parts(text).groupCount(), 0);
    return reading -> {
      Range range = range(operator, value, text -> number(text, reading.unit()), 1e-7);
      return range.isLarge()
          ? exactly(reading, operator, value)
          : frame -> range.has(reading.value().applyAsDouble(frame));
    };
  }

  /** Spaces may be left out, since they would end the term. */
  private Function<Reading, FrameTest> byName(Doubts.Name owner, String signal, String value) {
    Doubts.Name wanted =
        doubts.add(value, signal + " has no value named '" + value + "'", "").of(owner);
    return reading -> {
      FrameTest test = FrameTest.NEVER;
      for (Reading.Choice choice : reading.choices()) {
        String name = choice.name().replace(" ", "");
        if (wanted.near(name).found(name.equalsIgnoreCase(value.replace(" ", "")))) {
          test = test.or(frame -> reading.value().applyAsDouble(frame) == choice.value());
        }
      }
      return test;
    };
  }

  /** For numbers such as 64-bit serial numbers, whose last digits a double lacks. */
  private static FrameTest exactly(Reading reading, String operator, String value) {
    String[] ends = value.split("\\.\\.", -1);
    BigDecimal low = decimal(ends[0].strip(), reading.unit());
    BigDecimal high = decimal(ends[ends.length - 1].strip(), reading.unit());
    return frame -> {
      if (!Double.isFinite(reading.value().applyAsDouble(frame))) {
        return false;
      }
      BigDecimal found = new BigDecimal(reading.textIn(frame));
      int order = found.compareTo(low) < 0 ? -1 : found.compareTo(high) > 0 ? 1 : 0;
      return operator.indexOf("<=>".charAt(order + 1)) >= 0;
    };
  }

  /** {@code slack} is the share by which binary fractions may miss the decimal that was typed. */
  private static Range range(
      String operator, String value, ToDoubleFunction<String> parser, double slack) {
    String[] ends = value.split("\\.\\.", -1);
    if (ends.length > (operator.equals("=") ? 2 : 1)) {
      throw new IllegalArgumentException("'" + value + "' is no value for " + operator);
    }
    double low = parser.applyAsDouble(ends[0].strip());
    double high = parser.applyAsDouble(ends[ends.length - 1].strip());
    double margin = Math.min(0.01, Math.abs(high) * slack);
    return switch (operator) {
      case "<" -> new Range(Double.NEGATIVE_INFINITY, Math.nextDown(low - margin));
      case "<=" -> new Range(Double.NEGATIVE_INFINITY, low + margin);
      case ">" -> new Range(Math.nextUp(low + margin), Double.POSITIVE_INFINITY);
      case ">=" -> new Range(low - margin, Double.POSITIVE_INFINITY);
      default -> new Range(low - margin, high + margin);
    };
  }

  private static double hex(String text) {
    if (!text.matches("(?i)(0x)?\\p{XDigit}{1,8}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is no identifier; write one in hexadecimal, such as 181");
    }
    return Long.parseLong(text.replaceFirst("(?i)0x", ""), 16);
  }

  private static Matcher parts(String text) {
    Matcher parts = QUANTITY.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("'" + text + "' is no number");
    }
    return parts;
  }

  private static double number(String text, String unit) {
    return decimal(text, unit).doubleValue();
  }

  /** A number without a unit is in the given one. */
  private static BigDecimal decimal(String text, String unit) {
    Matcher parts = parts(text);
    try {
      BigDecimal amount =
          NumberText.number(parts.group(2))
              .multiply(BigDecimal.valueOf(parts.group(1).equals("-") ? -1 : 1));
      return parts.group(3).isEmpty() || parts.group(3).equals(unit)
          ? amount
          : new Quantity(amount, NumberText.unit(parts.group(3)))
              .in(unit.isEmpty() ? Unit.NONE : NumberText.unit(unit))
              .amount();
    } catch (ValueException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }
}
