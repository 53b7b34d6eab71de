package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.NullProgressMonitor;
import org.eclipse.jface.text.IDocument;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyleRange;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Control;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanWorkbench.class)
class EditorTest {
  @Test
  void theExampleOpensWithHighlighting() throws Exception {
    ITextEditor editor = (ITextEditor) IDE.openEditor(Ui.page(), Ui.file("ripple-sweep.seq"));
    StyledText text = (StyledText) editor.getAdapter(Control.class);
    List<StyleRange> styles =
        Stream.of("sweep f", "25 kHz", "\"Ripple", "// Does")
            .map(word -> text.getStyleRangeAtOffset(text.getText().indexOf(word)))
            .toList();
    assertEquals(4, styles.stream().map(style -> style.foreground.getRGB()).distinct().count());
    assertEquals(SWT.BOLD, styles.get(0).fontStyle);
  }

  @Test
  void aMarkerComesAndGoesAsOneTypes() throws Exception {
    IFile file = Ui.file("ripple-sweep.seq");
    IDocument text = Ui.document((ITextEditor) IDE.openEditor(Ui.page(), file));
    int offset = text.get().indexOf("10 A");
    text.replace(offset, 4, "5 V");
    Ui.await(
        "the marker",
        () ->
            Ui.markers(file).stream()
                .anyMatch(marker -> marker.getAttribute(IMarker.CHAR_END, 0) == offset + 3));
    IMarker problem = Ui.settledMarkers(file).get(0);
    assertContains(problem.getAttribute(IMarker.MESSAGE, ""), "needs a current");
    assertEquals(offset, problem.getAttribute(IMarker.CHAR_START, 0));
    text.replace(offset, 3, "10 A");
    Ui.await("the marker to go", () -> Ui.markers(file).isEmpty());
  }

  @Test
  void aFileKeepsItsEncoding() throws Exception {
    Charset windows = Charset.forName("windows-1252");
    IFile file = Ui.create("old.seq", "const hot = 80 °C\r\n".getBytes(windows));
    ITextEditor editor = (ITextEditor) IDE.openEditor(Ui.page(), file);
    Ui.document(editor).replace(12, 2, "90");
    editor.doSave(new NullProgressMonitor());
    assertFalse(editor.isDirty());
    assertTrue(file.isSynchronized(IResource.DEPTH_ZERO));
    assertArrayEquals(
        "const hot = 90 °C\r\n".getBytes(windows), Files.readAllBytes(file.getLocation().toPath()));
  }
}
