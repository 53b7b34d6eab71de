package org.canbench.lang.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.lang.ast.Element;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Port;
import org.canbench.lang.eval.Constants;

/** The inputs and outputs of a simulator. */
public final class Ports {
  private static final Memo<Port, List<String>> NAMES = new Memo<>(Ports::list, List.of());

  private Ports() {}

  /** As wires name them: "output", or "channel[0]" and the following. */
  public static List<String> namesOf(Port port) {
    return NAMES.get(port);
  }

  private static List<String> list(Port port) {
    return Constants.integer(port.getCount())
        .map(
            count ->
                IntStream.range(0, count).mapToObj(i -> port.getName() + "[" + i + "]").toList())
        .orElse(List.of(port.getName()));
  }

  /** The port in {@code output} or {@code channel[3]}. */
  public static Optional<Port> namedBy(Expression target) {
    return Syntax.named(target instanceof Element element ? element.getList() : target, Port.class);
  }
}
