package org.canbench.lang.ide;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.Token;
import org.canbench.lang.parser.antlr.internal.InternalCanbenchLexer;

/**
 * Indents by two spaces, and mends the spaces around commas, brackets and operators. Line breaks
 * end statements, so they stay; so do wider gaps, which line up columns.
 */
public final class Formatting {
  private static final Set<String> SPACED =
      Set.of("=", "==", "!=", "<", "<=", ">", ">=", "+", "*", "/", "+-", "±", "..", "{", "}");
  private static final Set<String> OPENING = Set.of("{", "(", "[");
  private static final Set<String> CLOSING = Set.of("}", ")", "]");

  private Formatting() {}

  /** It changes nothing but blanks, also in a file with syntax errors. */
  public static List<Edit> editsFor(String text) {
    List<Edit> edits = new ArrayList<>();
    InternalCanbenchLexer lexer = new InternalCanbenchLexer(new ANTLRStringStream(text));
    // For each open bracket, the indentation of the line that a closing one would begin.
    Deque<Integer> open = new ArrayDeque<>();
    String previous = "\n";
    int end = 0;
    int indent = 0;
    boolean continued = false;
    for (Token next = lexer.nextToken(); next.getType() != Token.EOF; next = lexer.nextToken()) {
      CommonToken token = (CommonToken) next;
      String word = token.getType() == InternalCanbenchLexer.RULE_NL ? "\n" : token.getText();
      String gap = token.getStartIndex() < end ? "?" : text.substring(end, token.getStartIndex());
      if (token.getType() == InternalCanbenchLexer.RULE_WS
          || token.getType() == Token.INVALID_TOKEN_TYPE) {
        continue;
      }
      if (previous.equals("\n")) {
        indent = open.isEmpty() ? 0 : open.peek() + (CLOSING.contains(word) ? 0 : 1);
      }
      String wanted =
          word.equals("\n")
              ? ""
              : previous.equals("\n")
                  ? "  ".repeat(indent + (continued ? 2 : 0))
                  : gapBetween(previous, word, gap);
      if (!wanted.equals(gap) && gap.isBlank()) {
        edits.add(new Edit(end, gap.length(), wanted));
      }
      if (OPENING.contains(word)) {
        open.push(indent);
      } else if (CLOSING.contains(word)) {
        indent = Math.min(indent, open.isEmpty() ? 0 : open.pop());
      }
      if (word.equals("\n") && !previous.equals("\n")) {
        continued = previous.matches("and|or|[-+*/=<>]|[=!<>]=");
      }
      previous = word;
      end = token.getStopIndex() + 1;
    }
    return edits;
  }

  private static String gapBetween(String left, String right, String gap) {
    if (right.startsWith("//") || right.startsWith("/*")) {
      return gap.isEmpty() ? " " : gap;
    }
    if (Set.of(",", ";", ")", "]").contains(right)
        || Set.of("(", "[").contains(left)
        || left.equals("{") && right.equals("}")) {
      return "";
    }
    return gap.isEmpty()
            && (SPACED.contains(left)
                || left.matches("\\d[\\d_.]*") && right.matches("[\\p{L}°%].*")
                || SPACED.contains(right)
                || left.equals(",")
                || left.equals(";"))
        ? " "
        : gap;
  }

  /** The blanks before the line that opens the innermost block that the text leaves open. */
  public static Optional<String> indentOfOpenBlock(String text) {
    InternalCanbenchLexer lexer = new InternalCanbenchLexer(new ANTLRStringStream(text));
    Deque<Integer> open = new ArrayDeque<>();
    for (Token next = lexer.nextToken(); next.getType() != Token.EOF; next = lexer.nextToken()) {
      if ("{".equals(next.getText())) {
        open.push(((CommonToken) next).getStartIndex());
      } else if ("}".equals(next.getText())) {
        open.poll();
      }
    }
    return Optional.ofNullable(open.peek())
        .map(brace -> text.substring(text.lastIndexOf('\n', brace) + 1, brace))
        .map(line -> line.substring(0, line.length() - line.stripLeading().length()));
  }

  /** Comments the lines out, or in again if all of them are comments. */
  public static String toggleComment(String lines) {
    boolean commented =
        lines
            .lines()
            .filter(line -> !line.isBlank())
            .allMatch(line -> line.strip().startsWith("//"));
    int indent =
        lines
            .lines()
            .filter(line -> !line.isBlank())
            .mapToInt(line -> line.length() - line.stripLeading().length())
            .min()
            .orElse(0);
    return commented
        ? lines.replaceAll("(?m)^([ \\t]*)// ?", "$1")
        : lines.replaceAll("(?m)^([ \\t]{" + indent + "})(?=.*\\S)", "$1// ");
  }
}
