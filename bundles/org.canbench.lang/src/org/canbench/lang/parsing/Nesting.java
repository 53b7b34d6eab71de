package org.canbench.lang.parsing;

import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EObject;

/** Bounds the depth of the syntax tree, since everything that reads it is recursive. */
public final class Nesting {
  private static final int LIMIT = 200;

  public static final String TOO_DEEP =
      "blocks, brackets and operators may nest " + LIMIT + " deep at most";

  private Nesting() {}

  public static Optional<EObject> firstTooDeep(EObject root) {
    List<EObject> level = List.of(root);
    for (int depth = 0; depth <= LIMIT && !level.isEmpty(); depth++) {
      level = level.stream().flatMap(node -> node.eContents().stream()).toList();
    }
    return level.stream().findFirst();
  }
}
