package org.canbench.lang.ide;

import java.util.List;
import java.util.Optional;
import org.canbench.lang.ast.BenchMember;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.Declaration;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.Fixture;
import org.canbench.lang.ast.Safe;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.model.Regions;
import org.canbench.lang.model.Syntax;
import org.eclipse.emf.ecore.EObject;

/** A line of the outline, with the stretch of text that it stands for. */
public record Symbol(String name, String detail, Regions.Region region, List<Symbol> children) {
  static List<Symbol> within(EObject parent) {
    return parent.eContents().stream()
        .filter(
            child ->
                child instanceof Declaration
                    || child instanceof DeviceMember
                    || child instanceof BenchMember
                    || child instanceof FieldDecl
                    || child instanceof ChoiceDecl)
        .flatMap(
            child ->
                nameOf(child).stream()
                    .map(
                        name ->
                            new Symbol(
                                name,
                                child instanceof TestDecl
                                    ? "test"
                                    : Syntax.nameOf(child).isEmpty()
                                        ? ""
                                        : Explanations.kindOf(child),
                                Regions.of(child),
                                within(child))))
        .toList();
  }

  private static Optional<String> nameOf(EObject element) {
    String name =
        element instanceof TestDecl test
            ? test.getTitle()
            : element instanceof Fixture fixture
                ? fixture.isBefore() ? "setup" : "teardown"
                : element instanceof Safe
                    ? "safe"
                    : element instanceof Simulator ? "simulator" : Syntax.nameOf(element);
    return Optional.ofNullable(name).filter(text -> !text.isBlank());
  }

  public boolean isTest() {
    return detail.equals("test");
  }
}
