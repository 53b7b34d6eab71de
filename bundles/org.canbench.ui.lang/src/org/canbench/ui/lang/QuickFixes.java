package org.canbench.ui.lang;

import java.util.List;
import java.util.Optional;
import org.canbench.lang.ide.QuickFix;
import org.eclipse.core.resources.IMarker;
import org.eclipse.jface.text.IDocument;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.IMarkerResolutionGenerator2;

/** Offers the change that a marker's message suggests. */
public final class QuickFixes implements IMarkerResolutionGenerator2 {
  private static Optional<QuickFix> fixOf(IMarker marker) {
    int start = marker.getAttribute(IMarker.CHAR_START, -1);
    int end = marker.getAttribute(IMarker.CHAR_END, -1);
    return documentOf(marker)
        .filter(document -> start >= 0 && end <= document.getLength())
        .flatMap(
            document ->
                QuickFix.of(
                    marker.getAttribute(IMarker.MESSAGE, ""),
                    document.get().substring(start, end),
                    start));
  }

  private static Optional<IDocument> documentOf(IMarker marker) {
    return Optional.ofNullable(marker.getResource().getLocation())
        .map(location -> Drafts.documents().get(location.toPath()));
  }

  @Override
  public boolean hasResolutions(IMarker marker) {
    return fixOf(marker).isPresent();
  }

  @Override
  public IMarkerResolution[] getResolutions(IMarker marker) {
    return fixOf(marker).stream().map(Resolution::new).toArray(IMarkerResolution[]::new);
  }

  private record Resolution(QuickFix fix) implements IMarkerResolution {
    @Override
    public String getLabel() {
      return fix.label();
    }

    @Override
    public void run(IMarker marker) {
      fixOf(marker)
          .filter(fix::equals)
          .flatMap(same -> documentOf(marker))
          .ifPresent(document -> Drafts.apply(List.of(fix.edit()), document));
    }
  }
}
