package org.canbench.ui;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.canbench.model.file.Location;
import org.eclipse.core.filesystem.EFS;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;

/** Opens files at a place. */
public final class Navigation {
  private Navigation() {}

  public static IWorkbenchPage page() {
    return PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
  }

  /** Says so if the file is gone. */
  public static Optional<IEditorPart> open(Path file) {
    try {
      if (Files.exists(file)) {
        return Optional.ofNullable(
            IDE.openEditorOnFileStore(
                page(), EFS.getLocalFileSystem().getStore(file.toAbsolutePath().toUri())));
      }
      MessageDialog.openInformation(null, "Open", file + " does not exist.");
    } catch (PartInitException e) {
      ErrorDialog.openError(null, "Open", "Cannot open " + file + ".", e.getStatus());
    }
    return Optional.empty();
  }

  public static void reveal(Location location) {
    open(Path.of(location.file()))
        .map(editor -> Adapters.adapt(editor, ITextEditor.class))
        .ifPresent(
            editor -> {
              IDocument document =
                  editor.getDocumentProvider().getDocument(editor.getEditorInput());
              try {
                IRegion line =
                    document.getLineInformation(
                        Math.min(location.line(), document.getNumberOfLines()) - 1);
                int column = Math.min(location.column() - 1, line.getLength());
                editor.selectAndReveal(line.getOffset() + column, line.getLength() - column);
              } catch (BadLocationException e) {
                Shared.logError("Cannot show " + location, e);
              }
            });
  }
}
