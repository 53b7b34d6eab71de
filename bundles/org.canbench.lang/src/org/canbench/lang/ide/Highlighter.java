package org.canbench.lang.ide;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.Token;
import org.canbench.device.value.Units;
import org.canbench.lang.parser.antlr.internal.InternalCanbenchLexer;

/** Tells an editor how to colour text, by the language's own lexer. */
public final class Highlighter {
  /** The kinds of text that have a colour. */
  public enum Style {
    KEYWORD,
    NUMBER,
    TEXT,
    COMMENT
  }

  /** A run of characters in one style. */
  public record Stretch(int offset, int length, Style style) {}

  /** Keywords that are more often the name of a parameter or port. */
  private static final Pattern USED_AS_NAME = Pattern.compile("\\s*(=|:|\\.(?!\\.))");

  private Highlighter() {}

  public static List<Stretch> stretches(String text) {
    List<Stretch> stretches = new ArrayList<>();
    InternalCanbenchLexer lexer = new InternalCanbenchLexer(new ANTLRStringStream(text));
    Matcher usedAsName = USED_AS_NAME.matcher(text);
    boolean afterNumber = false;
    boolean afterDot = false;
    for (Token next = lexer.nextToken(); next.getType() != Token.EOF; next = lexer.nextToken()) {
      CommonToken token = (CommonToken) next;
      if (token.getType() == InternalCanbenchLexer.RULE_WS) {
        continue;
      }
      String word = token.getText();
      int end = token.getStopIndex() + 1;
      boolean name =
          afterDot && !word.equals("object") || usedAsName.region(end, text.length()).lookingAt();
      styleOf(token, afterNumber, name)
          .ifPresent(
              style ->
                  stretches.add(
                      new Stretch(token.getStartIndex(), end - token.getStartIndex(), style)));
      afterNumber = !word.isEmpty() && Character.isDigit(word.charAt(0));
      afterDot = word.equals(".");
    }
    return stretches;
  }

  private static Optional<Style> styleOf(Token token, boolean afterNumber, boolean usedAsName) {
    String word = token.getText();
    if (afterNumber && (word.equals(".") || Units.parse(word).isPresent())) {
      return Optional.of(Style.NUMBER);
    }
    return switch (token.getType()) {
      case InternalCanbenchLexer.RULE_SL_COMMENT, InternalCanbenchLexer.RULE_ML_COMMENT ->
          Optional.of(Style.COMMENT);
      case InternalCanbenchLexer.RULE_STRING -> Optional.of(Style.TEXT);
      case InternalCanbenchLexer.RULE_INT,
          InternalCanbenchLexer.RULE_HEX,
          InternalCanbenchLexer.RULE_BINARY,
          InternalCanbenchLexer.RULE_EXPONENT ->
          Optional.of(Style.NUMBER);
      case InternalCanbenchLexer.RULE_ID, Token.INVALID_TOKEN_TYPE -> Optional.empty();
      default ->
          Optional.of(Style.KEYWORD)
              .filter(style -> !usedAsName && Character.isLetter(word.charAt(0)));
    };
  }
}
