package org.canbench.ui.lang;

import java.util.Optional;
import org.eclipse.core.filebuffers.FileBuffers;
import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.core.resources.IFile;
import org.eclipse.jface.text.DocumentEvent;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentListener;
import org.eclipse.jface.text.ITextInputListener;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.reconciler.IReconciler;
import org.eclipse.jface.text.reconciler.IReconcilingStrategy;

/** Has a file validated again whenever its editor's text changes. */
public final class LiveValidation implements IReconciler, IDocumentListener, ITextInputListener {
  private ITextViewer viewer;
  private Optional<IFile> file = Optional.empty();

  @Override
  public void install(ITextViewer target) {
    viewer = target;
    viewer.addTextInputListener(this);
    inputDocumentChanged(null, viewer.getDocument());
  }

  @Override
  public void uninstall() {
    viewer.removeTextInputListener(this);
    inputDocumentAboutToBeChanged(viewer.getDocument(), null);
  }

  @Override
  public void inputDocumentAboutToBeChanged(IDocument before, IDocument after) {
    if (before != null) {
      before.removeDocumentListener(this);
      // Edits that were not saved take their markers with them.
      file.ifPresent(ValidationJob::request);
    }
  }

  @Override
  public void inputDocumentChanged(IDocument before, IDocument after) {
    if (after != null) {
      file =
          Optional.ofNullable(FileBuffers.getTextFileBufferManager().getTextFileBuffer(after))
              .map(ITextFileBuffer::getLocation)
              .map(FileBuffers::getWorkspaceFileAtLocation);
      after.addDocumentListener(this);
      file.ifPresent(ValidationJob::request);
    }
  }

  @Override
  public void documentAboutToBeChanged(DocumentEvent event) {
    // Only the result matters.
  }

  @Override
  public void documentChanged(DocumentEvent event) {
    file.ifPresent(ValidationJob::requestWithOtherOpenFiles);
  }

  @Override
  public IReconcilingStrategy getReconcilingStrategy(String contentType) {
    return null;
  }
}
