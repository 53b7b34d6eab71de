package org.canbench.lang.eval;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;

/** Reads the value that a user gave for a test parameter. */
public final class SettingText {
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
        .map(Formulas::valueOf)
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
    if (type.valueType() == ValueType.Simple.OTHER) {
      throw new ValueException("expected " + type);
    }
    return type.valueType().parse(text);
  }
}
