package org.canbench.ui;

import java.util.Optional;
import org.eclipse.jface.dialogs.Dialog;
import org.eclipse.jface.dialogs.IDialogConstants;
import org.eclipse.jface.resource.JFaceColors;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Shell;

/** Labelled fields, and a line that says why OK was not accepted. */
public abstract class FormDialog extends Dialog {
  private final String title;
  private final String verb;
  private Label complaint;

  protected FormDialog(Shell parent, String title, String verb) {
    super(parent);
    this.title = title;
    this.verb = verb;
  }

  /** The form has two columns. */
  protected abstract void fill(Composite form);

  /** Returns what is wrong, or else nothing and the dialog closes. */
  protected abstract Optional<String> accept();

  @Override
  protected boolean isResizable() {
    return true;
  }

  @Override
  protected void configureShell(Shell shell) {
    super.configureShell(shell);
    shell.setText(title);
  }

  @Override
  protected Control createDialogArea(Composite parent) {
    Composite form = Widgets.area(parent, 2, 12);
    fill(form);
    complaint = Widgets.note(form);
    complaint.setForeground(JFaceColors.getErrorText(parent.getDisplay()));
    Widgets.say(complaint, "");
    return form;
  }

  @Override
  protected void createButtonsForButtonBar(Composite parent) {
    createButton(parent, IDialogConstants.OK_ID, verb, isOkTheDefault());
    createButton(
        parent, IDialogConstants.CANCEL_ID, IDialogConstants.CANCEL_LABEL, !isOkTheDefault());
  }

  protected boolean isOkTheDefault() {
    return true;
  }

  @Override
  protected void okPressed() {
    accept()
        .ifPresentOrElse(
            text -> {
              Widgets.say(complaint, text);
              refit();
            },
            super::okPressed);
  }

  protected void refit() {
    getShell().layout(true, true);
    getShell()
        .setSize(
            getShell().getSize().x,
            getShell().computeSize(getShell().getClientArea().width, SWT.DEFAULT).y);
  }
}
