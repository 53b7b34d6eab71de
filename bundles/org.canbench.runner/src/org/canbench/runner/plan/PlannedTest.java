package org.canbench.runner.plan;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.model.Syntax;
import org.canbench.model.file.Location;

/**
 * A test, or one case of its table, with the value of each of its parameters.
 *
 * @param caseName empty for a test without a table
 */
public record PlannedTest(
    String file,
    TestDecl declaration,
    String caseName,
    Map<Parameter, Value> arguments,
    Bench bench) {
  public String title() {
    return titleOf(declaration, caseName);
  }

  static String titleOf(TestDecl test, String caseName) {
    return test.getTitle() + (caseName.isEmpty() ? "" : " [" + caseName + "]");
  }

  public Location location() {
    return Syntax.locationOf(declaration);
  }

  /** The setup or the teardown of its file. */
  public Optional<Fixture> fixture(boolean before) {
    return Syntax.all(declaration.eContainer().eContents(), Fixture.class).stream()
        .filter(fixture -> fixture.isBefore() == before)
        .findFirst();
  }

  /** In the order of the parameters. */
  public Map<String, Value> argumentsByName() {
    Map<String, Value> named = new LinkedHashMap<>();
    declaration
        .getParameters()
        .forEach(parameter -> named.put(parameter.getName(), arguments.get(parameter)));
    return named;
  }

  /** Such as "dc = 48 V, amplitude = 5 V". */
  public String argumentText() {
    return declaration.getParameters().stream()
        .map(parameter -> parameter.getName() + " = " + arguments.get(parameter))
        .collect(Collectors.joining(", "));
  }
}
