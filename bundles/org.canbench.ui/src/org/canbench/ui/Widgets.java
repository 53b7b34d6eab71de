package org.canbench.ui;

import java.util.List;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IAction;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.jface.layout.RowLayoutFactory;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.layout.GridLayout;
import org.eclipse.swt.layout.RowData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** Small parts of forms. */
public final class Widgets {
  private Widgets() {}

  /** A grid that takes all the room it can get. */
  public static Composite area(Composite parent, int columns, int margin) {
    Composite area = new Composite(parent, SWT.NONE);
    GridLayoutFactory.swtDefaults().numColumns(columns).margins(margin, margin).applyTo(area);
    if (parent.getLayout() instanceof GridLayout) {
      GridDataFactory.fillDefaults().grab(true, true).applyTo(area);
    }
    return area;
  }

  /** Controls side by side, which wrap if they must. */
  public static Composite row(Composite parent) {
    Composite row = new Composite(parent, SWT.NONE);
    RowLayoutFactory.fillDefaults().center(true).spacing(5).applyTo(row);
    GridDataFactory.fillDefaults()
        .grab(true, false)
        .hint(100, SWT.DEFAULT)
        .span(((GridLayout) parent.getLayout()).numColumns, 1)
        .applyTo(row);
    return row;
  }

  public static Button button(Composite parent, String text, Runnable action) {
    return button(parent, SWT.PUSH, text, action);
  }

  public static Button button(Composite parent, int style, String text, Runnable action) {
    Button button = new Button(parent, style);
    button.setText(text);
    if (style == SWT.CHECK && !Colours.isDark()) {
      // The light theme would paint the box as white as its tick.
      button.setData("org.eclipse.e4.ui.css.disabled", true);
    }
    button.addListener(SWT.Selection, event -> action.run());
    return button;
  }

  /** An item for a menu. */
  public static Action action(String label, Runnable work) {
    return action(label, IAction.AS_PUSH_BUTTON, work);
  }

  /** An item for a menu, with a box for a tick. */
  public static Action tick(String label, boolean ticked, Runnable work) {
    Action action = action(label, IAction.AS_CHECK_BOX, work);
    action.setChecked(ticked);
    return action;
  }

  /** A name from a file must not turn into a mnemonic, or at an @ into a key. */
  private static Action action(String label, int style, Runnable work) {
    return new Action(label.replace("&", "&&") + (label.contains("@") ? "\t" : ""), style) {
      @Override
      public void run() {
        work.run();
      }
    };
  }

  public static Label label(Composite parent, String text) {
    Label label = new Label(parent, SWT.NONE);
    label.setText(text);
    return label;
  }

  /** A label across a grid, which wraps. Set its text with {@link #say}. */
  public static Label note(Composite parent) {
    Label note = new Label(parent, SWT.WRAP);
    GridDataFactory.fillDefaults()
        .grab(true, false)
        .hint(200, SWT.DEFAULT)
        .span(((GridLayout) parent.getLayout()).numColumns, 1)
        .applyTo(note);
    return note;
  }

  /** An empty note takes no room. */
  public static void say(Label note, String text) {
    String shown = text.replace("&", "&&");
    if (!note.getText().equals(shown)
        || ((GridData) note.getLayoutData()).exclude != text.isEmpty()) {
      note.setText(shown);
      note.setVisible(!text.isEmpty());
      ((GridData) note.getLayoutData()).exclude = text.isEmpty();
      note.getParent().layout();
    }
  }

  public static Text field(Composite parent, String name, String value, int width) {
    label(parent, name);
    Text field = new Text(parent, SWT.BORDER);
    field.setText(value);
    return sized(field, width);
  }

  /** {@code style} is READ_ONLY, or DROP_DOWN for one that takes any text. */
  public static Combo choice(
      Composite parent, int style, String name, List<String> items, int width) {
    label(parent, name);
    Combo choice = new Combo(parent, style);
    choice.setItems(items.toArray(String[]::new));
    choice.select(0);
    return sized(choice, width);
  }

  /** Lines in the text font, to read and copy. */
  public static Text listing(Composite parent, List<String> lines) {
    Text text = new Text(parent, SWT.BORDER | SWT.MULTI | SWT.READ_ONLY | SWT.V_SCROLL | SWT.WRAP);
    text.setFont(JFaceResources.getTextFont());
    text.setText(String.join("\n", lines));
    GridDataFactory.fillDefaults().grab(true, true).hint(760, 260).applyTo(text);
    return text;
  }

  /** Runs the action now and then at that period, as long as the control lives. */
  public static void every(int millis, Control control, Runnable action) {
    if (!control.isDisposed()) {
      control.getDisplay().timerExec(millis, () -> every(millis, control, action));
      action.run();
    }
  }

  private static <T extends Control> T sized(T control, int width) {
    if (control.getParent().getLayout() instanceof GridLayout) {
      GridDataFactory.fillDefaults().grab(true, false).hint(width, SWT.DEFAULT).applyTo(control);
    } else {
      control.setLayoutData(new RowData(width, SWT.DEFAULT));
    }
    return control;
  }
}
