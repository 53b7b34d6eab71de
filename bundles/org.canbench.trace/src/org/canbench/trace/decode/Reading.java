package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueType;
import org.canbench.trace.Identifier;

/**
 * A signal that a kind of frame can carry.
 *
 * @param value gives NaN for a frame that has no valid value
 * @param exact all digits of a valid value, where the double may lack some
 * @param choices the names that some values have
 */
public record Reading(
    String name,
    String unit,
    ToDoubleFunction<DecodedFrame> value,
    Function<DecodedFrame, Optional<BigDecimal>> exact,
    List<Choice> choices) {
  /** A value that has a name. */
  public record Choice(String name, double value) {}

  /** From here on, a double may not tell two values apart. */
  public static final double LARGE = 1e12;

  private static final MathContext SHOWN = new MathContext(13);

  Reading(String name, String unit, ToDoubleFunction<DecodedFrame> value) {
    this(name, unit, value, frame -> Optional.empty(), List.of());
  }

  /** For a frame that has a valid value. */
  public String textIn(DecodedFrame frame) {
    return exact
        .apply(frame)
        .map(Reading::textOf)
        .orElseGet(() -> textOf(value.applyAsDouble(frame)));
  }

  /** By its full name or without its device, in any letter case. */
  public static boolean isCalled(String name, String word) {
    return name.equalsIgnoreCase(word)
        || name.substring(name.indexOf('.') + 1).equalsIgnoreCase(word);
  }

  /** Without the noise of binary fractions. */
  public static String textOf(double number) {
    if (!Double.isFinite(number)) {
      return Double.toString(number);
    }
    if (number == (long) number) {
      return Long.toString((long) number);
    }
    // A REAL32 shows its own few digits. A short binary fraction, such as 1/256, is meant exactly.
    return textOf(
        number == (float) number && number * 256 % 1 != 0
            ? new BigDecimal(Float.toString((float) number))
            : BigDecimal.valueOf(number).round(SHOWN));
  }

  static String textOf(BigDecimal number) {
    BigDecimal shortest = number.stripTrailingZeros();
    return Math.abs(shortest.scale()) > 20 ? shortest.toString() : shortest.toPlainString();
  }

  /** A choice counts as its code, and a flag as 0 or 1. NaN for anything else but a number. */
  static double numberOf(Optional<Value> given, ValueType type) {
    Value value =
        given
            .map(found -> found instanceof Value.Chosen chosen ? chosen.code() : type.adopt(found))
            .orElse(null);
    if (value instanceof Value.Flag flag) {
      return flag.set() ? 1 : 0;
    }
    return value instanceof Quantity quantity ? quantity.amount().doubleValue() : Double.NaN;
  }

  static List<Choice> choicesOf(ValueType type) {
    if (type instanceof ValueType.Enumeration named) {
      return named.choices().stream()
          .map(choice -> new Choice(choice.name(), choice.code().amount().doubleValue()))
          .toList();
    }
    return type == ValueType.Simple.FLAG
        ? List.of(new Choice("false", 0), new Choice("true", 1))
        : List.of();
  }

  /** For a frame that nothing describes: its bytes, and its signed little-endian words. */
  static List<Reading> raw(Identifier identifier) {
    String prefix = "id" + identifier.idText() + ".";
    return Stream.concat(
            IntStream.range(0, 8)
                .mapToObj(
                    i ->
                        new Reading(
                            prefix + "byte" + i,
                            "",
                            frame -> frame.dataLength() > i ? frame.at(i) : Double.NaN)),
            IntStream.range(0, 4)
                .mapToObj(
                    i ->
                        new Reading(
                            prefix + "word" + i,
                            "",
                            frame ->
                                frame.dataLength() > 2 * i + 1
                                    ? (short) (frame.head() >> 16 * i)
                                    : Double.NaN)))
        .toList();
  }
}
