package org.canbench.app;

import java.nio.file.Path;
import java.util.Optional;
import org.canbench.eds.DeviceFileResource;
import org.canbench.model.file.FileNames;
import org.canbench.ui.NewFileWizard;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;

/** Creates a bench, around the selected or edited device file if there is one. */
public final class NewBenchWizard extends NewFileWizard {

  private boolean withDevice = true;
  private boolean unconfigured;

  public NewBenchWizard() {
    super("Bench", "A bench says which devices are on which bus.", "table.bench");
  }

  private Optional<Path> device() {
    return atHand().stream()
        .filter(
            file -> DeviceFileResource.EXTENSIONS.contains(FileNames.extensionOf(file.toString())))
        .findFirst();
  }

  @Override
  protected void addOptions(Composite parent) {
    device()
        .ifPresent(
            file -> {
              Composite options = Widgets.area(parent, 1, 0);
              GridDataFactory.fillDefaults().span(2, 1).applyTo(options);
              Widgets.button(
                      options,
                      SWT.CHECK,
                      "&Put " + file.getFileName().toString().replace("&", "&&") + " on it",
                      () -> withDevice = !withDevice)
                  .setSelection(true);
              Widgets.button(
                  options,
                  SWT.CHECK,
                  "&Simulate it without a node ID, as a new device",
                  () -> unconfigured = !unconfigured);
            });
  }

  @Override
  protected String contentOf(Path file) {
    return Starters.bench(file, device().filter(any -> withDevice), unconfigured);
  }
}
