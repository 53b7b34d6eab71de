package org.canbench.device.value;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The kinds of value that a device holds, and that a user can type. */
public sealed interface ValueType {
  /** Reads what a user typed. */
  Value parse(String text);

  /** Kinds without further detail. */
  enum Simple implements ValueType {
    FLAG("true or false"),
    TEXT("a text"),
    BYTES("bytes"),
    /** Such as a list that a signal computes. It cannot be typed. */
    OTHER("a value");

    private final String words;

    Simple(String words) {
      this.words = words;
    }

    @Override
    public Value parse(String text) {
      String word = text.strip();
      if (this == TEXT) {
        return new Value.Text(text);
      } else if (this == FLAG && word.matches("(?i)true|false|yes|no|y|n")) {
        return new Value.Flag(word.matches("(?i)[ty].*"));
      } else if (this == BYTES && word.replace(" ", "").matches("(?:\\p{XDigit}{2})*+")) {
        return Value.Bytes.of(HexFormat.of().parseHex(word.replace(" ", "")));
      }
      throw new ValueException("expected " + this);
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** A number in a unit, which may be none. */
  record Measured(Unit unit) implements ValueType {
    private static final Pattern QUANTITY =
        Pattern.compile(
            "([-+]?)(0[xX][\\p{XDigit}_]+|0[bB][01_]+|[\\d_]*\\.?[\\d_]+(?:[eE][-+]?\\d+)?)\\s*(.*)");

    @Override
    public Value parse(String text) {
      Matcher parts = QUANTITY.matcher(text.strip());
      if (!parts.matches() || parts.group(3).startsWith(",")) {
        throw new ValueException(("expected " + this + ", such as 2.5 " + unit.symbol()).strip());
      }
      Unit given = parts.group(3).isEmpty() ? Unit.NONE : NumberText.unit(parts.group(3));
      if (given.equals(Unit.NONE) && !unit.equals(Unit.NONE)) {
        throw new ValueException("add a unit, as in " + text.strip() + unit.symbol());
      }
      Quantity amount = new Quantity(NumberText.number(parts.group(2)), given).in(unit);
      return parts.group(1).equals("-") ? amount.negate() : amount;
    }

    @Override
    public String toString() {
      return Units.quantityOf(unit);
    }
  }

  /** Names for codes. */
  record Enumeration(String name, List<Value.Chosen> choices) implements ValueType {
    @Override
    public Value parse(String text) {
      return choices.stream()
          .filter(choice -> choice.name().equals(text.strip()))
          .findFirst()
          .orElseThrow(() -> new ValueException("expected " + this));
    }

    public Value choiceOf(Quantity code) {
      for (Value.Chosen choice : choices) {
        if (choice.code().sameAs(code)) {
          return choice;
        }
      }
      return new Value.Invalid(code + " is no " + name);
    }

    @Override
    public String toString() {
      return choices.stream()
          .map(Value.Chosen::name)
          .collect(Collectors.joining(", ", "a choice of " + name + " (", ")"));
    }
  }

  /** A number comes out in this type's unit, and any other value as it is. */
  default Value adopt(Value value) {
    return this instanceof Measured wanted && value instanceof Quantity given
        ? given.in(wanted.unit())
        : value;
  }
}
