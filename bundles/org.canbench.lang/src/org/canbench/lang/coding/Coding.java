package org.canbench.lang.coding;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.lang.ast.AsOption;
import org.canbench.lang.ast.BitsOption;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.Conversion;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DecodeOption;
import org.canbench.lang.ast.EncodeOption;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.Format;
import org.canbench.lang.ast.InvalidOption;
import org.canbench.lang.ast.OffsetOption;
import org.canbench.lang.ast.Option;
import org.canbench.lang.ast.RangeOption;
import org.canbench.lang.ast.ScaleOption;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Span;
import org.canbench.lang.ast.UnitOption;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.eval.Spans;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Type.Simple;
import org.canbench.lang.model.Types;
import org.canbench.lang.model.Word;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Unit;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.DataType;

/** The options of a signal or field, with those of its format: raw number to value, and back. */
public final class Coding {

  private final Converted owner;
  private final List<Option> options;

  private Coding(Converted owner) {
    this.owner = owner;
    options = new ArrayList<>(owner.getOptions());
    if (!(owner instanceof Format) && conversion().orElse(null) instanceof Format format) {
      options.addAll(format.getOptions());
    }
  }

  public static Coding of(Converted owner) {
    return new Coding(owner);
  }

  public <T extends Option> Optional<T> option(Class<T> kind) {
    for (Option option : options) {
      if (kind.isInstance(option)) {
        return Optional.of(kind.cast(option));
      }
    }
    return Optional.empty();
  }

  public boolean has(Class<? extends Option> kind) {
    return option(kind).isPresent();
  }

  private Optional<Conversion> conversion() {
    return option(AsOption.class).flatMap(option -> Syntax.linked(option.getConversion()));
  }

  private Optional<EnumDecl> enumeration() {
    return conversion().filter(EnumDecl.class::isInstance).map(EnumDecl.class::cast);
  }

  public boolean isFlag() {
    return option(BitsOption.class).filter(bits -> bits.getLast() == null).isPresent();
  }

  public boolean isComputed() {
    return has(DecodeOption.class) || has(ScaleOption.class) || has(OffsetOption.class);
  }

  /** Whether a value can be turned back into a raw number. */
  public boolean isReversible() {
    return !has(DecodeOption.class) || has(EncodeOption.class);
  }

  /** The type before any option applies. */
  public Type rawType() {
    if (owner instanceof SignalDecl signal) {
      return Types.of(signal.getSource());
    }
    return owner instanceof FieldDecl field
        ? Storage.named(field.getStorage())
            .map(storage -> Types.ofData(storage.type()))
            .orElse(Simple.UNKNOWN)
        : Type.PLAIN;
  }

  /** The type after formula or scale, but before {@code in}. */
  public Type computedType() {
    return option(DecodeOption.class)
        .map(DecodeOption::getFormula)
        .or(() -> option(ScaleOption.class).map(ScaleOption::getFactor))
        .or(() -> option(OffsetOption.class).map(OffsetOption::getOffset))
        .map(Types::of)
        .orElseGet(this::rawType);
  }

  public Type type() {
    if (has(AsOption.class) && conversion().isEmpty()) {
      return Simple.UNKNOWN;
    }
    return enumeration()
        .<Type>map(Type.OfChoice::new)
        .or(
            () ->
                option(UnitOption.class)
                    .map(option -> Types.ofUnit(Objects.requireNonNullElse(option.getUnit(), ""))))
        .orElseGet(() -> isFlag() ? Simple.BOOLEAN : computedType());
  }

  /** Empty where the whole number counts. Only a field's bits can be signed. */
  Optional<BitRange> bits(DataType storedAs) {
    return option(BitsOption.class)
        .map(
            bits -> {
              if (!storedAs.isInteger()) {
                throw new ValueException(storedAs + " has no bits to pick");
              }
              int first = Literals.quantity(bits.getFirst()).toInt("a bit", 0, storedAs.bits() - 1);
              int last =
                  isFlag()
                      ? first
                      : Literals.quantity(bits.getLast())
                          .toInt("the last bit", first, storedAs.bits() - 1);
              return new BitRange(
                  first,
                  last - first + 1,
                  !isFlag()
                      && owner instanceof FieldDecl
                      && storedAs.kind() == DataType.Kind.SIGNED);
            });
  }

  public Value decode(Value raw, Evaluator evaluator) {
    if (!(raw instanceof Quantity number)) {
      return raw;
    }
    Optional<String> invalidity = invalidity(number, evaluator);
    if (invalidity.isPresent()) {
      return new Value.Invalid(invalidity.get());
    }
    Optional<EnumDecl> enumeration = enumeration();
    if (enumeration.isPresent()) {
      return enumeration.get().getChoices().stream()
          .filter(choice -> evaluator.evaluate(choice.getCode()).sameAs(number))
          .findFirst()
          .<Value>map(Value.Chosen::new)
          .orElseGet(() -> new Value.Invalid(number + " is no " + enumeration.get().getName()));
    }
    if (isFlag()) {
      return new Value.Flag(number.amount().signum() != 0);
    }
    Value value =
        option(DecodeOption.class)
            .map(option -> evaluator.with(Word.RAW, number).evaluate(option.getFormula()))
            .orElseGet(() -> scaled(number, evaluator));
    if (value instanceof Quantity quantity && type() instanceof Type.OfQuantity shown) {
      return quantity.unit().equals(Unit.NONE)
          ? new Quantity(quantity.amount(), shown.unit())
          : quantity.in(shown.unit());
    }
    return value;
  }

