package org.canbench.lang.validation;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.value.Units;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.AsOption;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Conversion;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Fail;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.ast.If;
import org.canbench.lang.ast.Import;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.SourceFile;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.ast.TypeName;
import org.canbench.lang.ast.While;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.TypeNames;
import org.canbench.lang.model.Types;
import org.canbench.model.Spelling;
import org.canbench.model.file.FileErrors;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.validation.Check;

/** Imports, and the declarations at the top of a file. */
public class FileRules extends Rules {
  @Check
  public void namesAreUnique(SourceFile file) {
    requireUniqueNames(Syntax.all(file.getDeclarations(), Named.class));
    requireUniqueNames(Syntax.all(file.getDeclarations(), DeviceDecl.class));
    Set<Boolean> fixtures = new HashSet<>();
    Syntax.all(file.getDeclarations(), Fixture.class).stream()
        .filter(fixture -> !fixtures.add(fixture.isBefore()))
        .forEach(
            fixture ->
                error(
                    "a file can have one " + (fixture.isBefore() ? "setup" : "teardown"), fixture));
    Set<String> titles = new HashSet<>();
    for (TestDecl test : Syntax.all(file.getDeclarations(), TestDecl.class)) {
      if (test.getTitle().isBlank() || !titles.add(test.getTitle())) {
        error(
            "each test of a file needs a title of its own",
            test,
            AstPackage.Literals.TEST_DECL__TITLE);
      }
    }
  }

  @Check
  public void importsAgree(SourceFile file) {
    if (file.getDeclarations().isEmpty()) {
      return;
    }
    EObject place = file.getDeclarations().get(0);
    List<BenchDecl> benches = Imports.visible(file, BenchDecl.class);
    if (benches.size() > 1) {
      errorAtName(
          "a file can use one bench, but this one sees "
              + benches.get(0).getName()
              + " and "
              + benches.get(1).getName(),
          place);
    }
    Map<String, Named> imported = new HashMap<>();
    for (Named named : Imports.visible(file, Named.class)) {
      Named first = imported.putIfAbsent(named.getName(), named);
      if (first != null && first.eContainer() != file && first.eContainer() != named.eContainer()) {
        warning(
            "two imported files declare '"
                + named.getName()
                + "'; the one at "
                + Syntax.locationOf(first)
                + " counts",
            place,
            null);
      }
    }
  }

  @Check
  public void importIsReadable(Import imported) {
    try {
      Imports.load(imported);
    } catch (IOException e) {
      error(
          "cannot import \"" + imported.getPath() + "\": " + FileErrors.reason(e),
          imported,
          AstPackage.Literals.IMPORT__PATH);
    }
  }

  @Check
  public void constantIsKnown(Constant constant) {
    attemptConstant(
        constant.getValue(),
        "a constant",
        () -> Constants.evaluator().evaluate(constant.getValue()));
  }

  @Check
  public void definitionDoesNotNeedItself(Named named) {
    if (!isDefinition(named)) {
      return;
    }
    Set<EObject> seen = new HashSet<>();
    Deque<EObject> open = new ArrayDeque<>(List.of(named));
    while (!open.isEmpty()) {
      open.pop()
          .eAllContents()
          .forEachRemaining(
              node ->
                  (node instanceof AsOption as
                          ? Syntax.<EObject>linked(as.getConversion())
                          : Syntax.named(node))
                      .filter(target -> isDefinition(target) && seen.add(target))
                      .ifPresent(open::push));
    }
    if (seen.contains(named)) {
      errorAtName("'" + named.getName() + "' is defined by way of itself", named);
    }
  }

  private static boolean isDefinition(EObject node) {
    return node instanceof Constant
        || node instanceof SignalDecl
        || node instanceof LayoutDecl
        || node instanceof Conversion;
  }

  @Check
  public void typeExists(TypeName name) {
    if (Types.of(name) == Type.Simple.UNKNOWN) {
      List<String> known = new ArrayList<>(TypeNames.WORDS);
      TypeNames.devicesAt(name).forEach(device -> known.add(device.getName()));
      known.addAll(Units.symbols());
      String hint = Spelling.hint(name.getText(), known);
      error(
          "unknown type '"
              + name.getText()
              + "'"
              + (hint.isEmpty()
                  ? "; use a unit such as V, a device, or number, boolean, text, bytes or node"
                  : hint),
          name);
    }
  }

  @Check
  public void parameterFitsItsType(Parameter parameter) {
    Type type = Types.of(parameter);
    if (expect(parameter.getSpan(), type, "the range of " + parameter.getName())
        && expect(parameter.getValue(), type, parameter.getName())) {
      Constants.of(parameter.getValue())
          .ifPresent(
              value ->
                  attempt(
                      parameter.getValue(), () -> Constants.evaluator().admit(parameter, value)));
    }
  }

  @Check
  public void testIsWellFormed(TestDecl test) {
    requireUniqueNames(test.getParameters());
    expect(test.getTimeout(), Type.TIME, "timeout");
  }

  @Check
  public void procedureReturns(Procedure procedure) {
    requireUniqueNames(procedure.getParameters());
    if (procedure.getResult() != null && !alwaysLeaves(procedure.getBody())) {
      errorAtName(
          procedure.getName()
              + " can reach its end without returning "
              + Types.of(procedure.getResult()),
          procedure);
    }
  }

  private static boolean alwaysLeaves(EObject node) {
    if (node instanceof Body body) {
      return body.getStatements().stream().anyMatch(FileRules::alwaysLeaves);
    } else if (node instanceof If choice) {
      return alwaysLeaves(choice.getThen()) && alwaysLeaves(choice.getOtherwise());
    } else if (node instanceof While loop) {
      return Constants.of(loop.getCondition()).equals(Optional.of(new Value.Flag(true)));
    }
    return node instanceof Return || node instanceof Fail;
  }
}
