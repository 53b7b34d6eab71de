package org.canbench.ui.bench.live;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.canbench.ui.Widgets;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;

/** A button that counts only while it is held, by the mouse or the space bar. */
final class JogButton {
  private static final int PULSE_MILLIS = 50;

  /** A workbench that hangs cannot report the release, so its silence counts as one. */
  private static final long SILENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** One press. Once released, it stays so. */
  private static final class Press implements BooleanSupplier {
    private volatile long confirmedAt = System.nanoTime();
    private volatile boolean released;

    @Override
    public boolean getAsBoolean() {
      if (System.nanoTime() - confirmedAt > SILENCE_NANOS) {
        released = true;
      }
      return !released;
    }
  }

  private final Button button;
  private final Consumer<BooleanSupplier> onPress;
  private Press press = new Press();
  private boolean byKey;

  /**
   * A held key repeats, and must not start a jog again that something else has ended. If it was let
   * go while another control had the focus, the next press is therefore lost.
   */
  private boolean spaceDown;

  /** {@code onPress} gets a question that any thread may ask: is it still held? */
  JogButton(Composite parent, String text, Consumer<BooleanSupplier> onPress) {
    this.onPress = onPress;
    release();
    button = Widgets.button(parent, text, () -> {});
    button.setToolTipText("Moves the axis while it is held down");
    button.addListener(
        SWT.MouseDown,
        event -> {
          if (event.button == 1) {
            begin(false);
          }
        });
    button.addListener(
        SWT.KeyDown,
        event -> {
          if (event.character == ' ' && !spaceDown) {
            spaceDown = true;
            begin(true);
          } else if (event.character != ' ') {
            release();
          }
          // GTK would turn the key into a click, and keep the key's release to itself.
          event.doit &= event.character != ' ';
        });
    button.addListener(
        SWT.KeyUp,
        event -> {
          spaceDown &= event.character != ' ';
          release();
        });
    for (int type : new int[] {SWT.MouseUp, SWT.FocusOut, SWT.Dispose}) {
      button.addListener(type, event -> release());
    }
    Widgets.every(PULSE_MILLIS, button, this::confirm);
  }

  private void begin(boolean key) {
    byKey = key;
    release();
    button.setFocus();
    press = new Press();
    onPress.accept(press);
  }

  private void confirm() {
    if (press.getAsBoolean()
        && button.isVisible()
        && button.isEnabled()
        && (byKey || isUnderPointer())
        && button.getDisplay().getActiveShell() == button.getShell()) {
      press.confirmedAt = System.nanoTime();
    } else {
      release();
    }
  }

  /** GTK reports no motion to a button that is held down, so it has to ask. */
  private boolean isUnderPointer() {
    return button
        .getBounds()
        .contains(button.getParent().toControl(button.getDisplay().getCursorLocation()));
  }

  private void release() {
    press.released = true;
  }

  Button control() {
    return button;
  }
}
