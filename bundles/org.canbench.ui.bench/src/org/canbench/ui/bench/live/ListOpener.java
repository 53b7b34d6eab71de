package org.canbench.ui.bench.live;

import org.eclipse.core.runtime.IPath;
import org.eclipse.ui.IEditorLauncher;

/** Opens a watch list or a transmit list in its view. */
public final class ListOpener implements IEditorLauncher {
  @Override
  public void open(IPath file) {
    BusHandler.show(
            "watch".equalsIgnoreCase(file.getFileExtension()) ? WatchView.ID : TransmitView.ID)
        .ifPresent(view -> ((ListView<?>) view).open(file.toPath()));
  }
}
