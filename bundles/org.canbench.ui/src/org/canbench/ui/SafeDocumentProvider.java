package org.canbench.ui;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.TextFile;
import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.core.filesystem.EFS;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.Status;
import org.eclipse.jface.text.IDocument;
import org.eclipse.ui.editors.text.TextFileDocumentProvider;

/** Saves atomically and in the file's own encoding; the platform's provider does neither. */
public final class SafeDocumentProvider extends TextFileDocumentProvider {
  @Override
  protected DocumentProviderOperation createSaveOperation(
      Object element, IDocument document, boolean overwrite) throws CoreException {
    FileInfo info = getFileInfo(element);
    if (info == null || info.fTextFileBuffer.getDocument() != document) {
      return super.createSaveOperation(element, document, overwrite);
    }
    // This one locks the workspace; the platform's locks too little for the refresh that follows.
    return new DocumentProviderOperation() {
      @Override
      protected void execute(IProgressMonitor monitor) throws CoreException {
        commitFileBuffer(monitor, info, overwrite);
      }
    };
  }

  @Override
  protected void commitFileBuffer(IProgressMonitor monitor, FileInfo info, boolean overwrite)
      throws CoreException {
    ITextFileBuffer buffer = info.fTextFileBuffer;
    File local = buffer.getFileStore().toLocalFile(EFS.NONE, null);
    if (local == null || !local.isFile() || !overwrite && !buffer.isSynchronized()) {
      // The platform knows how to report these cases.
      super.commitFileBuffer(monitor, info, overwrite);
      return;
    }
    Path path = local.toPath();
    try {
      AtomicFile.write(
          path,
          TextFile.decode(Files.readAllBytes(path)).withText(buffer.getDocument().get()).encode());
    } catch (IOException e) {
      throw new CoreException(Status.error("Cannot save " + path + ": " + FileErrors.reason(e), e));
    }
    // Reading back what was written makes the buffer clean, and keeps its undo history.
    buffer.revert(monitor);
  }
}
