package org.canbench.ui.launch;

import org.canbench.report.Wording;
import org.canbench.ui.Colours;
import org.eclipse.jface.resource.FontDescriptor;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.SWT;
import org.eclipse.swt.accessibility.AccessibleListener;
import org.eclipse.swt.graphics.Font;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;

/** One word that can be read from across the room, as large as its place allows. */
public final class Banner extends Canvas {
  /** The word says it too, for those who cannot tell the colours apart. */
  enum Signal {
    READY("READY", 0x55606E),
    RUNNING("TESTING", 0x1F5FA8),
    QUESTION("QUESTION", 0x8A5A00),
    PASS("PASS", 0x17792F),
    FAIL("FAIL", 0xB3261E),
    ERROR("ERROR", 0xB3261E),
    NOT_CHECKED("NOT CHECKED", 0x8A5A00),
    STOPPED("STOPPED", 0x8A5A00),
    NOT_STARTED("NOT STARTED", 0x8A5A00),
    UNSAFE("DO NOT TOUCH", 0x7A0000);

    private final String word;
    private final int colour;

    Signal(String word, int colour) {
      this.word = word;
      this.colour = colour;
    }
  }

  private static final int TRIAL_POINTS = 40;

  private Signal signal = Signal.READY;
  private String caption = "";

  Banner(Composite parent) {
    super(parent, SWT.DOUBLE_BUFFERED | SWT.NO_FOCUS);
    addPaintListener(event -> paint(event.gc));
    getAccessible()
        .addAccessibleListener(AccessibleListener.getNameAdapter(event -> event.result = text()));
  }

  public String text() {
    return signal.word + ": " + caption;
  }

  void show(Signal wanted, String below) {
    String line = Wording.printable(below);
    if (wanted != signal || !line.equals(caption)) {
      signal = wanted;
      caption = line;
      redraw();
    }
  }

  private void paint(GC gc) {
    Rectangle area = getClientArea();
    gc.setBackground(Colours.of(signal.colour));
    gc.fillRectangle(area);
    gc.setForeground(Colours.of(signal == Signal.UNSAFE ? 0xFFE14D : 0xFFFFFF));
    write(gc, signal.word, area.height / 20, area.height * 13 / 20, SWT.BOLD);
    write(gc, caption, area.height * 14 / 20, area.height * 4 / 20, SWT.NORMAL);
  }

  private void write(GC gc, String text, int top, int height, int style) {
    if (text.isEmpty()) {
      return;
    }
    int width = getClientArea().width;
    FontDescriptor face = JFaceResources.getDialogFontDescriptor().setStyle(style);
    Font trial = face.setHeight(TRIAL_POINTS).createFont(getDisplay());
    gc.setFont(trial);
    Point size = gc.stringExtent(text);
    double scale = Math.min(0.92 * width / size.x, (double) height / size.y);
    Font fitting =
        face.setHeight(Math.max(6, (int) (TRIAL_POINTS * scale))).createFont(getDisplay());
    gc.setFont(fitting);
    size = gc.stringExtent(text);
    gc.drawString(text, (width - size.x) / 2, top + (height - size.y) / 2, true);
    gc.setFont(null);
    trial.dispose();
    fitting.dispose();
  }
}
