package org.canbench.ui.lang;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.lang.ide.Draft;
import org.canbench.lang.ide.Edit;
import org.canbench.lang.ide.EditorServices;
import org.canbench.lang.model.Imports;
import org.canbench.model.file.FileNames;
import org.canbench.ui.Shared;
import org.eclipse.core.filebuffers.FileBuffers;
import org.eclipse.core.filebuffers.IFileBuffer;
import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.text.edits.MultiTextEdit;
import org.eclipse.text.edits.ReplaceEdit;
import org.eclipse.text.edits.TextEdit;
import org.eclipse.text.undo.DocumentUndoManagerRegistry;
import org.eclipse.text.undo.IDocumentUndoManager;
import org.eclipse.ui.texteditor.ITextEditor;

/** The open documents, as the language's services want them. */
public final class Drafts {
  /** A question to the services. */
  @FunctionalInterface
  public interface Question<T> {
    T ask(EditorServices services, Draft draft) throws IOException;
  }

  private Drafts() {}

  private static Optional<Path> pathOf(IFileBuffer buffer) {
    return Optional.ofNullable(buffer)
        .map(IFileBuffer::getFileStore)
        .map(store -> Path.of(store.toURI()).normalize());
  }

  /** Those of sequences, benches and descriptions. */
  static Map<Path, IDocument> documents() {
    Map<Path, IDocument> open = new HashMap<>();
    for (IFileBuffer buffer : FileBuffers.getTextFileBufferManager().getFileBuffers()) {
      if (buffer instanceof ITextFileBuffer text) {
        pathOf(buffer)
            .filter(path -> Imports.EXTENSIONS.contains(FileNames.extensionOf(path.toString())))
            .ifPresent(path -> open.put(path, text.getDocument()));
      }
    }
    return open;
  }

  static Map<Path, String> edited() {
    return documents().entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, open -> open.getValue().get()));
  }

  static Optional<Draft> of(IDocument document) {
    Map<Path, String> edited = edited();
    return Optional.ofNullable(document)
        .flatMap(open -> pathOf(FileBuffers.getTextFileBufferManager().getTextFileBuffer(open)))
        .filter(edited::containsKey)
        .map(path -> new Draft(path, edited));
  }

  /** Empty for a text that cannot be read at all, which its marker explains. */
  public static <T> Optional<T> ask(IDocument document, Question<T> question) {
    try {
      Optional<Draft> draft = of(document);
      return draft.isEmpty()
          ? Optional.empty()
          : Optional.of(question.ask(Shared.editorServices(), draft.get()));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  public static IDocument documentOf(ITextEditor editor) {
    return editor.getDocumentProvider() == null
        ? null
        : editor.getDocumentProvider().getDocument(editor.getEditorInput());
  }

  /** As one step of Undo. */
  static void apply(List<Edit> edits, IDocument document) {
    MultiTextEdit all = new MultiTextEdit();
    edits.forEach(edit -> all.addChild(new ReplaceEdit(edit.offset(), edit.length(), edit.text())));
    Optional<IDocumentUndoManager> history =
        Optional.ofNullable(DocumentUndoManagerRegistry.getDocumentUndoManager(document));
    history.ifPresent(IDocumentUndoManager::beginCompoundChange);
    try {
      all.apply(document, TextEdit.NONE);
    } catch (BadLocationException e) {
      Shared.logError("The text has changed meanwhile", e);
    } finally {
      history.ifPresent(IDocumentUndoManager::endCompoundChange);
    }
  }
}
