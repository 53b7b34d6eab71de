package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.StandardCharsets;
import org.canbench.ui.lang.Hovers;
import org.canbench.ui.lang.Proposals;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextOperationTarget;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.text.contentassist.ICompletionProposal;
import org.eclipse.jface.text.contentassist.ICompletionProposalExtension2;
import org.eclipse.jface.text.source.projection.ProjectionViewer;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.Tree;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanWorkbench.class)
class SourceEditorTest {
  private ITextEditor editor;
  private IDocument document;

  private IFile open(String name, String body, String cursorAt) throws Exception {
    IFile file =
        Ui.create(name, ("import \"lab.bench\"\n" + body).getBytes(StandardCharsets.UTF_8));
    editor = (ITextEditor) IDE.openEditor(Ui.page(), file);
    document = Ui.document(editor);
    editor.selectAndReveal(document.get().indexOf(cursorAt), 0);
    return file;
  }

  @Test
  void completesExplainsFoldsAndOutlines() throws Exception {
    open("assist.seq", "test \"t\" {\n  ripple.amplitude = 1 V\n  ripple.freq\n}\n", "test");
    ProjectionViewer viewer = (ProjectionViewer) editor.getAdapter(ITextOperationTarget.class);
    assertContains(
        new Hovers().getHoverInfo(viewer, new Region(document.get().indexOf("amplitude"), 0)),
        "range 0 V .. 50 V");
    Ui.await(
        "a fold", () -> viewer.getProjectionAnnotationModel().getAnnotationIterator().hasNext());
    Ui.page().showView(IPageLayout.ID_OUTLINE);
    Ui.await(
        "the outline",
        () ->
            Ui.descendants(viewer.getTextWidget().getShell(), Tree.class).stream()
                .anyMatch(
                    tree ->
                        tree.getItemCount() == 1 && tree.getItem(0).getText().startsWith("t  ")));
    // Asked for at the dot, while the user has typed on.
    editor.selectAndReveal(document.get().indexOf("freq") + 4, 0);
    ICompletionProposal[] offers =
        new Proposals().computeCompletionProposals(viewer, document.get().indexOf("freq"));
    ((ICompletionProposalExtension2) offers[0]).apply(viewer, '\n', 0, viewer.getSelectedRange().x);
    assertContains(document.get(), "ripple.frequency\n");
  }

  @Test
  void fixesFormatsAndComments() throws Exception {
    IFile file = open("fix.seq", "test \"t\" {\nsuply.voltage=1 V\n}\n", "suply");
    Ui.await("the marker", () -> Ui.markers(file).size() == 1);
    IMarker marker = Ui.settledMarkers(file).get(0);
    IDE.getMarkerHelpRegistry().getResolutions(marker)[0].run(marker);
    Ui.execute("org.canbench.ui.lang.format");
    Ui.execute("org.canbench.ui.lang.comment");
    assertContains(document.get(), "\n  // supply.voltage = 1 V\n");
  }

  @Test
  void renamesInAnImportedFileWhoseUnsavedTextThenCounts() throws Exception {
    IFile library =
        Ui.create("library.seq", "procedure helper() {}\n".getBytes(StandardCharsets.UTF_8));
    IFile file = open("rename.seq", "import \"library.seq\"\ntest \"t\" { helper() }\n", "helper");
    Ui.answering(
        () -> Ui.execute("org.canbench.ui.lang.rename"),
        "Rename",
        dialog -> {
          Ui.descendants(dialog, Text.class).get(0).setText("aid");
          Ui.press(dialog, "OK");
        });
    assertContains(document.get(), "{ aid() }");
    IDocument other = Ui.document((ITextEditor) IDE.openEditor(Ui.page(), library));
    assertEquals("procedure aid() {}\n", other.get());
    other.set("procedure gone() {}\n");
    Ui.await("a marker in the importing file", () -> Ui.markers(file).size() == 1);
  }

  @Test
  void goesToAnObjectInTheEdsOfABuiltInDevice() throws Exception {
    open("definition.seq", "test \"t\" { print supply.object 0x2020 }\n", "0x2020");
    Ui.execute("org.canbench.ui.lang.definition");
    assertEquals("topcon.eds", Ui.page().getActiveEditor().getTitle());
    assertEquals(
        "[2020]",
        ((ITextSelection)
                Ui.page()
                    .getActiveEditor()
                    .getAdapter(ITextEditor.class)
                    .getSelectionProvider()
                    .getSelection())
            .getText()
            .strip());
  }
}
