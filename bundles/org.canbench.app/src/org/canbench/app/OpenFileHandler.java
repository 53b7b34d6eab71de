package org.canbench.app;

import java.nio.file.Path;
import java.util.Optional;
import org.canbench.ui.Navigation;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.ui.handlers.HandlerUtil;

/** Opens any file by linking it into the workspace, where it can carry markers. */
public final class OpenFileHandler extends AbstractHandler {
  @Override
  public Void execute(ExecutionEvent event) throws ExecutionException {
    String chosen = new FileDialog(HandlerUtil.getActiveShellChecked(event), SWT.OPEN).open();
    Optional.ofNullable(chosen).map(Path::of).ifPresent(Navigation::open);
    return null;
  }
}
