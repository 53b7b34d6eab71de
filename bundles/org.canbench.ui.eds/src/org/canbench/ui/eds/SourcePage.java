package org.canbench.ui.eds;

import org.canbench.ui.SafeDocumentProvider;
import org.eclipse.core.filebuffers.FileBuffers;
import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.jface.action.IAction;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.ui.editors.text.TextEditor;
import org.eclipse.ui.texteditor.ITextEditorActionConstants;

/** The file as text. It owns the buffer, and so loading and saving. */
final class SourcePage extends TextEditor {
  private final IAction undo;
  private final IAction redo;

  SourcePage(IAction undo, IAction redo) {
    this.undo = undo;
    this.redo = redo;
    setDocumentProvider(new SafeDocumentProvider());
  }

  @Override
  protected void createUndoRedoActions() {
    setAction(ITextEditorActionConstants.UNDO, undo);
    setAction(ITextEditorActionConstants.REDO, redo);
  }

  IDocument document() {
    return getDocumentProvider().getDocument(getEditorInput());
  }

  ITextFileBuffer buffer() {
    return FileBuffers.getTextFileBufferManager().getTextFileBuffer(document());
  }

  void showLine(int line) {
    try {
      IRegion region =
          document().getLineInformation(Math.min(line, document().getNumberOfLines()) - 1);
      selectAndReveal(region.getOffset(), region.getLength());
    } catch (BadLocationException e) {
      throw new IllegalArgumentException("no line " + line, e);
    }
  }
}
