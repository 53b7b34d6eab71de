package org.canbench.ui.bench.editor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.commissioning.PdoText;
import org.canbench.device.PlannedPdo;
import org.canbench.model.Address;
import org.canbench.ui.Colours;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.dnd.DND;
import org.eclipse.swt.dnd.DropTarget;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;

/** The 64 bits of each PDO of a node, as coloured fields that can be chosen, moved and removed. */
final class PdoCanvas {
  private static final int MARGIN = 6;
  private static final int[] COLOURS = {
    0x9CC9F5, 0xA5DFB7, 0xF7CE8C, 0xD9B8F0, 0xF5AFAF, 0x9FE0E0, 0xE3E39A, 0xD8C3A5
  };

  /** What the user does to a mapping. */
  interface Listener {
    void selected();

    void dropped(Address address, int position);

    void moved(int from, int to);

    void removed();
  }

  private final ScrolledComposite scroller;
  private final Canvas canvas;
  private final Listener listener;
  private final int line;
  private List<PlannedPdo> pdos = List.of();
  private List<PlannedPdo> onBus = List.of();
  private int row;
  private int field = -1;

  PdoCanvas(Composite parent, Listener listener) {
    this.listener = listener;
    scroller = new ScrolledComposite(parent, SWT.V_SCROLL | SWT.BORDER);
    GridDataFactory.fillDefaults().grab(true, true).hint(200, 60).applyTo(scroller);
    canvas = new Canvas(scroller, SWT.DOUBLE_BUFFERED);
    scroller.setContent(canvas);
    scroller.setExpandHorizontal(true);
    scroller.setExpandVertical(true);
    GC gc = new GC(canvas);
    line = gc.getFontMetrics().getHeight();
    gc.dispose();
    canvas.addPaintListener(event -> paint(event.gc));
    canvas.addListener(
        SWT.MouseDown,
        event -> {
          canvas.setFocus();
          select(event.y / rowHeight(), fieldAt(event.y / rowHeight(), event.x));
        });
    canvas.addListener(
        SWT.MouseUp, event -> moveTo(Math.min(fieldAt(row, event.x), items().size() - 1)));
    canvas.addListener(
        SWT.MouseHover,
        event -> canvas.setToolTipText(tipAt(event.y / rowHeight(), event.x).replace("&", "&&")));
    canvas.addListener(SWT.KeyDown, this::press);
    canvas.addListener(
        SWT.Traverse,
        event ->
            event.doit =
                event.detail != SWT.TRAVERSE_ARROW_NEXT
                    && event.detail != SWT.TRAVERSE_ARROW_PREVIOUS);
    DropTarget target = new DropTarget(canvas, DND.DROP_COPY | DND.DROP_MOVE);
    target.setTransfer(TextTransfer.getInstance());
    target.addListener(
        DND.Drop,
        event -> {
          Point place = canvas.toControl(event.x, event.y);
          select(place.y / rowHeight(), -1);
          Address.parse(String.valueOf(event.data))
              .filter(address -> place.y / rowHeight() == row)
              .ifPresent(address -> listener.dropped(address, fieldAt(row, place.x)));
        });
  }

  void show(List<PlannedPdo> own, List<PlannedPdo> all) {
    pdos = own;
    onBus = all;
    row = Math.max(0, Math.min(row, pdos.size() - 1));
    field = Math.min(field, items().size() - 1);
    scroller.setMinHeight(pdos.size() * rowHeight());
    canvas.redraw();
  }

  Optional<PlannedPdo> pdo() {
    return pdos.stream().skip(row).findFirst();
  }

  /** Below zero if none is chosen. */
  int field() {
    return field;
  }

  private List<PdoMapping.Item> items() {
    return pdo().map(planned -> planned.settings().mapping().items()).orElse(List.of());
  }

  void select(int pdo, int item) {
    if (pdo >= 0 && pdo < pdos.size()) {
      row = pdo;
      selectField(item);
      scroller.setOrigin(
          0,
          Math.min(
              row * rowHeight(),
              Math.max(
                  scroller.getOrigin().y,
                  (row + 1) * rowHeight() - scroller.getClientArea().height)));
    }
  }

  void selectField(int item) {
    field = item < items().size() ? item : -1;
    canvas.redraw();
    listener.selected();
  }

  void moveTo(int place) {
    if (field >= 0 && place >= 0 && place < items().size() && place != field) {
      listener.moved(field, place);
    }
  }

  private void press(Event event) {
    int step = event.keyCode == SWT.ARROW_LEFT || event.keyCode == SWT.ARROW_UP ? -1 : 1;
    switch (event.keyCode) {
      case SWT.ARROW_UP, SWT.ARROW_DOWN -> select(row + step, 0);
      case SWT.ARROW_LEFT, SWT.ARROW_RIGHT -> {
        if ((event.stateMask & SWT.MOD1) != 0) {
          moveTo(field + step);
        } else {
          selectField(Math.max(0, Math.min(field + step, items().size() - 1)));
        }
      }
      case SWT.DEL, SWT.BS -> listener.removed();
      default -> {
        return;
      }
    }
    event.doit = false;
  }

