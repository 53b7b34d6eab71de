package org.canbench.ui.bench.live;

import java.util.Locale;
import java.util.Optional;
import org.canbench.canopen.drive.DriveState;
import org.canbench.ui.Colours;
import org.eclipse.swt.SWT;
import org.eclipse.swt.accessibility.AccessibleAdapter;
import org.eclipse.swt.accessibility.AccessibleEvent;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;

/** The states of a CiA 402 drive and their main transitions, with the present state lit. */
final class StateDiagram {
  private static final int COLUMNS = 4;
  private static final int GAP = 26;
  private static final int MARGIN = 6;
  private static final int HEAD = 5;

  private final Canvas canvas;
  private Optional<DriveState> present = Optional.empty();

  StateDiagram(Composite parent) {
    canvas = new Canvas(parent, SWT.DOUBLE_BUFFERED | SWT.NO_FOCUS);
    canvas.addListener(SWT.Paint, event -> paint(event.gc));
    canvas
        .getAccessible()
        .addAccessibleListener(
            new AccessibleAdapter() {
              @Override
              public void getName(AccessibleEvent event) {
                event.result = canvas.getToolTipText();
              }
            });
  }

  Canvas control() {
    return canvas;
  }

  void show(Optional<DriveState> state) {
    if (!state.equals(present)) {
      present = state;
      canvas.setToolTipText(state.map(known -> "State: " + known).orElse(null));
      canvas.redraw();
    }
  }

  /** The way up to an enabled drive runs along the top, and the ways back along the bottom. */
  private Rectangle boxOf(DriveState state) {
    int place =
        switch (state) {
          case SWITCH_ON_DISABLED -> 0;
          case READY_TO_SWITCH_ON -> 1;
          case SWITCHED_ON -> 2;
          case OPERATION_ENABLED -> 3;
          case NOT_READY_TO_SWITCH_ON -> 4;
          case FAULT -> 5;
          case FAULT_REACTION_ACTIVE -> 6;
          case QUICK_STOP_ACTIVE -> 7;
        };
    Point size = canvas.getSize();
    int width = Math.min(150, (size.x - 2 * MARGIN + GAP) / COLUMNS - GAP);
    int height = Math.min(56, (size.y - 2 * MARGIN - 2 * GAP) / 2);
    return new Rectangle(
        MARGIN + place % COLUMNS * (width + GAP),
        MARGIN + place / COLUMNS * (height + 2 * GAP),
        width,
        height);
  }

  private void paint(GC gc) {
    gc.setAntialias(SWT.ON);
    gc.setBackground(Colours.paper());
    gc.fillRectangle(canvas.getClientArea());
    paintTransitions(gc);
    for (DriveState state : DriveState.values()) {
      paintState(gc, state);
    }
  }

  private void paintState(GC gc, DriveState state) {
    Rectangle box = boxOf(state);
    boolean lit = present.equals(Optional.of(state));
    int hue =
        switch (state) {
          case FAULT, FAULT_REACTION_ACTIVE -> 0xC62828;
          case QUICK_STOP_ACTIVE -> 0xB85C00;
          case OPERATION_ENABLED -> 0x2E7D32;
          default -> 0x1F66B3;
        };
    gc.setBackground(lit ? Colours.of(hue) : Colours.paper());
    gc.fillRoundRectangle(box.x, box.y, box.width, box.height, 10, 10);
    gc.setForeground(Colours.of(lit ? hue : 0x808890));
    gc.drawRoundRectangle(box.x, box.y, box.width, box.height, 10, 10);
    gc.setForeground(lit ? Colours.of(0xFFFFFF) : Colours.ink());
    String name = state.toString();
    name = name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
    // The last space in the first half and a bit makes two lines of about the same length.
    int cut = name.lastIndexOf(' ', Math.max(name.length() * 2 / 3, name.indexOf(' ')));
    String[] lines =
        gc.textExtent(name).x < box.width - 2 * MARGIN || cut < 0
            ? new String[] {name}
            : new String[] {name.substring(0, cut), name.substring(cut + 1)};
    int line = gc.getFontMetrics().getHeight();
    for (int i = 0; i < lines.length; i++) {
      gc.drawText(
          lines[i],
          box.x + (box.width - gc.textExtent(lines[i]).x) / 2,
          box.y + (box.height - lines.length * line) / 2 + i * line,
          true);
    }
  }

  private void paintTransitions(GC gc) {
    gc.setForeground(Colours.of(0x808890));
    gc.setBackground(Colours.of(0x808890));
    Rectangle off = boxOf(DriveState.SWITCH_ON_DISABLED);
    Rectangle fault = boxOf(DriveState.FAULT);
    Rectangle reaction = boxOf(DriveState.FAULT_REACTION_ACTIVE);
    Rectangle quick = boxOf(DriveState.QUICK_STOP_ACTIVE);
    int top = off.y + off.height;
    int bottom = fault.y;
    int quarter = off.width / 4;
    for (int column = 1; column < COLUMNS; column++) {
      int x = off.x + column * (off.width + GAP);
      arrow(gc, x - GAP, off.y + off.height / 3, x, off.y + off.height / 3);
      arrow(gc, x, top - off.height / 3, x - GAP, top - off.height / 3);
    }
    arrow(gc, off.x + quarter, bottom, off.x + quarter, top);
    arrow(gc, quick.x + 3 * quarter, top, quick.x + 3 * quarter, bottom);
    arrow(gc, quick.x + 2 * quarter, bottom, quick.x + 2 * quarter, top);
    int middle = bottom + fault.height / 2;
    arrow(gc, reaction.x, middle, fault.x + fault.width, middle);
    returnTo(gc, quick.x + quarter, bottom, top + GAP / 2, off.x + 3 * quarter, top);
    returnTo(gc, fault.x + 2 * quarter, bottom, top + GAP * 5 / 4, off.x + 2 * quarter, top);
    arrow(gc, reaction.x + quarter / 2, bottom - GAP * 3 / 4, reaction.x + quarter / 2, bottom);
    gc.drawText("any fault", reaction.x + quarter / 2 + MARGIN, bottom - GAP, true);
  }

  private static void returnTo(GC gc, int fromX, int fromY, int lane, int toX, int toY) {
    gc.drawPolyline(new int[] {fromX, fromY, fromX, lane, toX, lane});
    arrow(gc, toX, lane, toX, toY);
  }

  /** A level or upright one. */
  private static void arrow(GC gc, int fromX, int fromY, int toX, int toY) {
    gc.drawLine(fromX, fromY, toX, toY);
    int dx = Integer.signum(toX - fromX) * HEAD;
    int dy = Integer.signum(toY - fromY) * HEAD;
    int baseX = toX - dx * 3 / 2;
    int baseY = toY - dy * 3 / 2;
    gc.fillPolygon(new int[] {toX, toY, baseX + dy, baseY + dx, baseX - dy, baseY - dx});
  }
}
