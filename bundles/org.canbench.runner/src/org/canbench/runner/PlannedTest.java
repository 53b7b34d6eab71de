package org.canbench.runner;

import java.util.Map;
import java.util.stream.Collectors;
import org.canbench.bench.Bench;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.value.Value;

/** A test with the value of each of its parameters. */
public record PlannedTest(
    String file, TestDecl declaration, Map<Parameter, Value> arguments, Bench bench) {
  public String title() {
    return declaration.getTitle();
  }

  /** Such as "dc = 48 V, amplitude = 5 V". */
  public String argumentText() {
    return declaration.getParameters().stream()
        .map(parameter -> parameter.getName() + " = " + arguments.get(parameter))
        .collect(Collectors.joining(", "));
  }
}