  private int rowHeight() {
    return 2 * line + 2 * MARGIN + 4;
  }

  private int xOf(int bit) {
    return MARGIN
        + Math.min(bit, PdoMapping.MOST_BITS)
            * (canvas.getSize().x - 2 * MARGIN - 1)
            / PdoMapping.MOST_BITS;
  }

  /** The number of fields if the place lies behind them. */
  private int fieldAt(int pdo, int x) {
    List<PdoMapping.Item> items =
        pdo < 0 || pdo >= pdos.size() ? List.of() : pdos.get(pdo).settings().mapping().items();
    int end = 0;
    for (int i = 0; i < items.size(); i++) {
      end += items.get(i).bits();
      if (x < xOf(end)) {
        return i;
      }
    }
    return items.size();
  }

  private String tipAt(int pdo, int x) {
    return pdos.stream()
        .skip(pdo)
        .limit(1)
        .flatMap(
            planned ->
                planned.settings().mapping().items().stream()
                    .skip(fieldAt(pdo, x))
                    .map(
                        item ->
                            item.address()
                                + " "
                                + new PdoText(planned.file()).name(item)
                                + ", "
                                + item.bits()
                                + " bits"))
        .findFirst()
        .orElse("Drag objects here. Ctrl+Left and Ctrl+Right move a field; Delete removes it.");
  }

  private String headingOf(PlannedPdo planned) {
    String partners =
        onBus.stream()
            .filter(other -> planned.feeds(other) || other.feeds(planned))
            .map(PlannedPdo::toString)
            .collect(Collectors.joining(", "));
    return planned.pdo()
        + "   "
        + PdoText.id(planned.settings().cobId())
        + ", "
        + planned.settings().mapping().bits()
        + " of 64 bits"
        + (new PdoLimits(planned.file(), planned.pdo()).isFixed() ? ", fixed mapping" : "")
        + (partners.isEmpty() ? "" : (planned.pdo().transmit() ? "   → " : "   ← ") + partners);
  }

  private void paint(GC gc) {
    Display display = canvas.getDisplay();
    gc.setBackground(Colours.paper());
    gc.fillRectangle(canvas.getClientArea());
    for (int i = 0; i < pdos.size(); i++) {
      int top = i * rowHeight();
      if (i == row) {
        gc.setBackground(display.getSystemColor(SWT.COLOR_LIST_SELECTION));
        gc.fillRectangle(0, top, canvas.getSize().x, rowHeight());
      }
      gc.setForeground(
          i == row ? display.getSystemColor(SWT.COLOR_LIST_SELECTION_TEXT) : Colours.ink());
      gc.drawString(headingOf(pdos.get(i)), MARGIN, top + 2, true);
      paintBits(gc, pdos.get(i), top + line + 4, i == row ? field : -1);
    }
  }

  private void paintBits(GC gc, PlannedPdo planned, int top, int chosen) {
    int height = line + MARGIN;
    boolean fixed = new PdoLimits(planned.file(), planned.pdo()).isFixed();
    gc.setBackground(fixed ? new Color(0xE4, 0xE4, 0xE4) : new Color(0xFA, 0xFA, 0xFA));
    gc.fillRectangle(xOf(0), top, xOf(PdoMapping.MOST_BITS) - xOf(0), height);
    gc.setForeground(new Color(0xB0, 0xB0, 0xB0));
    for (int bit = 0; bit < PdoMapping.MOST_BITS; bit += 8) {
      gc.drawRectangle(xOf(bit), top, xOf(bit + 8) - xOf(bit), height);
    }
    int bit = 0;
    List<PdoMapping.Item> items = planned.settings().mapping().items();
    for (int i = 0; i < items.size(); i++) {
      PdoMapping.Item item = items.get(i);
      Rectangle box = new Rectangle(xOf(bit), top, xOf(bit + item.bits()) - xOf(bit), height);
      int rgb = fixed || item.isDummy() ? 0xCCCCCC : COLOURS[i % COLOURS.length];
      gc.setBackground(Colours.of(rgb));
      gc.fillRectangle(box);
      gc.setForeground(new Color(0x20, 0x20, 0x20));
      gc.drawRectangle(box);
      if (i == chosen) {
        gc.drawRectangle(box.x + 1, box.y + 1, box.width - 2, box.height - 2);
        gc.drawRectangle(box.x + 2, box.y + 2, box.width - 4, box.height - 4);
      }
      String name = new PdoText(planned.file()).name(item);
      gc.drawString(
          BenchPicture.fitted(
              gc, name.isEmpty() ? item.address().toString() : name, box.width - MARGIN - 2),
          box.x + MARGIN,
          top + MARGIN / 2,
          true);
      bit += item.bits();
    }
  }
}
