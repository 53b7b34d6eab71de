package org.canbench.app;

import java.nio.file.Path;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.ui.handlers.HandlerUtil;
import org.eclipse.ui.ide.IDE;

/** Opens any file by linking it into the workspace, where it can carry markers. */
public final class OpenFileHandler extends AbstractHandler {
  @Override
  public Void execute(ExecutionEvent event) throws ExecutionException {
    String chosen = new FileDialog(HandlerUtil.getActiveShellChecked(event), SWT.OPEN).open();
    try {
      if (chosen != null && Projects.link(Path.of(chosen)) instanceof IFile file) {
        IDE.openEditor(HandlerUtil.getActiveWorkbenchWindowChecked(event).getActivePage(), file);
      }
    } catch (CoreException e) {
      ErrorDialog.openError(null, "Open File", "Cannot open " + chosen + ".", e.getStatus());
    }
    return null;
  }
}
