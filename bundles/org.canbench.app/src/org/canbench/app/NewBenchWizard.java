package org.canbench.app;

import java.nio.file.Path;
import java.util.Optional;
import org.canbench.eds.DeviceFileResource;
import org.canbench.model.file.FileNames;
import org.canbench.ui.Navigation;
import org.canbench.ui.NewFileWizard;
import org.canbench.ui.Widgets;
import org.eclipse.core.resources.IFile;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;

/** Creates a bench, around the device file in the editor if there is one. */
public final class NewBenchWizard extends NewFileWizard {
  private final Optional<Path> edited =
      Optional.ofNullable(Navigation.page().getActiveEditor())
          .map(editor -> editor.getEditorInput().getAdapter(IFile.class))
          .filter(
              file -> DeviceFileResource.EXTENSIONS.contains(FileNames.extensionOf(file.getName())))
          .map(file -> file.getLocation().toPath());
  private boolean withDevice = true;
  private boolean unconfigured;

  public NewBenchWizard() {
    super("Bench", "A bench says which devices are on which bus.", "table.bench");
  }

  @Override
  protected void addOptions(Composite parent) {
    edited.ifPresent(
        file -> {
          Widgets.button(
                  parent,
                  SWT.CHECK,
                  "&Put " + file.getFileName().toString().replace("&", "&&") + " on it",
                  () -> withDevice = !withDevice)
              .setSelection(true);
          Widgets.button(
              parent,
              SWT.CHECK,
              "&Simulate it without a node ID, as a new device",
              () -> unconfigured = !unconfigured);
        });
  }

  @Override
  protected String contentOf(Path file) {
    return Starters.bench(file, edited.filter(any -> withDevice), unconfigured);
  }
}
