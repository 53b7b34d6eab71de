package org.canbench.device.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;

/** A number with its unit. Decimal, so that limits and 64-bit integers are exact. */
public record Quantity(BigDecimal amount, Unit unit) implements Value, Comparable<Quantity> {
  public static final MathContext PRECISION = MathContext.DECIMAL128;

  private static final MathContext BRIEF = new MathContext(15);
  private static final MathContext SHOWN = new MathContext(6);
  private static final int LARGEST_EXPONENT = 400;
  private static final Duration LONGEST_TIME = Duration.ofDays(366);

  public Quantity {
    if (amount.signum() == 0) {
      amount = BigDecimal.ZERO;
    } else if (Math.abs(amount.precision() - amount.scale()) > LARGEST_EXPONENT) {
      throw new ValueException("numbers must lie between 1e-400 and 1e400 in size");
    }
  }

  public static Quantity of(long number) {
    return of(BigDecimal.valueOf(number));
  }

  public static Quantity of(BigDecimal number) {
    return new Quantity(number, Unit.NONE);
  }

  public static Quantity of(Duration time) {
    return new Quantity(BigDecimal.valueOf(time.toNanos(), 9), Units.SECOND);
  }

  /** The amount in the coherent unit: volts, seconds, hertz. */
  public BigDecimal base() {
    return amount.multiply(unit.factor(), PRECISION);
  }

  public Quantity in(Unit target) {
    if (!unit.isLike(target)) {
      throw new ValueException("expected " + Units.quantityOf(target) + ", but got " + this);
    }
    return unit.equals(target) ? this : fromBase(base(), target);
  }

  /** This step between two values, in their unit. Levels in dBm take steps in dB too. */
  public Quantity asStepOf(Unit target) {
    return new Quantity(in(unit.isLike(target) ? target : target.difference()).amount, target);
  }

  private static Quantity fromBase(BigDecimal base, Unit unit) {
    BigDecimal factor = unit.factor();
    return new Quantity(
        factor.unscaledValue().equals(BigInteger.ONE)
            ? base.scaleByPowerOfTen(factor.scale())
            : divide(base, factor),
        unit);
  }

  /** An exact quotient is slow at full precision, since its zeros are stripped one by one. */
  private static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
    BigDecimal brief = dividend.divide(divisor, BRIEF);
    return brief.precision() < BRIEF.getPrecision()
            && brief.multiply(divisor).compareTo(dividend) == 0
        ? brief
        : dividend.divide(divisor, PRECISION);
  }

  public Quantity with(BigDecimal otherAmount) {
    return new Quantity(otherAmount, unit);
  }

  public Quantity plus(Quantity other) {
    return with(
        amount.add(other.in(other.unit.isLike(unit) ? unit : unit.difference()).amount, PRECISION));
  }

  public Quantity minus(Quantity other) {
    return plus(other.negate());
  }

  public Quantity negate() {
    return with(amount.negate());
  }

  public Quantity abs() {
    return with(amount.abs());
  }

  public Quantity times(Quantity other) {
    return fromBase(base().multiply(other.base(), PRECISION), unit.times(other.unit));
  }

  public Quantity per(Quantity other) {
    if (other.amount.signum() == 0) {
      throw new ValueException("division by zero");
    }
    return fromBase(divide(base(), other.base()), unit.per(other.unit));
  }

  public boolean isWhole() {
    return amount.stripTrailingZeros().scale() <= 0;
  }

  public BigInteger toInteger() {
    Quantity plain = in(Unit.NONE);
    if (!plain.isWhole()) {
      throw new ValueException("expected a whole number, but got " + this);
    }
    return plain.amount.toBigInteger();
  }

  /** A whole number within bounds; {@code what} names it in the complaint. */
  public int toInt(String what, int minimum, int maximum) {
    BigInteger number = toInteger();
    if (number.bitLength() > 31 || number.intValue() < minimum || number.intValue() > maximum) {
      throw new ValueException(what + " must be " + minimum + " to " + maximum + ", not " + this);
    }
    return number.intValue();
  }

  public Duration toDuration() {
    BigDecimal seconds = in(Units.SECOND).amount;
    if (seconds.signum() < 0
        || seconds.compareTo(BigDecimal.valueOf(LONGEST_TIME.toSeconds())) > 0) {
      throw new ValueException("a time must lie between zero and a year, not " + this);
    }
    return Duration.ofNanos(
        seconds.scaleByPowerOfTen(9).setScale(0, RoundingMode.HALF_UP).longValue());
  }

  @Override
  public int compareTo(Quantity other) {
    return amount.compareTo(other.in(unit).amount);
  }

  /** Whole numbers in full, others to six digits. */
  public String amountText() {
    BigDecimal shown =
        amount.abs().compareTo(BigDecimal.valueOf(1_000_000)) >= 0
            ? amount.setScale(0, RoundingMode.HALF_UP)
            : amount.round(SHOWN);
    shown = shown.stripTrailingZeros();
    return shown.scale() > 15 || shown.scale() < -20 ? shown.toString() : shown.toPlainString();
  }

  /** With every digit, for when six do not show why a check failed. */
  public String exactText() {
    return (amount.stripTrailingZeros().toPlainString() + " " + unit.symbol()).strip();
  }

  @Override
  public String toString() {
    return unit.symbol().isEmpty() ? amountText() : amountText() + " " + unit.symbol();
  }
}
