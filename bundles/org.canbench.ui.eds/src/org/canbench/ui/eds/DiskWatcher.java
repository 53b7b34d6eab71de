package org.canbench.ui.eds;

import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.core.filesystem.IFileInfo;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;

/** Notices that another program has changed the file, whichever page is in front. */
final class DiskWatcher implements Runnable {
  private static final int PERIOD_MILLIS = 1000;

  private final Control owner;
  private final ITextFileBuffer buffer;
  private long declined;

  DiskWatcher(Control owner, ITextFileBuffer buffer) {
    this.owner = owner;
    this.buffer = buffer;
  }

  @Override
  public void run() {
    if (owner.isDisposed()) {
      return;
    }
    IFileInfo info = buffer.getFileStore().fetchInfo();
    if (info.exists() && !buffer.isSynchronized() && info.getLastModified() != declined) {
      if (!buffer.isDirty()
          || MessageDialog.openQuestion(
              owner.getShell(),
              "File Changed",
              info.getName()
                  + " has changed on disk. Load it in place of your changes? Undo brings them"
                  + " back.")) {
        reload(info);
      } else {
        declined = info.getLastModified();
      }
    }
    Display.getCurrent().timerExec(PERIOD_MILLIS, this);
  }

  private void reload(IFileInfo info) {
    try {
      buffer.revert(null);
    } catch (CoreException e) {
      declined = info.getLastModified();
      ErrorDialog.openError(
          null, "File Changed", "Cannot load " + info.getName() + ".", e.getStatus());
    }
  }
}
