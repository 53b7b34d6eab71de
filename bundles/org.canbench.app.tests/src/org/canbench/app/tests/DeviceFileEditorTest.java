package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.edit.Templates;
import org.canbench.testing.Checkout;
import org.canbench.ui.eds.DeviceFileEditor;
import org.eclipse.core.filesystem.EFS;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.runtime.NullProgressMonitor;
import org.eclipse.jface.dialogs.Dialog;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.edit.command.EditSelectionCommand;
import org.eclipse.nebula.widgets.nattable.layer.CompositeLayer;
import org.eclipse.nebula.widgets.nattable.selection.SelectionLayer;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectCellCommand;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.ToolBar;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IWorkbenchCommandConstants;
import org.eclipse.ui.IWorkbenchWizard;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(CleanWorkbench.class)
class DeviceFileEditorTest {
  private static final String MINIMAL =
      Templates.minimalEds("a.eds", "Kühler", LocalDateTime.of(2026, 1, 1, 0, 0));
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int NAME = 1;
  private static final int TYPE = 2;
  private static final int DEFAULT = 5;

  private IFile file;
  private IEditorPart editor;
  private NatTable table;

  private void open(String name, String text) throws Exception {
    file = Ui.create(name, text.getBytes(WINDOWS));
    use(IDE.openEditor(Ui.page(), file));
  }

  private void use(IEditorPart opened) throws Exception {
    editor = assertInstanceOf(DeviceFileEditor.class, opened);
    table = editor.getAdapter(NatTable.class);
    Ui.await("the table", () -> table.getRowCount() > 1);
  }

  private IDocument source() {
    return editor.getAdapter(IDocument.class);
  }

  /** The body's rows, from 0, whether or not they are scrolled into view. */
  private SelectionLayer body() {
    return (SelectionLayer)
        ((CompositeLayer) table.getLayer())
            .getChildLayerByLayoutCoordinate(0, 1)
            .getUnderlyingLayerByPosition(0, 0);
  }

  private List<String> column(int column) {
    return IntStream.range(0, body().getRowCount())
        .mapToObj(row -> body().getDataValueByPosition(column, row).toString())
        .toList();
  }

  private void type(int column, int row, String text) {
    body().doCommand(new SelectCellCommand(body(), column, row, false, false));
    table.doCommand(new EditSelectionCommand(table, table.getConfigRegistry()));
    table.getActiveCellEditor().setEditorValue(text);
    assertTrue(table.commitAndCloseActiveCellEditor());
  }

  private <T extends Control> List<T> widgets(Class<T> kind) {
    return Ui.descendants(table.getParent().getParent(), kind);
  }

  private void press(String label) {
    Arrays.stream(Ui.descendants(table.getParent(), ToolBar.class).get(0).getItems())
        .filter(item -> item.getText().equals(label) && item.getEnabled())
        .findFirst()
        .orElseThrow()
        .notifyListeners(SWT.Selection, new Event());
  }

  private void acceptNextDialog() {
    table
        .getDisplay()
        .asyncExec(
            () ->
                Arrays.stream(table.getDisplay().getShells())
                    .filter(shell -> shell.getData() instanceof Dialog)
                    .forEach(
                        shell ->
                            shell.getDefaultButton().notifyListeners(SWT.Selection, new Event())));
  }

  @Test
  void aCellEditChangesOneLineAndIsUndone() throws Exception {
    open("cell.eds", MINIMAL);
    type(NAME, 1, "Fehler ü");
    assertEquals(MINIMAL.replace("Error register", "Fehler ü"), source().get());
    assertTrue(editor.isDirty());
    Ui.execute(IWorkbenchCommandConstants.EDIT_UNDO);
    assertEquals(MINIMAL, source().get());
    assertFalse(editor.isDirty());
    Ui.execute(IWorkbenchCommandConstants.EDIT_REDO);
    editor.doSave(new NullProgressMonitor());
    assertArrayEquals(
        MINIMAL.replace("Error register", "Fehler ü").getBytes(WINDOWS),
        Files.readAllBytes(file.getLocation().toPath()));
  }

  @Test
  void anOpenCellIsSavedUnlessItIsRefused() throws Exception {
    open("typing.eds", MINIMAL);
    body().doCommand(new SelectCellCommand(body(), DEFAULT, 1, false, false));
    table.doCommand(new EditSelectionCommand(table, table.getConfigRegistry()));
    table.getActiveCellEditor().setEditorValue("300");
    assertTrue(editor.isDirty());
    NullProgressMonitor saving = new NullProgressMonitor();
    editor.doSave(saving);
    assertTrue(saving.isCanceled());
    assertContains(widgets(Link.class).get(0).getText(), "Not taken", "300");
    table.getActiveCellEditor().setEditorValue("77");
    assertTrue(Ui.page().saveEditor(editor, false));
    assertContains(Files.readString(file.getLocation().toPath(), WINDOWS), "DefaultValue=77");
    assertFalse(editor.isDirty());
  }

