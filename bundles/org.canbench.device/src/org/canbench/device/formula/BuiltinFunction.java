package org.canbench.device.formula;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;

/** The functions of the language. A user's own name hides one of these. */
public enum BuiltinFunction {
  ABS("abs", Shape.ONE_QUANTITY),
  ROUND("round", Shape.TO_A_STEP),
  FLOOR("floor", Shape.TO_A_STEP),
  CEIL("ceil", Shape.TO_A_STEP),
  MIN("min", Shape.TWO_ALIKE),
  MAX("max", Shape.TWO_ALIKE),
  MOD("mod", Shape.TWO_ALIKE),
  SUM("sum", Shape.LIST),
  MEAN("mean", Shape.LIST),
  RMS("rms", Shape.LIST),
  SQRT("sqrt", Shape.ONE_PLAIN),
  EXP("exp", Shape.ONE_PLAIN),
  LN("ln", Shape.ONE_PLAIN),
  LOG10("log10", Shape.ONE_PLAIN),
  SIN("sin", Shape.ONE_PLAIN),
  COS("cos", Shape.ONE_PLAIN),
  POW("pow", Shape.TWO_PLAIN),
  BIT_AND("bitAnd", Shape.TWO_PLAIN),
  BIT_OR("bitOr", Shape.TWO_PLAIN),
  BIT_XOR("bitXor", Shape.TWO_PLAIN),
  SHIFT_LEFT("shiftLeft", Shape.TWO_PLAIN),
  SHIFT_RIGHT("shiftRight", Shape.TWO_PLAIN),
  HEX("hex", Shape.ONE_PLAIN),
  VALID("valid", Shape.ANYTHING),
  BYTES("bytes", Shape.MANY_PLAIN),
  BYTE_AT("byteAt", Shape.BYTES_AND_PLAIN),
  SIZE("size", Shape.ONLY_BYTES),
  CHAR_AT("charAt", Shape.TEXT_AND_PLAIN),
  CURVE("curve", Shape.LIST_AND_TIMES),
  SAMPLES("samples", Shape.ONLY_CURVE),
  VALUE_AT("valueAt", Shape.CURVE_AND_TIME),
  SLICE("slice", Shape.CURVE_AND_TIMES),
  RISE_TIME("riseTime", Shape.CURVE_AND_LEVELS),
  OVERSHOOT("overshoot", Shape.CURVE_AND_LEVELS),
  SETTLING_TIME("settlingTime", Shape.CURVE_AND_LEVELS),
  /** The only one that depends on the run, so the runner computes it. */
  NOW("now", Shape.EMPTY);

  /** What a function takes. */
  public enum Shape {
    EMPTY,
    ANYTHING,
    LIST,
    ONE_QUANTITY,
    TO_A_STEP,
    TWO_ALIKE,
    ONE_PLAIN,
    TWO_PLAIN,
    MANY_PLAIN,
    ONLY_BYTES,
    BYTES_AND_PLAIN,
    TEXT_AND_PLAIN,
    LIST_AND_TIMES,
    ONLY_CURVE,
    CURVE_AND_TIME,
    CURVE_AND_TIMES,
    CURVE_AND_LEVELS;

    private boolean takes(int count) {
      return switch (this) {
        case EMPTY -> count == 0;
        case ANYTHING, LIST, ONE_QUANTITY, ONE_PLAIN, ONLY_BYTES, ONLY_CURVE -> count == 1;
        case TO_A_STEP -> count == 1 || count == 2;
        case TWO_ALIKE, TWO_PLAIN, BYTES_AND_PLAIN, TEXT_AND_PLAIN, CURVE_AND_TIME -> count == 2;
        case LIST_AND_TIMES -> count == 2 || count == 3;
        case CURVE_AND_TIMES, CURVE_AND_LEVELS -> count == 3;
        case MANY_PLAIN -> true;
      };
    }
  }

  private final String word;
  private final Shape shape;

  BuiltinFunction(String word, Shape shape) {
    this.word = word;
    this.shape = shape;
  }

  public Shape shape() {
    return shape;
  }

  public boolean takesList() {
    return shape == Shape.LIST || this == MIN || this == MAX || this == SIZE;
  }

  /** One invalid value makes the whole result invalid. */
  private Value ofList(List<Value> values, Runnable breathe) {
    if (this == SIZE) {
      return Quantity.of(values.size());
    }
    Optional<Value> invalid =
        Paced.stream(values, breathe).filter(Value.Invalid.class::isInstance).findFirst();
    if (values.isEmpty() || invalid.isPresent()) {
      return invalid.orElse(new Value.Invalid("the list is empty"));
    }
    Quantity first = values.get(0).quantity();
    Stream<BigDecimal> amounts =
        Paced.stream(values, breathe).map(value -> value.quantity().in(first.unit()).amount());
    BigDecimal count = BigDecimal.valueOf(values.size());
    return first.with(
        switch (this) {
          case MIN -> amounts.reduce(BigDecimal::min).orElseThrow();
          case MAX -> amounts.reduce(BigDecimal::max).orElseThrow();
          case RMS ->
              amounts
                  .map(amount -> amount.pow(2, Quantity.PRECISION))
                  .reduce(BigDecimal.ZERO, BigDecimal::add)
                  .divide(count, Quantity.PRECISION)
                  .sqrt(Quantity.PRECISION);
          default ->
              amounts
                  .reduce(BigDecimal.ZERO, BigDecimal::add)
                  .divide(this == MEAN ? count : BigDecimal.ONE, Quantity.PRECISION);
        });
  }

