package org.canbench.ui;

import org.eclipse.nebula.widgets.nattable.config.IConfigRegistry;
import org.eclipse.nebula.widgets.nattable.layer.cell.ILayerCell;
import org.eclipse.nebula.widgets.nattable.painter.cell.TextPainter;
import org.eclipse.nebula.widgets.nattable.style.CellStyleUtil;
import org.eclipse.swt.graphics.Font;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;

/**
 * Paints one line in a font of fixed width. NatTable's own painter measures every text, which takes
 * most of the time of a repaint.
 */
final class LinePainter extends TextPainter {
  private static final String RULER = "0".repeat(100);

  private Font measured;
  private Point rulerSize;

  @Override
  public void paintCell(ILayerCell cell, GC gc, Rectangle bounds, IConfigRegistry registry) {
    setupGCFromConfig(gc, CellStyleUtil.getCellStyle(cell, registry));
    gc.fillRectangle(bounds);
    if (!gc.getFont().equals(measured)) {
      measured = gc.getFont();
      rulerSize = gc.stringExtent(RULER);
    }
    String text = convertDataType(cell, registry);
    int room = (bounds.width - Tables.PADDING) * RULER.length() / rulerSize.x;
    if (room > 0 && !text.isEmpty()) {
      gc.drawString(
          shortened(text, room).replace('\n', ' ').replace('\r', ' '),
          bounds.x + Tables.PADDING,
          bounds.y + (bounds.height - rulerSize.y) / 2,
          true);
    }
  }

  private static String shortened(String text, int room) {
    return text.codePointCount(0, text.length()) <= room
        ? text
        : text.substring(0, text.offsetByCodePoints(0, room - 1)) + "…";
  }

  @Override
  public int getPreferredWidth(ILayerCell cell, GC gc, IConfigRegistry registry) {
    return super.getPreferredWidth(cell, gc, registry) + 2 * Tables.PADDING;
  }
}
