package org.canbench.lang.parsing;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.Token;
import org.canbench.lang.parser.antlr.internal.InternalCanbenchLexer;
import org.eclipse.emf.ecore.EObject;

/** Bounds the depth of the syntax tree, since everything that reads it is recursive. */
public final class Nesting {
  private static final int LIMIT = 200;

  public static final String TOO_DEEP =
      "blocks, brackets and operators may nest " + LIMIT + " deep at most";

  private Nesting() {}

  /** Counts brackets before the parser recurses into them. */
  static void requireShallow(String text) throws IOException {
    InternalCanbenchLexer lexer = new InternalCanbenchLexer(new ANTLRStringStream(text));
    int depth = 0;
    for (Token token = lexer.nextToken(); token.getType() != Token.EOF; token = lexer.nextToken()) {
      depth +=
          switch (token.getText()) {
            case "(", "[", "{" -> 1;
            case ")", "]", "}" -> -1;
            default -> 0;
          };
      if (depth > LIMIT) {
        throw new IOException("line " + token.getLine() + ": " + TOO_DEEP);
      }
    }
  }

  public static Optional<EObject> firstTooDeep(EObject root) {
    List<EObject> level = List.of(root);
    for (int depth = 0; depth <= LIMIT && !level.isEmpty(); depth++) {
      level = level.stream().flatMap(node -> node.eContents().stream()).toList();
    }
    return level.stream().findFirst();
  }
}
