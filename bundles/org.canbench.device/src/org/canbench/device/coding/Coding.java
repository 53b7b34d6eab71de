package org.canbench.device.coding;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.formula.Word;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;

/**
 * How the raw number of a signal or field becomes a value, and back.
 *
 * @param type that of the value
 * @param isEnumerated whether the raw number, or what it decodes to, is the code of a choice
 * @param isFlag whether it is a single bit
 * @param hasUnit whether the description names the unit, so that a plain number takes it
 */
public record Coding(
    ValueType type,
    boolean isEnumerated,
    boolean isFlag,
    boolean hasUnit,
    Optional<Formula> scale,
    Optional<Formula> offset,
    Optional<Formula> decoding,
    Optional<Formula> encoding,
    List<Range> ranges,
    List<InvalidCodes> invalid) {
  /** Raw numbers that stand for no value. */
  public record InvalidCodes(Range codes, String reason) {}

  boolean isComputed() {
    return decoding.isPresent() || scale.isPresent() || offset.isPresent();
  }

  /** Whether a value can be turned back into a raw number. */
  public boolean isReversible() {
    return decoding.isEmpty() || encoding.isPresent();
  }

  public Stream<Formula> formulas() {
    return Stream.concat(
        Stream.of(scale, offset, decoding, encoding).flatMap(Optional::stream),
        Stream.concat(ranges.stream(), invalid.stream().map(InvalidCodes::codes))
            .flatMap(Range::formulas));
  }

  public Value decode(Value raw, ValueSource source) {
    if (!(raw instanceof Quantity number)) {
      return raw;
    }
    Optional<String> invalidity = invalidity(number, source);
    return invalidity.isPresent() ? new Value.Invalid(invalidity.get()) : valueOf(number, source);
  }

  /** Whether or not the number is an invalid code. */
  Value valueOf(Quantity number, ValueSource source) {
    if (isEnumerated && type instanceof ValueType.Enumeration enumeration) {
      Value code =
          decoding.isPresent() ? decoding.get().evaluate(source.with(Word.RAW, number)) : number;
      return code instanceof Quantity found ? enumeration.choiceOf(found) : code;
    }
    if (isFlag) {
      return new Value.Flag(number.amount().signum() != 0);
    }
    Value value =
        decoding.isPresent()
            ? decoding.get().evaluate(source.with(Word.RAW, number))
            : scaled(number, source);
    if (value instanceof Quantity quantity && type instanceof ValueType.Measured shown) {
      return quantity.unit().equals(Unit.NONE)
          ? new Quantity(quantity.amount(), shown.unit())
          : quantity.in(shown.unit());
    }
    return value;
  }

  private Quantity scaled(Quantity raw, ValueSource source) {
    if (!isComputed()) {
      return raw;
    }
    Quantity factor = factor(source);
    Quantity product = factor.with(factor.amount().multiply(raw.amount(), Quantity.PRECISION));
    return offset.isPresent() ? product.plus(offset.get().quantity(source)) : product;
  }

  /** Without a scale, one raw step is one of the offset's unit. */
  private Quantity factor(ValueSource source) {
    return scale.isPresent()
        ? scale.get().quantity(source)
        : offset.orElseThrow().quantity(source).with(BigDecimal.ONE);
  }

  /**
   * Checks the range, and gives the raw value.
   *
   * @param whole whether the raw value is an integer; a scaled one is rounded to the nearest step
   */
  Value encode(String name, Value value, boolean whole, ValueSource source) {
    if (value instanceof Value.Invalid) {
      throw new ValueException("cannot write " + name + ": the value is " + value);
    }
    if (value instanceof Value.Chosen chosen) {
      return chosen.code();
    }
    if (isFlag) {
      return Quantity.of(value.isTrue() ? 1 : 0);
    }
    Range.require(name, value, ranges, source);
    if (!(type.adopt(value) instanceof Quantity quantity)
        || encoding.isEmpty() && !hasUnit && !isComputed()) {
      return encoding.isPresent() ? encoded(value, source) : value;
    }
    Quantity raw = encoding.isPresent() ? encoded(quantity, source) : unscaled(quantity, source);
    return whole && isComputed() ? nearestStep(name, raw, source) : raw;
  }

  /** Rounding must not carry a value out of its range. */
  private Quantity nearestStep(String name, Quantity exact, ValueSource source) {
    for (RoundingMode mode :
        List.of(RoundingMode.HALF_UP, RoundingMode.FLOOR, RoundingMode.CEILING)) {
      Quantity raw = exact.with(exact.amount().setScale(0, mode));
      if (ranges.isEmpty() || !(decode(raw, source) instanceof Quantity value)) {
        return raw;
      }
      Quantity rounded = value.with(value.amount().round(MathContext.DECIMAL64));
      if (ranges.stream().anyMatch(range -> range.contains(rounded, source))) {
        return raw;
      }
    }
    throw new ValueException("no raw step near this value lies within the range of " + name);
  }

  /** Why a raw number is no value, if it is none. */
  Optional<String> invalidity(Value raw, ValueSource source) {
    for (InvalidCodes line : invalid) {
      if (raw instanceof Quantity number && line.codes.contains(number, source)) {
        return Optional.of(line.reason);
      }
    }
    return Optional.empty();
  }

  /** The raw numbers that the description names: invalid codes and choices. */
  Stream<Value> codes() {
    return Stream.concat(
        invalid.stream()
            .flatMap(line -> line.codes.formulas())
            .flatMap(
                bound ->
                    NotKnownException.attempt(() -> bound.evaluate(ValueSource.NONE)).stream()),
        isEnumerated && type instanceof ValueType.Enumeration enumeration
            ? enumeration.choices().stream().map(Value.Chosen::code)
            : Stream.empty());
  }

  private Quantity encoded(Value value, ValueSource source) {
    return encoding.orElseThrow().quantity(source.with(Word.VALUE, value)).in(Unit.NONE);
  }

  private Quantity unscaled(Quantity value, ValueSource source) {
    if (!isComputed()) {
      return Quantity.of(value.amount());
    }
    Quantity factor = factor(source);
    Quantity total = factor.unit().equals(Unit.NONE) ? Quantity.of(value.amount()) : value;
    return offset
        .map(formula -> total.minus(formula.quantity(source)))
        .orElse(total)
        .per(factor)
        .in(Unit.NONE);
  }
}
