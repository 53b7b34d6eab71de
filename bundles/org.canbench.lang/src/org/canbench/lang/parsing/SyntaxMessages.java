package org.canbench.lang.parsing;

import java.util.Map;
import java.util.Objects;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.MismatchedTokenException;
import org.antlr.runtime.RecognitionException;
import org.antlr.runtime.Token;
import org.eclipse.xtext.diagnostics.Diagnostic;
import org.eclipse.xtext.nodemodel.SyntaxErrorMessage;
import org.eclipse.xtext.parser.antlr.SyntaxErrorMessageProvider;

/** Replaces the parser's jargon with what was found and what was wanted. */
public class SyntaxMessages extends SyntaxErrorMessageProvider {
  private static final Map<String, String> WANTED =
      Map.of("RULE_ID", "a name", "RULE_STRING", "a text in double quotes", "RULE_INT", "a number");

  @Override
  public SyntaxErrorMessage getSyntaxErrorMessage(IParserErrorContext context) {
    RecognitionException error = context.getRecognitionException();
    String message;
    if (error == null || error.token == null) {
      message =
          context.getDefaultMessage().contains("'\"'")
              ? "a text is not closed by '\"' on its line"
              : "unexpected characters";
    } else {
      message = "unexpected " + found(error.token) + wanted(error, context.getTokenNames());
    }
    return new SyntaxErrorMessage(message, Diagnostic.SYNTAX_DIAGNOSTIC);
  }

  private static String found(Token token) {
    if (token.getType() == Token.EOF) {
      return "end of file";
    }
    String text = token.getText();
    return text.isBlank()
        ? "end of line"
        : "'" + (text.length() > 40 ? text.substring(0, 40) + "…" : text) + "'";
  }

  private static String lineBefore(Token token) {
    if (token instanceof CommonToken placed
        && token.getInputStream() != null
        && token.getType() != Token.EOF
        && token.getCharPositionInLine() > 0) {
      int start = placed.getStartIndex();
      return token
          .getInputStream()
          .substring(start - token.getCharPositionInLine(), start - 1)
          .stripLeading();
    }
    return "";
  }

  private static String wanted(RecognitionException error, String[] tokenNames) {
    String before = lineBefore(error.token);
    if (before.matches("(for|foreach)\\b.*")) {
      return "; a loop is written 'sweep x in [1, 2]', 'sweep x from 1 to 9 step 1' or 'while'";
    } else if (before.matches("(check|require|guard|expect)\\s+\"[^\"]*\"\\s*")) {
      return "; put ':' after the name";
    }
    if (error instanceof MismatchedTokenException mismatch && mismatch.expecting > 0) {
      String name = tokenNames[mismatch.expecting];
      if (!name.equals("'}'") || error.token.getType() == Token.EOF) {
        return name.startsWith("'") || WANTED.containsKey(name)
            ? "; expected " + WANTED.getOrDefault(name, name)
            : "";
      }
    }
    return switch (Objects.requireNonNullElse(error.token.getText(), "")) {
      case "," -> "; decimals are written with a point";
      case "=" -> "; '=' only assigns, as in 'n = n + 1', and '==' compares";
      case "&", "&&", "|", "||", "!" -> "; write 'and', 'or' and 'not'";
      case "and", "or" -> "; break a line after the operator, not before it";
      case "/" -> "; a tolerance is written '+-'";
      case "#" -> "; comments begin with '//'";
      case "'", "“", "„" -> "; texts stand in straight double quotes";
      case "{" -> "; an opening brace stays on the line that it belongs to";
      default -> "";
    };
  }
}
