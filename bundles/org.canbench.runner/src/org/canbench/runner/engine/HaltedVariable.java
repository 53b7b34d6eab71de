package org.canbench.runner.engine;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Step;
import org.canbench.lang.eval.SettingText;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;

/** A variable of a halted run, or a part of a list or frame, with its value as the user sees it. */
public final class HaltedVariable {
  private static final int MOST_PARTS = 1000;

  private record Home(Activation activation, Named declaration) {}

  private final String name;
  private final Optional<Home> home;
  private volatile Value value;

  private HaltedVariable(String name, Value value, Optional<Home> home) {
    this.name = name;
    this.value = value;
    this.home = home;
  }

  static List<HaltedVariable> allAt(Execution.Open open) {
    return open.activation().visibleAt(open.statement()).entrySet().stream()
        .map(
            known ->
                new HaltedVariable(
                    known.getKey().getName(),
                    known.getValue(),
                    Optional.of(new Home(open.activation(), known.getKey()))
                        .filter(home -> canBeTyped(home.declaration))))
        .toList();
  }

  /**
   * A sweep's variable labels its results, and another node would be one that the run has not
   * claimed.
   */
  private static boolean canBeTyped(Named variable) {
    Type type = Types.of(variable);
    return !(variable instanceof Step)
        && (type instanceof Type.OfList ? type.element() : type).valueType()
            != ValueType.Simple.OTHER;
  }

  public String name() {
    return name;
  }

  public String value() {
    return value.toString();
  }

  public List<HaltedVariable> parts() {
    Stream<HaltedVariable> parts = Stream.empty();
    if (value instanceof Value.Items list) {
      parts =
          IntStream.range(0, list.values().size())
              .mapToObj(i -> part("[" + i + "]", list.values().get(i)));
    } else if (value instanceof Value.Fields fields) {
      parts =
          IntStream.range(0, fields.names().size())
              .mapToObj(i -> part(fields.names().get(i), fields.values().get(i)));
    }
    return parts.limit(MOST_PARTS).toList();
  }

  private static HaltedVariable part(String name, Value value) {
    return new HaltedVariable(name, value, Optional.empty());
  }

  public boolean isChangeable() {
    return home.isPresent();
  }

  /** The text must have the variable's kind of unit, and lie in a parameter's range. */
  Value set(String text) {
    Home place = home.orElseThrow(() -> new ValueException(name + " cannot be changed"));
    Value typed = SettingText.parse(text, Types.of(place.declaration));
    if (place.declaration instanceof Parameter parameter) {
      typed = place.activation.evaluator().admit(parameter, typed);
    }
    place.activation.bind(place.declaration, typed);
    value = typed;
    return typed;
  }
}
