package org.canbench.app;

import java.nio.file.Path;
import org.canbench.ui.NewFileWizard;

/** Creates a device description. */
public final class NewDeviceWizard extends NewFileWizard {
  public NewDeviceWizard() {
    super(
        "Device Description",
        "A description gives a device names, units and a safe state.",
        "my.device");
  }

  @Override
  protected String contentOf(Path file) {
    return Starters.device(file);
  }
}
