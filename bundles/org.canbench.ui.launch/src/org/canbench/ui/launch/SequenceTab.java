package org.canbench.ui.launch;

import java.util.List;
import java.util.Optional;
import org.canbench.installation.BusChoice;
import org.canbench.report.ReportedRun;
import org.canbench.ui.Widgets;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.ui.AbstractLaunchConfigurationTab;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** Edits what the options of {@code canbench run} would say. */
final class SequenceTab extends AbstractLaunchConfigurationTab {
  private Text path;
  private Text test;
  private Text parameters;
  private Text output;
  private Text buses;
  private Button onConnection;

  @Override
  public void createControl(Composite parent) {
    Composite page = new Composite(parent, SWT.NONE);
    GridLayoutFactory.swtDefaults().numColumns(3).applyTo(page);
    path = field(page, "&Sequence or folder:", SWT.SINGLE, 1);
    Button browse = createPushButton(page, "&Browse…", null);
    browse.addListener(
        SWT.Selection,
        event -> {
          FileDialog dialog = new FileDialog(getShell(), SWT.OPEN);
          dialog.setFilterExtensions(new String[] {"*.seq"});
          Optional.ofNullable(dialog.open()).ifPresent(path::setText);
        });
    test = field(page, "&Test:", SWT.SINGLE, 2);
    test.setMessage("all tests");
    parameters = field(page, "&Parameters:", SWT.MULTI | SWT.V_SCROLL, 2);
    shareHeight(parameters);
    note(page, "One on each line, such as amplitude=10 V");
    output = field(page, "&Output folder:", SWT.SINGLE, 2);
    output.setMessage(ReportedRun.DEFAULT_FOLDER + ", beside the sequence");
    buses = field(page, "B&uses:", SWT.MULTI | SWT.V_SCROLL, 1);
    shareHeight(buses);
    BusField.offerAdapters(createPushButton(page, "&Adapters…", null), buses);
    buses.setToolTipText(
        "The bench gives the bit rates. After a URI, these options count before it:\n"
            + "?data-bitrate=2M&&sample-point=80&&data-sample-point=75");
    note(
        page,
        "One on each line. With none, all is simulated.\n"
            + "Examples: main=pcan:usb1, meter=tcp://HOST:5025");
    new Label(page, SWT.NONE).setText("");
    onConnection =
        Widgets.button(
            page,
            SWT.CHECK,
            "Use the workbench's &connection instead",
            () -> {
              buses.setEnabled(!onConnection.getSelection());
              updateLaunchConfigurationDialog();
            });
    setControl(page);
  }

  private Text field(Composite page, String label, int style, int columns) {
    new Label(page, SWT.NONE).setText(label);
    Text text = new Text(page, style | SWT.BORDER);
    GridDataFactory.fillDefaults()
        .grab(true, false)
        .hint(300, SWT.DEFAULT)
        .span(columns, 1)
        .applyTo(text);
    text.addModifyListener(event -> updateLaunchConfigurationDialog());
    return text;
  }

  /** Two lines keep the whole page on a low screen, and a larger dialog gives more. */
  private static void shareHeight(Text text) {
    GridData place = (GridData) text.getLayoutData();
    place.heightHint = 2 * text.getLineHeight();
    place.grabExcessVerticalSpace = true;
  }

  private static void note(Composite page, String text) {
    new Label(page, SWT.NONE).setText("");
    Label note = new Label(page, SWT.NONE);
    note.setText(text);
    GridDataFactory.fillDefaults().span(2, 1).applyTo(note);
  }

  @Override
  public void setDefaults(ILaunchConfigurationWorkingCopy configuration) {
    Optional.ofNullable(DebugUITools.getSelectedResource())
        .ifPresent(resource -> LaunchSettings.of(resource).saveTo(configuration));
  }

  @Override
  public void initializeFrom(ILaunchConfiguration configuration) {
    try {
      LaunchSettings settings = LaunchSettings.of(configuration);
      onConnection.setSelection(settings.onConnection());
      buses.setEnabled(!settings.onConnection());
      path.setText(settings.path());
      test.setText(settings.test());
      parameters.setText(String.join("\n", settings.parameters()));
      output.setText(settings.output());
      buses.setText(String.join("\n", settings.buses()));
    } catch (CoreException e) {
      setErrorMessage(e.getStatus().getMessage());
    }
  }

  @Override
  public void performApply(ILaunchConfigurationWorkingCopy configuration) {
    new LaunchSettings(
            path.getText(),
            test.getText(),
            linesOf(parameters),
            output.getText(),
            linesOf(buses),
            onConnection.getSelection())
        .saveTo(configuration);
  }

  private static List<String> linesOf(Text text) {
    return text.getText().lines().filter(line -> !line.isBlank()).toList();
  }

  @Override
  public boolean isValid(ILaunchConfiguration configuration) {
    try {
      LaunchSettings.of(configuration).request(BusChoice.NONE);
      LaunchSettings.of(configuration).outputFolder();
      setErrorMessage(null);
      return true;
    } catch (CoreException e) {
      setErrorMessage(e.getStatus().getMessage());
      return false;
    }
  }

  @Override
  public String getName() {
    return "Sequence";
  }
}