  Value apply(List<Value> arguments, Runnable breathe) {
    if (arguments.size() == 1 && arguments.get(0) instanceof Value.Items list && takesList()) {
      return ofList(list.values(), breathe);
    }
    if (arguments.size() == 1 && arguments.get(0) instanceof Curve curve && takesList()) {
      return ofList((this == MIN || this == MAX ? curve.thinned(3) : curve).samples(), breathe);
    }
    if (arguments.size() == 1 && arguments.get(0) instanceof Value.Invalid && takesList()) {
      return arguments.get(0);
    }
    if (!shape.takes(arguments.size())) {
      throw new ValueException("wrong number of arguments for " + word);
    }
    Optional<Value> invalid =
        arguments.stream().filter(Value.Invalid.class::isInstance).findFirst();
    if (this == VALID) {
      return new Value.Flag(invalid.isEmpty());
    }
    return invalid.orElseGet(
        () ->
            switch (shape) {
              case ONE_QUANTITY, ONE_PLAIN -> ofOne(arguments.get(0).quantity());
              case TWO_ALIKE, TWO_PLAIN ->
                  ofTwo(arguments.get(0).quantity(), arguments.get(1).quantity());
              case TO_A_STEP ->
                  toStep(
                      arguments.get(0).quantity(),
                      arguments.size() == 1
                          ? Quantity.of(1)
                          : stepOf(arguments.get(0).quantity(), arguments.get(1).quantity()));
              case TEXT_AND_PLAIN -> {
                int[] characters =
                    arguments.get(0).as(Value.Text.class, "a text").text().codePoints().toArray();
                yield new Value.Text(
                    Character.toString(
                        characters[
                            arguments
                                .get(1)
                                .quantity()
                                .toInt("the position", 0, characters.length - 1)]));
              }
              case LIST_AND_TIMES, ONLY_CURVE, CURVE_AND_TIME, CURVE_AND_TIMES, CURVE_AND_LEVELS ->
                  CurveFunctions.apply(this, arguments, breathe);
              default -> ofBytes(arguments);
            });
  }

  private static Quantity stepOf(Quantity x, Quantity step) {
    return step.unit().isLike(x.unit()) ? step : step.asStepOf(x.unit());
  }

  private Value toStep(Quantity x, Quantity step) {
    RoundingMode mode =
        this == ROUND
            ? RoundingMode.HALF_UP
            : this == FLOOR ? RoundingMode.FLOOR : RoundingMode.CEILING;
    return step.with(step.abs().amount().multiply(x.per(step.abs()).base().setScale(0, mode)))
        .in(x.unit());
  }

  private Value ofOne(Quantity x) {
    double real = x.base().doubleValue();
    return switch (this) {
      case ABS -> x.abs();

      case SQRT -> finite(StrictMath.sqrt(real));
      case EXP -> finite(StrictMath.exp(real));
      case LN -> finite(StrictMath.log(real));
      case LOG10 -> finite(StrictMath.log10(real));
      case SIN -> finite(StrictMath.sin(real));
      case COS -> finite(StrictMath.cos(real));
      default ->
          new Value.Text(
              (real < 0 ? "-0x" : "0x")
                  + x.toInteger().abs().toString(16).toUpperCase(Locale.ROOT));
    };
  }

  private Value ofTwo(Quantity x, Quantity y) {
    return switch (this) {
      case MIN -> x.compareTo(y) <= 0 ? x : y.in(x.unit());
      case MAX -> x.compareTo(y) >= 0 ? x : y.in(x.unit());
      case MOD -> remainder(x, y.in(x.unit()).amount());
      case POW -> power(x.base(), y.in(Unit.NONE));
      case BIT_AND -> whole(x.toInteger().and(y.toInteger()));
      case BIT_OR -> whole(x.toInteger().or(y.toInteger()));
      case BIT_XOR -> whole(x.toInteger().xor(y.toInteger()));
      case SHIFT_LEFT -> whole(x.toInteger().shiftLeft(y.toInt("a shift", 0, 64)));
      default -> whole(x.toInteger().shiftRight(y.toInt("a shift", 0, 64)));
    };
  }

  /** Exact however large the quotient is, and with the sign of the divisor. */
  private static Value remainder(Quantity x, BigDecimal divisor) {
    if (divisor.signum() == 0) {
      throw new ValueException("division by zero");
    }
    return x.with(
        x.amount().subtract(x.amount().divide(divisor, 0, RoundingMode.FLOOR).multiply(divisor)));
  }

  private Value ofBytes(List<Value> arguments) {
    if (this == BYTES) {
      byte[] bytes = new byte[arguments.size()];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) arguments.get(i).quantity().toInt("a byte", 0, 255);
      }
      return Value.Bytes.of(bytes);
    }
    byte[] bytes = arguments.get(0).as(Value.Bytes.class, "bytes").toArray();
    return Quantity.of(
        this == SIZE
            ? bytes.length
            : bytes[arguments.get(1).quantity().toInt("the position", 0, bytes.length - 1)] & 0xFF);
  }

  private Value power(BigDecimal base, Quantity exponent) {
    if (exponent.isWhole() && base.signum() != 0) {
      return Quantity.of(base.pow(exponent.toInt("an exponent", -1000, 1000), Quantity.PRECISION));
    }
    return finite(StrictMath.pow(base.doubleValue(), exponent.amount().doubleValue()));
  }

  private Value finite(double result) {
    if (!Double.isFinite(result)) {
      throw new ValueException(word + " has no finite result for this argument");
    }
    return Quantity.of(BigDecimal.valueOf(result));
  }

  private static Value whole(BigInteger number) {
    return Quantity.of(new BigDecimal(number));
  }

  @Override
  public String toString() {
    return word;
  }
}
