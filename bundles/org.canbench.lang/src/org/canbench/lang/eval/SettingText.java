package org.canbench.lang.eval;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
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

  /** A node is given by its name on the bench. */
  public static Value parse(String text, Parameter parameter) {
    Type type = Types.of(parameter);
    if (type != Type.Simple.NODE && !(type instanceof Type.OfDevice)) {
      return parse(text, type);
    }
    List<NodeDecl> fitting =
        Imports.visible(parameter, BenchDecl.class).stream()
            .flatMap(bench -> Syntax.all(bench.getMembers(), NodeDecl.class).stream())
            .filter(node -> type.accepts(Types.of(node)))
            .toList();
    return fitting.stream()
        .filter(node -> node.getName().equals(text.strip()))
        .findFirst()
        .map(Value.Placed::new)
        .orElseThrow(
            () ->
                new ValueException(
                    "expected "
                        + type
                        + "; there are: "
                        + fitting.stream()
                            .map(NodeDecl::getName)
                            .collect(Collectors.joining(", "))));
  }

  public static Value parse(String text, Type type) {
    String value = text.strip();
    if (type instanceof Type.OfList) {
      return new Value.Items(
          Stream.of(value.replaceAll("^\\[|\\]$", "").split(","))
              .filter(item -> !item.isBlank())
              .map(item -> parse(item.strip(), type.element()))
              .toList());
    }
    if (type == Type.Simple.TEXT) {
      return new Value.Text(text);
    } else if (type == Type.Simple.BOOLEAN && value.matches("(?i)true|false|yes|no|y|n")) {
      return new Value.Flag(value.matches("(?i)[ty].*"));
    } else if (type == Type.Simple.BYTES
        && value.replace(" ", "").matches("(?:\\p{XDigit}{2})*+")) {
      return Value.Bytes.of(HexFormat.of().parseHex(value.replace(" ", "")));
    } else if (type instanceof Type.OfQuantity wanted) {
      return quantity(value, wanted);
    }
    Stream<ChoiceDecl> choices =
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
