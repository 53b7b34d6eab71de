package org.canbench.ui.lang;

import org.canbench.lang.ide.Place;
import org.canbench.ui.Navigation;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.hyperlink.AbstractHyperlinkDetector;
import org.eclipse.jface.text.hyperlink.IHyperlink;

/** Ctrl and a click go to a definition. */
public final class Links extends AbstractHyperlinkDetector {
  @Override
  public IHyperlink[] detectHyperlinks(ITextViewer viewer, IRegion region, boolean several) {
    return Drafts.ask(
            viewer.getDocument(),
            (services, draft) -> services.definition(draft, region.getOffset()))
        .flatMap(place -> place)
        .map(
            place ->
                new IHyperlink[] {
                  new Link(Hovers.wordAt(viewer.getDocument().get(), region.getOffset()), place)
                })
        .orElse(null);
  }

  private record Link(IRegion region, Place place) implements IHyperlink {
    @Override
    public IRegion getHyperlinkRegion() {
      return region;
    }

    @Override
    public String getTypeLabel() {
      return null;
    }

    @Override
    public String getHyperlinkText() {
      return "Go to Definition";
    }

    @Override
    public void open() {
      Navigation.reveal(place.location(), place.length());
    }
  }
}
