package org.canbench.ui.lang;

import java.util.Optional;
import org.eclipse.jface.text.DefaultInformationControl;
import org.eclipse.jface.text.IInformationControlCreator;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextHover;
import org.eclipse.jface.text.ITextHoverExtension;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;

/**
 * Unit, range, object and description of the name under the mouse, and its value in a halted run.
 */
public final class Hovers implements ITextHover, ITextHoverExtension {
  @Override
  public String getHoverInfo(ITextViewer viewer, IRegion region) {
    String text = viewer.getDocument().get();
    IRegion word = wordAt(text, region.getOffset());
    Optional<String> value =
        text.startsWith(".", word.getOffset() - 1)
            ? Optional.empty()
            : HaltedValues.describe(
                text.substring(word.getOffset(), word.getOffset() + word.getLength()));
    return Drafts.ask(
            viewer.getDocument(), (services, draft) -> services.hover(draft, region.getOffset()))
        .flatMap(found -> found)
        .map(explanation -> value.map(now -> now + "\n").orElse("") + explanation)
        .orElse(null);
  }

  @Override
  public IRegion getHoverRegion(ITextViewer viewer, int offset) {
    return wordAt(viewer.getDocument().get(), offset);
  }

  static IRegion wordAt(String text, int offset) {
    int start = Math.min(offset, text.length());
    int end = start;
    while (start > 0 && Character.isUnicodeIdentifierPart(text.charAt(start - 1))) {
      start--;
    }
    while (end < text.length() && Character.isUnicodeIdentifierPart(text.charAt(end))) {
      end++;
    }
    return new Region(start, end - start);
  }

  /** Plain text: the platform's default would read a comment as HTML. */
  @Override
  public IInformationControlCreator getHoverControlCreator() {
    return shell ->
        new DefaultInformationControl(
            shell, (DefaultInformationControl.IInformationPresenter) null);
  }
}
