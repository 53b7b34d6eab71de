package org.canbench.ui.bench.live;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.core.resources.IWorkspaceRoot;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.jface.window.Window;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.dialogs.SaveAsDialog;

/** Asks where in the workspace to put a file. */
final class WorkspaceFiles {
  private WorkspaceFiles() {}

  /** Proposes the folder of the connected bench. */
  static Optional<Path> askForNew(Shell shell, String name) {
    IWorkspaceRoot root = ResourcesPlugin.getWorkspace().getRoot();
    SaveAsDialog dialog = new SaveAsDialog(shell);
    LiveBench.current().flatMap(LiveBench::file).stream()
        .flatMap(
            bench -> Stream.of(root.findFilesForLocationURI(bench.resolveSibling(name).toUri())))
        .findFirst()
        .ifPresentOrElse(dialog::setOriginalFile, () -> dialog.setOriginalName(name));
    return dialog.open() == Window.OK
        ? Optional.of(root.getFile(dialog.getResult()).getLocation().toPath())
        : Optional.empty();
  }
}
