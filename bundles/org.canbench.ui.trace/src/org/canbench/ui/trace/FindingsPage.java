package org.canbench.ui.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.canbench.trace.decode.Finding;
import org.canbench.ui.RowTable;
import org.canbench.ui.Tables;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;

/** The findings of a trace, each on as many lines as the narrow page needs. */
final class FindingsPage {
  private static final int NUMBER_WIDTH = 7;
  private static final int NARROWEST = 20;

  private record Line(Finding finding, String number, String text) {}

  private final RowTable<Line> table;
  private final double characterWidth;
  private List<Finding> shown = List.of();
  private int shownWidth;

  FindingsPage(Composite parent, Consumer<Finding> onFinding) {
    table =
        new RowTable<>(
            parent,
            List.of(
                new RowTable.Column<>("No.", NUMBER_WIDTH, Line::number),
                new RowTable.Column<>("Finding", NARROWEST, Line::text)),
            line -> false);
    table.stretchLastColumn();
    table.onSelection(
        () -> table.selected().stream().findFirst().map(Line::finding).ifPresent(onFinding));
    GC gc = new GC(parent);
    gc.setFont(JFaceResources.getTextFont());
    characterWidth = gc.textExtent("0".repeat(100)).x / 100.0;
    gc.dispose();
  }

  Control control() {
    return table.control();
  }

  void show(List<Finding> findings) {
    int width =
        Math.max(
            NARROWEST,
            (int) ((table.control().getSize().x - 4 * Tables.PADDING - 20) / characterWidth)
                - NUMBER_WIDTH);
    if (width != shownWidth || !findings.equals(shown)) {
      shown = findings;
      shownWidth = width;
      table.show(findings.stream().flatMap(finding -> linesOf(finding, width).stream()).toList());
    }
  }

  private static List<Line> linesOf(Finding finding, int width) {
    List<Line> lines = new ArrayList<>();
    String rest = finding.text();
    do {
      int end = rest.length() <= width ? rest.length() : rest.lastIndexOf(' ', width);
      end = end > 0 ? end : Math.min(width, rest.length());
      lines.add(
          new Line(
              finding,
              lines.isEmpty() ? Long.toString(finding.mark().number()) : "",
              rest.substring(0, end)));
      rest = rest.substring(end).strip();
    } while (!rest.isEmpty());
    return lines;
  }
}
