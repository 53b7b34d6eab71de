package org.canbench.ui.lang;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ide.Draft;
import org.canbench.lang.ide.Edit;
import org.canbench.lang.ide.EditorServices;
import org.canbench.lang.ide.Formatting;
import org.canbench.lang.ide.Place;
import org.canbench.lang.model.Imports;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.FileNames;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.viewers.ArrayContentProvider;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.window.Window;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.dialogs.ListDialog;
import org.eclipse.ui.handlers.HandlerUtil;
import org.eclipse.ui.texteditor.ITextEditor;
import org.eclipse.ui.texteditor.ITextEditorExtension2;

/** The commands on the source under the cursor. */
public final class SourceHandler extends AbstractHandler {
  /** One use of a name, as the list shows it. */
  private record Use(Place place, String line) {
    @Override
    public String toString() {
      return place.file().getFileName() + ":" + place.line() + "   " + line;
    }
  }

  @Override
  public Void execute(ExecutionEvent event) throws ExecutionException {
    ITextEditor editor = Adapters.adapt(HandlerUtil.getActiveEditor(event), ITextEditor.class);
    IDocument document = editor == null ? null : Drafts.documentOf(editor);
    Draft draft = Drafts.of(document).orElse(null);
    if (draft != null
        && editor.getSelectionProvider().getSelection() instanceof ITextSelection selection) {
      Shell shell = HandlerUtil.getActiveShell(event);
      try {
        switch (FileNames.extensionOf(event.getCommand().getId())) {
          case "definition" ->
              Shared.editorServices()
                  .definition(draft, selection.getOffset())
                  .ifPresent(place -> Navigation.reveal(place.location(), place.length()));
          case "references" -> showUses(shell, draft, selection.getOffset());
          case "rename" -> rename(shell, draft, selection.getOffset());
          case "format" -> change(editor, Formatting.editsFor(draft.text()));
          default -> toggleComment(editor, document, selection);
        }
      } catch (IOException e) {
        MessageDialog.openError(
            shell, "Canbench", "A file cannot be read or written: " + FileErrors.reason(e));
      } catch (BadLocationException | CoreException e) {
        throw new ExecutionException("The text or the workspace has changed meanwhile", e);
      }
    }
    return null;
  }

  private static void change(ITextEditor editor, List<Edit> edits) {
    if (!(editor instanceof ITextEditorExtension2 guarded) || guarded.validateEditorInputState()) {
      Drafts.apply(edits, Drafts.documentOf(editor));
    }
  }

  private static void toggleComment(
      ITextEditor editor, IDocument document, ITextSelection selection)
      throws BadLocationException {
    int start = document.getLineOffset(selection.getStartLine());
    IRegion last = document.getLineInformation(selection.getEndLine());
    String lines = document.get(start, last.getOffset() + last.getLength() - start);
    String toggled = Formatting.toggleComment(lines);
    change(editor, List.of(new Edit(start, lines.length(), toggled)));
    editor.selectAndReveal(
        selection.getLength() == 0
            ? Math.max(start, selection.getOffset() + toggled.length() - lines.length())
            : start,
        selection.getLength() == 0 ? 0 : toggled.length());
  }

  /** Those of the workspace, and those beside a file that was opened alone. */
  private static Set<Path> sources(Draft draft) throws CoreException, IOException {
    Set<Path> files = new LinkedHashSet<>();
    ResourcesPlugin.getWorkspace()
        .getRoot()
        .accept(
            resource -> {
              if (resource instanceof IFile && resource.getLocation() != null) {
                files.add(resource.getLocation().toPath());
              }
              return true;
            });
    try (Stream<Path> siblings = Files.list(draft.file().getParent())) {
      siblings.forEach(files::add);
    }
    files.removeIf(
        file ->
            !Imports.EXTENSIONS.contains(FileNames.extensionOf(file.toString()))
                || !Files.isRegularFile(file));
    return files;
  }

  private static void showUses(Shell shell, Draft draft, int offset)
      throws IOException, CoreException {
    List<Use> uses = new ArrayList<>();
    for (Place place : Shared.editorServices().references(draft, offset, sources(draft))) {
      uses.add(
          new Use(
              place,
              EditorServices.textOf(place.file(), draft)
                  .lines()
                  .skip(place.line() - 1L)
                  .findFirst()
                  .orElse("")
                  .strip()));
    }
    ListDialog dialog = new ListDialog(shell);
    dialog.setTitle("References");
    dialog.setMessage(
        uses.isEmpty()
            ? "Put the cursor on a name first."
            : uses.size() + (uses.size() == 1 ? " place" : " places"));
    dialog.setWidthInChars(90);
    dialog.setContentProvider(ArrayContentProvider.getInstance());
    dialog.setLabelProvider(new LabelProvider());
    dialog.setInput(uses);
    if (dialog.open() == Window.OK) {
      Stream.of(dialog.getResult())
          .map(chosen -> ((Use) chosen).place)
          .findFirst()
          .ifPresent(place -> Navigation.reveal(place.location(), place.length()));
    }
  }

  /** Every file is changed in its editor, where the user sees it, can undo it, and saves it. */
  private static void rename(Shell shell, Draft draft, int offset)
      throws IOException, CoreException {
    IRegion word = Hovers.wordAt(draft.text(), offset);
    InputDialog dialog =
        new InputDialog(
            shell,
            "Rename",
            "New name:",
            draft.text().substring(word.getOffset(), word.getOffset() + word.getLength()),
            null);
    if (dialog.open() != Window.OK) {
      return;
    }
    try {
      Map<Path, List<Edit>> edits =
          Shared.editorServices().rename(draft, offset, dialog.getValue().strip(), sources(draft));
      edits.keySet().forEach(Navigation::open);
      Map<Path, IDocument> documents = Drafts.documents();
      for (Path file : edits.keySet()) {
        if (!Files.isWritable(file)
            || !documents.containsKey(file)
            || !documents.get(file).get().equals(EditorServices.textOf(file, draft))) {
          throw new ValueException(file.getFileName() + " cannot be changed");
        }
      }
      edits.forEach((file, changes) -> Drafts.apply(changes, documents.get(file)));
      Navigation.open(draft.file());
    } catch (ValueException e) {
      MessageDialog.openError(shell, "Rename", "Nothing was renamed: " + e.getMessage());
    }
  }
}
