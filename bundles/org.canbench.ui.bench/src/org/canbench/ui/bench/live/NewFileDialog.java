package org.canbench.ui.bench.live;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.canbench.ui.FormDialog;
import org.canbench.ui.Widgets;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.DirectoryDialog;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;

/** Asks where to put a file. It is not the system's dialog, in which Stop All would have no key. */
final class NewFileDialog extends FormDialog {
  private Path file;
  private Text name;
  private Text folder;

  private NewFileDialog(Shell parent, Path proposed) {
    super(parent, "Save As", "Save");
    file = proposed;
  }

  /** Proposes the folder of the connected bench, which may lie outside of the workspace. */
  static Optional<Path> ask(Shell shell, String name) {
    NewFileDialog dialog =
        new NewFileDialog(
            shell,
            LiveBench.current()
                .flatMap(LiveBench::file)
                .map(bench -> bench.toAbsolutePath().resolveSibling(name))
                .orElseGet(() -> Path.of(System.getProperty("user.home"), name)));
    return dialog.open() == OK ? Optional.of(dialog.file) : Optional.empty();
  }

  @Override
  protected void fill(Composite form) {
    new Label(form, SWT.NONE).setText("File name:");
    name = field(form, file.getFileName().toString());
    name.setSelection(0, name.getText().lastIndexOf('.'));
    new Label(form, SWT.NONE).setText("Folder:");
    Composite row = Widgets.area(form, 2, 0);
    GridDataFactory.fillDefaults().grab(true, false).applyTo(row);
    folder = field(row, file.getParent().toString());
    Widgets.button(row, "Browse…", this::browse);
  }

  private static Text field(Composite parent, String text) {
    Text field = new Text(parent, SWT.BORDER);
    field.setText(text);
    GridDataFactory.fillDefaults().grab(true, false).hint(360, SWT.DEFAULT).applyTo(field);
    return field;
  }

  private void browse() {
    DirectoryDialog dialog = new DirectoryDialog(getShell());
    dialog.setFilterPath(folder.getText());
    Optional.ofNullable(dialog.open()).ifPresent(folder::setText);
  }

  @Override
  protected Optional<String> accept() {
    String extension = file.toString().substring(file.toString().lastIndexOf('.'));
    String typed = name.getText().strip();
    Path chosen;
    try {
      chosen =
          Path.of(folder.getText().strip())
              .resolve(typed.endsWith(extension) ? typed : typed + extension);
    } catch (InvalidPathException e) {
      return Optional.of("That is no file name: " + e.getReason());
    }
    if (typed.isEmpty() || !chosen.isAbsolute() || !Files.isDirectory(chosen.getParent())) {
      return Optional.of("Give a name, and a folder that exists.");
    } else if (Files.exists(chosen)
        && !MessageDialog.openQuestion(getShell(), "Replace", "Replace " + chosen + "?")) {
      return Optional.of("Choose another name.");
    }
    file = chosen;
    return Optional.empty();
  }
}