  private Quantity scaled(Quantity raw, Evaluator evaluator) {
    if (!isComputed()) {
      return raw;
    }
    Quantity factor = factor(evaluator);
    Quantity product = factor.with(factor.amount().multiply(raw.amount(), Quantity.PRECISION));
    return option(OffsetOption.class)
        .map(option -> product.plus(evaluator.quantity(option.getOffset())))
        .orElse(product);
  }

  /** Without {@code scale}, one raw step is one of the offset's unit. */
  private Quantity factor(Evaluator evaluator) {
    return option(ScaleOption.class)
        .map(option -> evaluator.quantity(option.getFactor()))
        .orElseGet(
            () ->
                evaluator
                    .quantity(option(OffsetOption.class).orElseThrow().getOffset())
                    .with(BigDecimal.ONE));
  }

  /**
   * Checks the range, and gives the raw value.
   *
   * @param whole whether the raw value is an integer; a scaled one is rounded to the nearest step
   */
  public Value encode(String name, Value value, boolean whole, Evaluator evaluator) {
    if (value instanceof Value.Invalid) {
      throw new ValueException("cannot write " + name + ": the value is " + value);
    }
    if (value instanceof Value.Chosen chosen) {
      return evaluator.evaluate(chosen.choice().getCode());
    }
    if (isFlag()) {
      return Quantity.of(value.isTrue() ? 1 : 0);
    }
    Spans.require(name, value, ranges(), evaluator);
    if (!(type().adopt(value) instanceof Quantity quantity)
        || !has(EncodeOption.class) && !has(UnitOption.class) && !isComputed()) {
      return has(EncodeOption.class) ? formula(value, evaluator) : value;
    }
    Quantity raw =
        has(EncodeOption.class) ? formula(quantity, evaluator) : unscaled(quantity, evaluator);
    return whole && isComputed() ? nearestStep(name, raw, evaluator) : raw;
  }

  /** Rounding must not carry a value out of its range. */
  private Quantity nearestStep(String name, Quantity exact, Evaluator evaluator) {
    return Stream.of(RoundingMode.HALF_UP, RoundingMode.FLOOR, RoundingMode.CEILING)
        .map(mode -> exact.with(exact.amount().setScale(0, mode)))
        .filter(
            raw ->
                !has(RangeOption.class)
                    || !(decode(raw, evaluator) instanceof Quantity value)
                    || ranges().stream()
                        .anyMatch(
                            span ->
                                Spans.contains(
                                    span,
                                    value.with(value.amount().round(MathContext.DECIMAL64)),
                                    evaluator)))
        .findFirst()
        .orElseThrow(
            () ->
                new ValueException("no raw step near this value lies within the range of " + name));
  }

  private List<Span> ranges() {
    return option(RangeOption.class).<List<Span>>map(RangeOption::getSpans).orElse(List.of());
  }

  private List<InvalidOption> invalidCodes() {
    return Syntax.all(options, InvalidOption.class);
  }

  /** Why a raw number is no value, if it is none. */
  Optional<String> invalidity(Value raw, Evaluator evaluator) {
    return invalidCodes().stream()
        .filter(
            invalid ->
                raw instanceof Quantity number
                    && Spans.contains(invalid.getCodes(), number, evaluator))
        .map(InvalidOption::getReason)
        .findFirst();
  }

  /** Refuses bits, and invalid codes or choices, that the type cannot carry. */
  public void requireFits(Storage storage) {
    bits(storage.type());
    Stream<Expression> codes =
        Stream.concat(
            invalidCodes().stream()
                .flatMap(
                    invalid ->
                        Stream.of(invalid.getCodes().getLow(), invalid.getCodes().getHigh())),
            enumeration().stream()
                .flatMap(found -> found.getChoices().stream())
                .map(ChoiceDecl::getCode));
    codes
        .flatMap(code -> Constants.of(code).stream())
        .forEach(code -> new Slot(storage, this).writeRaw(code, () -> new byte[storage.size()]));
  }

  private Quantity formula(Value value, Evaluator evaluator) {
    return evaluator
        .with(Word.VALUE, value)
        .quantity(option(EncodeOption.class).orElseThrow().getFormula())
        .in(Unit.NONE);
  }

  private Quantity unscaled(Quantity value, Evaluator evaluator) {
    if (!isComputed()) {
      return Quantity.of(value.amount());
    }
    Quantity factor = factor(evaluator);
    Quantity total = factor.unit().equals(Unit.NONE) ? Quantity.of(value.amount()) : value;
    return option(OffsetOption.class)
        .map(option -> total.minus(evaluator.quantity(option.getOffset())))
        .orElse(total)
        .per(factor)
        .in(Unit.NONE);
  }
}
