package org.canbench.runner;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.lang.ast.Choice;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Type;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Unit;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;

/** Reads the value that a user gave for a test parameter. */
public final class SettingText {
  private static final Pattern QUANTITY =
      Pattern.compile(
          "([-+]?)(0[xX][\\p{XDigit}_]+|0[bB][01_]+|[\\d_]*\\.?[\\d_]+(?:[eE][-+]?\\d+)?)\\s*(.*)");

  private SettingText() {}

  public static Value parse(String text, Type type) {
    String value = text.strip();
    if (type == Type.Simple.TEXT) {
      return new Value.Text(text);
    } else if (type == Type.Simple.BOOLEAN
        && (value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false"))) {
      return new Value.Flag(Boolean.parseBoolean(value));
    } else if (type == Type.Simple.BYTES
        && value.replace(" ", "").matches("(?:\\p{XDigit}{2})*+")) {
      return Value.Bytes.of(HexFormat.of().parseHex(value.replace(" ", "")));
    } else if (type instanceof Type.OfQuantity wanted) {
      return quantity(value, wanted);
    }
    Stream<Choice> choices =
        type instanceof Type.OfChoice wanted
            ? wanted.enumeration().getChoices().stream()
            : Stream.empty();
    return choices
        .filter(choice -> choice.getName().equals(value))
        .map(Value.Chosen::new)
        .findFirst()
        .orElseThrow(() -> new ValueException("expected " + type));
  }

  private static Value quantity(String text, Type.OfQuantity wanted) {
    Matcher parts = QUANTITY.matcher(text);
    if (!parts.matches() || parts.group(3).startsWith(",")) {
      throw new ValueException(
          ("expected " + wanted + ", such as 2.5 " + wanted.unit().symbol()).strip());
    }
    Unit unit = parts.group(3).isEmpty() ? Unit.NONE : Literals.unit(parts.group(3));
    if (unit.equals(Unit.NONE) && !wanted.unit().equals(Unit.NONE)) {
      throw new ValueException("add a unit, as in " + text + wanted.unit().symbol());
    }
    Quantity amount = new Quantity(Literals.number(parts.group(2)), unit).in(wanted.unit());
    return parts.group(1).equals("-") ? amount.negate() : amount;
  }
}
