package org.canbench.ui;

import java.util.List;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.config.CellConfigAttributes;
import org.eclipse.nebula.widgets.nattable.config.DefaultNatTableStyleConfiguration;
import org.eclipse.nebula.widgets.nattable.grid.GridRegion;
import org.eclipse.nebula.widgets.nattable.grid.data.DefaultColumnHeaderDataProvider;
import org.eclipse.nebula.widgets.nattable.grid.layer.ColumnHeaderLayer;
import org.eclipse.nebula.widgets.nattable.layer.CompositeLayer;
import org.eclipse.nebula.widgets.nattable.layer.DataLayer;
import org.eclipse.nebula.widgets.nattable.layer.cell.ILayerCell;
import org.eclipse.nebula.widgets.nattable.selection.SelectionLayer;
import org.eclipse.nebula.widgets.nattable.style.CellStyleAttributes;
import org.eclipse.nebula.widgets.nattable.style.DisplayMode;
import org.eclipse.nebula.widgets.nattable.style.Style;
import org.eclipse.nebula.widgets.nattable.style.theme.DarkNatTableThemeConfiguration;
import org.eclipse.nebula.widgets.nattable.style.theme.ModernNatTableThemeConfiguration;
import org.eclipse.nebula.widgets.nattable.tooltip.NatTableContentTooltip;
import org.eclipse.nebula.widgets.nattable.viewport.ViewportLayer;
import org.eclipse.swt.custom.StackLayout;
import org.eclipse.swt.graphics.FontMetrics;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Event;

/** The wiring and the look that all our NatTables share. */
public final class Tables {
  /** A column's heading, and its width in characters. */
  public record Column(String title, int characters) {}

  public static final int PADDING = 5;

  private Tables() {}

  /** The table is not configured yet, so that the caller can add to it. */
  public static NatTable create(
      Composite parent, DataLayer body, SelectionLayer selection, List<Column> columns) {
    FontMetrics metrics = metricsOf(parent);
    int rowHeight = metrics.getHeight() + 2;
    body.setDefaultRowHeight(rowHeight);
    for (int i = 0; i < columns.size(); i++) {
      body.setColumnWidthByPosition(i, widthOf(columns.get(i).characters(), metrics));
    }
    ViewportLayer viewport =
        new ViewportLayer(selection) {
          /** A click into a wide column must not scroll its beginning out of sight. */
          @Override
          public void moveColumnPositionIntoViewport(int position) {
            int shown = underlyingToLocalColumnPosition(selection, position);
            if (shown <= 0 || shown >= getColumnCount()) {
              super.moveColumnPositionIntoViewport(position);
            }
          }
        };
    DataLayer titles =
        new DataLayer(
            new DefaultColumnHeaderDataProvider(
                columns.stream().map(Column::title).toArray(String[]::new)));
    titles.setDefaultRowHeight(rowHeight + 2);
    CompositeLayer layers = new CompositeLayer(1, 2);
    layers.setChildLayer(
        GridRegion.COLUMN_HEADER, new ColumnHeaderLayer(titles, viewport, selection), 0, 0);
    layers.setChildLayer(GridRegion.BODY, viewport, 0, 1);
    NatTable table = new NatTable(parent, layers, false);
    table.addConfiguration(new DefaultNatTableStyleConfiguration());
    return table;
  }

  static FontMetrics metricsOf(Control control) {
    GC gc = new GC(control);
    gc.setFont(JFaceResources.getTextFont());
    FontMetrics metrics = gc.getFontMetrics();
    gc.dispose();
    return metrics;
  }

  static int widthOf(int characters, FontMetrics metrics) {
    return (int) (characters * metrics.getAverageCharacterWidth()) + 2 * PADDING;
  }

  /** Shows another page of a stack. */
  public static void show(Control page) {
    ((StackLayout) page.getParent().getLayout()).topControl = page;
    page.getParent().layout();
  }

  /** Configures the table, and gives it its look. */
  public static void finish(NatTable table) {
    table.configure();
    ModernNatTableThemeConfiguration theme =
        Colours.isDark() ? darkTheme() : new ModernNatTableThemeConfiguration();
    theme.defaultFont = JFaceResources.getTextFont();
    theme.defaultSelectionFont = JFaceResources.getTextFont();
    theme.cHeaderFont = JFaceResources.getDialogFont();
    theme.cHeaderSelectionFont = JFaceResources.getDialogFont();
    theme.cHeaderSelectionBgColor = theme.cHeaderBgColor;
    theme.cHeaderSelectionFgColor = theme.cHeaderFgColor;
    theme.defaultCellPainter = new LinePainter();
    table.setTheme(theme);
    new NatTableContentTooltip(table, GridRegion.BODY) {
      @Override
      protected String getText(Event event) {
        ILayerCell cell =
            table.getCellByPosition(
                table.getColumnPositionByX(event.x), table.getRowPositionByY(event.y));
        String text = cell != null && cell.getDataValue() instanceof String value ? value : "";
        GC gc = new GC(table);
        gc.setFont(JFaceResources.getTextFont());
        int width = gc.textExtent(text).x + PADDING;
        gc.dispose();
        // Only for a text that is cut off.
        return text.isEmpty() || width <= cell.getBounds().intersection(table.getClientArea()).width
            ? null
            : text;
      }
    };
    table.setBackground(theme.defaultBgColor);
  }

  private static ModernNatTableThemeConfiguration darkTheme() {
    ModernNatTableThemeConfiguration theme = new DarkNatTableThemeConfiguration();
    theme.defaultBgColor = Colours.paper();
    theme.defaultFgColor = Colours.ink();
    theme.gridLineColor = Colours.rule();
    theme.defaultSelectionBgColor = Colours.of(0x2D5C9E);
    theme.selectionAnchorBgColor = theme.defaultSelectionBgColor;
    theme.selectionAnchorSelectionBgColor = theme.defaultSelectionBgColor;
    return theme;
  }

  /** Cells with that label get a background with a little of the colour. */
  public static void tint(NatTable table, String label, int rgb) {
    Style style = new Style();
    style.setAttributeValue(CellStyleAttributes.BACKGROUND_COLOR, Colours.tint(rgb));
    table
        .getConfigRegistry()
        .registerConfigAttribute(CellConfigAttributes.CELL_STYLE, style, DisplayMode.NORMAL, label);
  }
}
