package org.canbench.ui.eds;

import java.nio.file.Path;
import java.time.LocalDateTime;
import org.canbench.eds.edit.Templates;
import org.canbench.ui.NewFileWizard;

/** Creates the smallest valid EDS. */
public final class NewEdsWizard extends NewFileWizard {
  public NewEdsWizard() {
    super("EDS", "Creates an EDS with the objects that every CANopen device has.", "device.eds");
  }

  @Override
  protected String contentOf(Path file) {
    String name = file.getFileName().toString();
    return Templates.minimalEds(
        name, name.substring(0, name.lastIndexOf('.')), LocalDateTime.now());
  }
}
