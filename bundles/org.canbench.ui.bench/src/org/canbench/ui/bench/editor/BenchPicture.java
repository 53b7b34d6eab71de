package org.canbench.ui.bench.editor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.check.BusLoad;
import org.canbench.lang.ide.BenchEdits;
import org.canbench.model.file.Problem;
import org.canbench.ui.Colours;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;

/** Each bus as a line, with its nodes hanging from it. */
final class BenchPicture {
  private static final int MARGIN = 8;

  private final BenchModel model;
  private final ScrolledComposite scroller;
  private final Canvas canvas;
  private final Map<Node, Rectangle> boxes = new LinkedHashMap<>();
  private final Map<Bus, Rectangle> titles = new LinkedHashMap<>();
  private Optional<Node> selected = Optional.empty();
  private int line;

  BenchPicture(
      Composite parent,
      BenchModel model,
      Consumer<Node> select,
      Consumer<Node> openNode,
      Consumer<Bus> openBus) {
    this.model = model;
    scroller = new ScrolledComposite(parent, SWT.V_SCROLL | SWT.BORDER);
    canvas = new Canvas(scroller, SWT.DOUBLE_BUFFERED);
    scroller.setContent(canvas);
    scroller.setExpandHorizontal(true);
    scroller.setExpandVertical(true);
    canvas.addPaintListener(event -> paint(event.gc));
    canvas.addListener(SWT.Resize, event -> show(selected));
    canvas.addListener(SWT.MouseDown, event -> at(boxes, event).ifPresent(select));
    canvas.addListener(
        SWT.MouseDoubleClick,
        event ->
            at(boxes, event).ifPresentOrElse(openNode, () -> at(titles, event).ifPresent(openBus)));
    canvas.addListener(
        SWT.MouseHover,
        event ->
            canvas.setToolTipText(
                at(boxes, event)
                    .map(
                        node ->
                            BenchPage.problemOf(model, node)
                                .map(Problem::message)
                                .orElse(node.title())
                                .replace("&", "&&"))
                    .orElse("Double-click a node or a bus to change it")));
  }

  private static <T> Optional<T> at(Map<T, Rectangle> areas, Event event) {
    return areas.entrySet().stream()
        .filter(area -> area.getValue().contains(event.x, event.y))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  void show(Optional<Node> node) {
    selected = node;
    GC gc = new GC(canvas);
    line = gc.getFontMetrics().getHeight();
    gc.dispose();
    boxes.clear();
    titles.clear();
    int width = 9 * line;
    int height = 2 * line + 4;
    int columns = Math.max(1, (canvas.getSize().x - 2 * MARGIN) / (width + MARGIN));
    int y = MARGIN / 2;
    for (Bus bus : model.bench().buses()) {
      titles.put(bus, new Rectangle(MARGIN, y, canvas.getSize().x - 2 * MARGIN, line + 2));
      y += line + 2;
      List<Node> nodes =
          model.bench().nodes().stream().filter(other -> other.bus().equals(bus)).toList();
      for (int i = 0; i < nodes.size(); i++) {
        boxes.put(
            nodes.get(i),
            new Rectangle(
                2 * MARGIN + i % columns * (width + MARGIN),
                y + MARGIN + i / columns * (height + 2 * MARGIN),
                width,
                height));
      }
      y +=
          Math.max(
              MARGIN, (nodes.size() + columns - 1) / columns * (height + 2 * MARGIN) - MARGIN / 2);
    }
    scroller.setMinHeight(y);
    canvas.redraw();
  }

  private void paint(GC gc) {
    Color wire = new Color(0x3A, 0x7C, 0xC8);
    gc.setBackground(Colours.paper());
    gc.fillRectangle(canvas.getClientArea());
    titles.forEach(
        (bus, area) -> {
          gc.setForeground(Colours.ink());
          gc.drawString(
              bus.name()
                  + ", "
                  + bus.settings()
                  + ", load "
                  + BusLoad.of(model.bench(), bus, model::fileOf),
              area.x,
              area.y,
              true);
          gc.setForeground(wire);
          gc.setLineWidth(3);
          gc.drawLine(area.x, area.y + area.height, area.x + area.width, area.y + area.height);
        });
    boxes.forEach(
        (node, box) -> {
          Rectangle title = titles.get(node.bus());
          int middle = box.x + box.width / 2;
          gc.setForeground(wire);
          gc.setLineWidth(2);
          gc.drawPolyline(
              new int[] {
                MARGIN,
                title.y + title.height,
                MARGIN,
                box.y - MARGIN,
                middle,
                box.y - MARGIN,
                middle,
                box.y
              });
          gc.setBackground(
              BenchPage.problemOf(model, node).isPresent()
                  ? new Color(0xFF, 0xE2, 0xB8)
                  : node.dictionary().isPresent()
                      ? new Color(0xDC, 0xEA, 0xF9)
                      : new Color(0xE6, 0xE6, 0xE6));
          gc.fillRoundRectangle(box.x, box.y, box.width, box.height, MARGIN, MARGIN);
          gc.setLineWidth(selected.equals(Optional.of(node)) ? 3 : 1);
          gc.drawRoundRectangle(box.x, box.y, box.width, box.height, MARGIN, MARGIN);
          gc.setForeground(new Color(0, 0, 0));
          gc.drawString(
              fitted(
                  gc,
                  (node.name() + ", " + BenchEdits.NodeText.of(model.declarationOf(node)).number())
                      .replaceFirst(", $", ""),
                  box.width - MARGIN),
              box.x + MARGIN / 2,
              box.y + 2,
              true);
          gc.setForeground(new Color(0x44, 0x44, 0x44));
          gc.drawString(
              fitted(
                  gc,
                  node.type().name().isEmpty() ? node.title() : node.type().name(),
                  box.width - MARGIN),
              box.x + MARGIN / 2,
              box.y + 2 + line,
              true);
        });
  }

  /** Cut at its end, with an ellipsis, to a width in pixels. */
  static String fitted(GC gc, String text, int width) {
    String shown = text;
    for (int length = text.length() - 1;
        length >= 0 && gc.stringExtent(shown).x > width;
        length--) {
      shown = length == 0 ? "" : text.substring(0, length) + "…";
    }
    return shown;
  }
}
