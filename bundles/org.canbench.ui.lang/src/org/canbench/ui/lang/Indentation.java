package org.canbench.ui.lang;

import java.util.List;
import org.canbench.lang.ide.Formatting;
import org.canbench.ui.Shared;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.DocumentCommand;
import org.eclipse.jface.text.IAutoEditStrategy;
import org.eclipse.jface.text.IDocument;

/** Indents after an opening brace, and puts a closing one under the line that it belongs to. */
public final class Indentation implements IAutoEditStrategy {
  private static final String STEP = "  ";

  @Override
  public void customizeDocumentCommand(IDocument document, DocumentCommand command) {
    try {
      int lineStart = document.getLineInformationOfOffset(command.offset).getOffset();
      String before = document.get(lineStart, command.offset - lineStart);
      if (List.of(document.getLegalLineDelimiters()).contains(command.text)) {
        command.text +=
            before.substring(0, before.length() - before.stripLeading().length())
                + (before.stripTrailing().endsWith("{") ? STEP : "");
      } else if (command.text.equals("}") && before.isBlank()) {
        Formatting.indentOfOpenBlock(document.get(0, lineStart))
            .ifPresent(
                indent -> {
                  command.offset = lineStart;
                  command.length += before.length();
                  command.text = indent + "}";
                });
      }
    } catch (BadLocationException e) {
      Shared.logError("Cannot indent", e);
    }
  }
}