  @Test
  void formTableAndTextShareOneHistory() throws Exception {
    open("pages.eds", MINIMAL);
    Button rate =
        widgets(Button.class).stream()
            .filter(button -> button.getText().equals("800"))
            .findFirst()
            .orElseThrow();
    rate.setSelection(true);
    rate.notifyListeners(SWT.Selection, new Event());
    assertContains(source().get(), "BaudRate_800=1");
    source().replace(source().get().indexOf("DataType=0x0005"), 15, "DataType=0x0003");
    Ui.await("the table to follow", () -> column(TYPE).get(1).equals("INTEGER16"));
    type(DEFAULT, 1, "-2");
    Combo numbers = widgets(Combo.class).get(0);
    numbers.select(1);
    numbers.notifyListeners(SWT.Selection, new Event());
    assertEquals("0xFFFE", column(DEFAULT).get(1));
    for (int i = 0; i < 3; i++) {
      Ui.execute(IWorkbenchCommandConstants.EDIT_UNDO);
    }
    assertEquals(MINIMAL, source().get());
    assertEquals("UNSIGNED8", column(TYPE).get(1));
    assertFalse(rate.getSelection());
  }

  @Test
  void objectsAreAddedDuplicatedDeletedAndFiltered() throws Exception {
    open("objects.eds", MINIMAL);
    acceptNextDialog();
    press("Add…");
    acceptNextDialog();
    press("Duplicate");
    assertEquals(List.of("1000", "1001", "1018", "2000", "2001"), column(0));
    press("Delete");
    assertContains(source().get(), "SupportedObjects=1\r\n1=0x2000\r\n\r\n[2000]");
    assertEquals(List.of(), Ui.markers(file));
    Ui.descendants(table.getParent(), Text.class).get(0).setText("vendor");
    assertEquals(List.of("Identity object", "Vendor ID"), column(NAME));
  }

  @Test
  void aMarkerLeadsToItsCellAndAQuickFixMendsIt() throws Exception {
    open(
        "faults.eds",
        MINIMAL
            .replace("SubNumber=2", "SubNumber=5")
            .replace("DefaultValue=1\r", "DefaultValue=300\r"));
    IMarker value =
        Ui.markers(file).stream()
            .filter(marker -> marker.getAttribute(IMarker.MESSAGE, "").contains("[value-type]"))
            .findFirst()
            .orElseThrow();
    IDE.gotoMarker(editor, value);
    assertEquals(
        "300",
        body()
            .getDataValueByPosition(
                body().getSelectionAnchor().columnPosition,
                body().getSelectionAnchor().rowPosition));
    type(DEFAULT, body().getSelectionAnchor().rowPosition, "1");
    IMarker count = Ui.markers(file).get(0);
    IDE.getMarkerHelpRegistry().getResolutions(count)[0].run(count);
    assertEquals(MINIMAL, source().get());
    assertEquals(List.of(), Ui.markers(file));
  }

  @Test
  void aFileOutsideTheWorkspaceOpensAndFollowsTheDisk(@TempDir Path folder) throws Exception {
    String xdd = Files.readString(Checkout.corpus("eds/edsdcfnet-sample_device.xdd"));
    Path outside = Files.writeString(folder.resolve("io.xdd"), xdd);
    Files.setLastModifiedTime(outside, FileTime.fromMillis(1_000_000));
    use(
        IDE.openEditorOnFileStore(
            Ui.page(), EFS.getLocalFileSystem().fromLocalFile(outside.toFile())));
    Files.writeString(outside, xdd.replace("Device Type", "From disk"));
    Ui.await("the change on disk", () -> column(NAME).get(0).equals("From disk"));
    type(NAME, 0, "From us");
    editor.doSave(new NullProgressMonitor());
    assertEquals(xdd.replace("Device Type", "From us"), Files.readString(outside));
  }

  @Test
  void theWizardMakesAValidFile() throws Exception {
    IWorkbenchWizard wizard =
        PlatformUI.getWorkbench()
            .getNewWizardRegistry()
            .findWizard("org.canbench.ui.eds.newEds")
            .createWizard();
    wizard.init(PlatformUI.getWorkbench(), new StructuredSelection(Ui.file("lab.bench")));
    WizardDialog dialog = new WizardDialog(null, wizard);
    dialog.create();
    assertTrue(wizard.performFinish());
    dialog.close();
    use(Ui.page().getActiveEditor());
    assertEquals(List.of("1000", "1001", "1018"), column(0));
    assertEquals(
        List.of(),
        DeviceFileResource.read(Ui.file("device.eds").getLocation().toPath()).problems());
  }

  @Test
  void theDeleteKeyDeletesTheSelectedObject() throws Exception {
    open("delete.eds", MINIMAL);
    body().doCommand(new SelectCellCommand(body(), NAME, 1, false, false));
    Ui.key(table, SWT.DEL, SWT.NONE);
    assertEquals(List.of("1000", "1018"), column(0));
  }
}
