package org.canbench.ui.launch;

import java.util.Optional;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Font;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/**
 * A sequence's question inside the operator's view. Yes and No never get the focus by themselves,
 * since a scanner's Enter would press them.
 */
final class QuestionPanel {
  private final Composite panel;
  private final Label text;
  private final Text field;
  private final Button ok;
  private final Button yes;
  private final Button no;
  private final Label objection;
  private Optional<Station.Asked> shown = Optional.empty();

  QuestionPanel(Composite parent, Font large) {
    panel = Widgets.area(parent, 4, 0);
    GridDataFactory.fillDefaults().grab(true, false).applyTo(panel);
    text = Widgets.note(panel);
    field = new Text(panel, SWT.BORDER);
    field.setMessage("Answer");
    GridDataFactory.fillDefaults().align(SWT.FILL, SWT.CENTER).grab(true, false).applyTo(field);
    field.addListener(SWT.DefaultSelection, event -> answer(field.getText()));
    ok = Widgets.button(panel, "OK", () -> answer(field.getText()));
    yes = Widgets.button(panel, "&Yes", () -> answer("yes"));
    no = Widgets.button(panel, "N&o", () -> answer("no"));
    objection = Widgets.note(panel);
    for (Control control : new Control[] {ok, yes, no}) {
      GridDataFactory.swtDefaults().hint(140, SWT.DEFAULT).applyTo(control);
    }
    for (Control control : new Control[] {text, field, ok, yes, no}) {
      OperatorView.enlarge(control, large);
    }
    setShown(panel, false);
  }

  static void setShown(Control control, boolean visible) {
    control.setVisible(visible);
    ((GridData) control.getLayoutData()).exclude = !visible;
  }

  private void answer(String typed) {
    shown.ifPresent(
        asked -> {
          String fault = asked.question().objection().apply(typed);
          Widgets.say(objection, fault);
          panel.getParent().layout();
          field.selectAll();
          if (fault.isEmpty()) {
            asked.answer().complete(Optional.of(typed));
          }
        });
  }

  /** Returns whether anything has changed. */
  boolean show(Optional<Station.Asked> asked) {
    if (asked.equals(shown)) {
      return false;
    }
    shown = asked;
    boolean yesOrNo = asked.filter(open -> open.question().yesOrNo()).isPresent();
    setShown(panel, asked.isPresent());
    setShown(field, !yesOrNo);
    setShown(ok, !yesOrNo);
    setShown(yes, yesOrNo);
    setShown(no, yesOrNo);
    field.setText("");
    Widgets.say(objection, "");
    Widgets.say(text, asked.map(open -> open.question().text()).orElse(""));
    panel.getParent().layout(true, true);
    return true;
  }

  /** Only if an answer is to be typed. */
  boolean takeFocus() {
    return field.isVisible() && field.setFocus();
  }
}
