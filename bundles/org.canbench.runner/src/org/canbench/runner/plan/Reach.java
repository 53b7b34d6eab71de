package org.canbench.runner.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.model.Syntax;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;

/** The code that a test can come to: its own, its fixtures', and what these call or name. */
final class Reach {
  private final PlannedTest test;
  private final List<Expression> expressions = new ArrayList<>();

  Reach(PlannedTest test) {
    this.test = test;
    List<EObject> reached = new ArrayList<>(List.of(test.declaration()));
    Stream.of(true, false).forEach(before -> test.fixture(before).ifPresent(reached::add));
    for (int i = 0; i < reached.size(); i++) {
      for (Expression expression :
          EcoreUtil2.getAllContentsOfType(reached.get(i), Expression.class)) {
        expressions.add(expression);
        Syntax.named(expression)
            .filter(named -> named instanceof Procedure || named instanceof Constant)
            .filter(named -> !reached.contains(named))
            .ifPresent(reached::add);
      }
    }
  }

  List<Call> calls() {
    return Syntax.all(expressions, Call.class);
  }

  /** Those that it names, those on a bus that it names, and those that hear their broadcasts. */
  Set<Node> nodes() {
    Bench bench = test.bench();
    Set<String> names = new HashSet<>();
    test.arguments().values().stream()
        .flatMap(
            value -> value instanceof Value.Items list ? list.values().stream() : Stream.of(value))
        .filter(Value.Placed.class::isInstance)
        .forEach(node -> names.add(node.toString()));
    Set<String> buses = new HashSet<>();
    for (Expression expression : expressions) {
      Syntax.named(expression, NodeDecl.class).ifPresent(node -> names.add(node.getName()));
      Syntax.named(expression, BusDecl.class).ifPresent(bus -> buses.add(bus.getName()));
    }
    List<Node> named =
        bench.devices().stream()
            .filter(node -> names.contains(node.name()) || buses.contains(node.bus().name()))
            .toList();
    return bench.devices().stream()
        .filter(node -> named.stream().anyMatch(other -> other == node || hears(node, other)))
        .collect(Collectors.toSet());
  }

  private static boolean hears(Node node, Node addressed) {
    return node.bus().equals(addressed.bus())
        && addressed.description().values(FrameLayout.class).stream()
            .filter(FrameLayout::isOutgoing)
            .map(layout -> layout.frame(new byte[0], addressed.words()))
            .anyMatch(frame -> node.describes(frame.id(), frame.isExtended()));
  }
}
