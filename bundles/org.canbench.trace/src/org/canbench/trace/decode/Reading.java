package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.trace.Identifier;

/**
 * A signal that a kind of frame can carry.
 *
 * @param value gives NaN for a frame that has no valid value
 */
public record Reading(String name, String unit, ToDoubleFunction<DecodedFrame> value) {
  private static final MathContext SHOWN = new MathContext(13);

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
    BigDecimal decimal =
        number == (float) number
            ? new BigDecimal(Float.toString((float) number))
            : BigDecimal.valueOf(number).round(SHOWN);
    return Math.abs(decimal.scale()) > 20
        ? decimal.toString()
        : decimal.stripTrailingZeros().toPlainString();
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
