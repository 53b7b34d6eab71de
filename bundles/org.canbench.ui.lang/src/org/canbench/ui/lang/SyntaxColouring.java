package org.canbench.ui.lang;

import org.canbench.lang.ide.Highlighter;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.ITypedRegion;
import org.eclipse.jface.text.TextPresentation;
import org.eclipse.jface.text.presentation.IPresentationDamager;
import org.eclipse.jface.text.presentation.IPresentationRepairer;
import org.eclipse.jface.text.presentation.PresentationReconciler;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyleRange;
import org.eclipse.swt.graphics.Color;

/** Colours the whole text on each change, since a comment can reach to its end. */
public final class SyntaxColouring extends PresentationReconciler
    implements IPresentationDamager, IPresentationRepairer {
  private IDocument document;
  private ITextViewer viewer;

  public SyntaxColouring() {
    setDamager(this, IDocument.DEFAULT_CONTENT_TYPE);
    setRepairer(this, IDocument.DEFAULT_CONTENT_TYPE);
  }

  @Override
  public void install(ITextViewer target) {
    viewer = target;
    super.install(target);
  }

  @Override
  public void setDocument(IDocument edited) {
    document = edited;
  }

  @Override
  public IRegion getDamageRegion(
      ITypedRegion partition, DocumentEvent event, boolean partitioningChanged) {
    return partition;
  }

  @Override
  public void createPresentation(TextPresentation presentation, ITypedRegion damage) {
    boolean dark = viewer.getTextWidget().getBackground().getRGB().getHSB()[2] < 0.5;
    int end = damage.getOffset() + damage.getLength();
    presentation.setDefaultStyleRange(
        new StyleRange(damage.getOffset(), damage.getLength(), null, null));
    for (Highlighter.Stretch stretch : Highlighter.stretches(document.get())) {
      if (stretch.offset() < end && stretch.offset() + stretch.length() > damage.getOffset()) {
        presentation.addStyleRange(
            new StyleRange(
                stretch.offset(),
                stretch.length(),
                colour(stretch.style(), dark),
                null,
                stretch.style() == Highlighter.Style.KEYWORD ? SWT.BOLD : SWT.NORMAL));
      }
    }
  }

  private static Color colour(Highlighter.Style style, boolean dark) {
    int rgb =
        switch (style) {
          case KEYWORD -> dark ? 0xD9A0E8 : 0x7F0055;
          case NUMBER -> dark ? 0x79B8FF : 0x0B5CAD;
          case TEXT -> dark ? 0xF0B27A : 0xA04A00;
          case COMMENT -> dark ? 0x8FBC8F : 0x3F7F5F;
        };
    return new Color(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF);
  }
}
