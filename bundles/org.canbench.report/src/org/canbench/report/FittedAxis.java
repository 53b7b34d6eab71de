package org.canbench.report;

import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.ui.RectangleEdge;

/** An upright axis. A name that is too long for it is shortened, and keeps its unit. */
final class FittedAxis extends NumberAxis {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_NAME = 400;

  @Override
  protected AxisState drawLabel(
      String label,
      Graphics2D graphics,
      Rectangle2D plotArea,
      Rectangle2D dataArea,
      RectangleEdge edge,
      AxisState state) {
    String shown = fitted(label, graphics.getFontMetrics(getLabelFont()), dataArea.getHeight());
    return super.drawLabel(shown, graphics, plotArea, dataArea, edge, state);
  }

  private static String fitted(String label, FontMetrics font, double room) {
    int nameEnd = label.endsWith("]") && label.contains(" [") ? label.lastIndexOf(" [") : -1;
    String unit = nameEnd < 0 ? "" : label.substring(nameEnd);
    int[] name =
        label
            .substring(0, label.length() - unit.length())
            .codePoints()
            .limit(LONGEST_NAME)
            .toArray();
    String shown = label;
    for (int kept = name.length - 1; kept >= 0 && font.stringWidth(shown) > room; kept--) {
      shown = new String(name, 0, kept).stripTrailing() + "…" + unit;
    }
    return shown;
  }
}
