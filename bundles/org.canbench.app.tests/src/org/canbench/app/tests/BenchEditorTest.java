package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.canbench.testing.EdsText;
import org.canbench.ui.bench.live.DeviceView;
import org.canbench.ui.bench.live.LiveBench;
import org.canbench.ui.bench.live.NetworkView;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectCellCommand;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CTabFolder;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.IWorkbenchCommandConstants;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.commands.ICommandService;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.part.MultiPageEditorPart;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanWorkbench.class)
class BenchEditorTest {
  private static final IProject PROJECT =
      ResourcesPlugin.getWorkspace().getRoot().getProject("pdo-mapping");

  private MultiPageEditorPart editor;
  private Control root;

  private IFile open(String name, String members) throws Exception {
    IFile file = PROJECT.getFile(name);
    file.create(
        new ByteArrayInputStream(
            ("bench B {\n  bus main 500 kbit/s // keep me\n" + members + "\n}\n")
                .getBytes(StandardCharsets.UTF_8)),
        true,
        null);
    editor = (MultiPageEditorPart) IDE.openEditor(Ui.page(), file);
    root = ((Control) editor.getSelectedPage()).getParent();
    Ui.await("the bench", () -> Ui.button(root, "Add Node…").isEnabled());
    return file;
  }

  private String text() {
    return Ui.document(editor.getAdapter(ITextEditor.class)).get();
  }

  private static void undo() throws Exception {
    Ui.await(
        "Undo",
        PlatformUI.getWorkbench()
                .getService(ICommandService.class)
                .getCommand(IWorkbenchCommandConstants.EDIT_UNDO)
            ::isEnabled);
    Ui.execute(IWorkbenchCommandConstants.EDIT_UNDO);
  }

  @AfterEach
  void disconnect() {
    LiveBench.disconnect();
  }

  private static List<String> cells(String view) throws PartInitException {
    return Ui.rows(Ui.page().showView(view).getAdapter(NatTable.class));
  }

  @Test
  void aNodeAddedInTheTableIsInTheTextAndIsUndone() throws Exception {
    IFile file = open("nodes.bench", "  node supply: TopCon id 1 on main");
    String before = text();
    Ui.answering(
        () -> Ui.press(root, "Add Node…"),
        "Add Node",
        dialog -> {
          Ui.descendants(dialog, Combo.class).get(0).setText("CanAdc40");
          Ui.press(dialog, "OK");
        });
    assertEquals(
        before.replace("on main\n", "on main\n  node node2: CanAdc40 address 2 on main\n"), text());
    Ui.await(
        "the clash as a marker",
        () ->
            Ui.markers(file).stream()
                .anyMatch(
                    marker ->
                        marker.getAttribute(IMarker.MESSAGE, "").contains("give it another bus")));
    undo();
    assertEquals(before, text());
    Ui.await(
        "the table", () -> Ui.descendants(root, NatTable.class).get(0).getPreferredRowCount() == 2);
  }

  @Test
  void instrumentsAreListedAddedAndKept() throws Exception {
    open("meters.bench", "  instrument meter: Multimeter timeout 9 s");
    String before = text();
    Ui.answering(
        () -> Ui.press(root, "Add Instrument…"),
        "Add Instrument",
        dialog -> {
          Ui.descendants(dialog, Combo.class).get(0).setText("Oscilloscope");
          Ui.press(dialog, "OK");
        });
    Ui.answering(
        () -> Ui.press(root, "Add Node…"),
        "Add Node",
        dialog -> {
          Ui.descendants(dialog, Combo.class).get(0).setText("TopCon");
          Ui.press(dialog, "OK");
        });
    assertEquals(
        before.replace(
            "9 s\n",
            "9 s\n  instrument instrument2: Oscilloscope\n  node node1: TopCon id 1 on main\n"),
        text());
    Ui.await(
        "the table", () -> Ui.descendants(root, NatTable.class).get(0).getPreferredRowCount() == 4);
  }

  @Test
  void aPdoIsMappedLinkedSavedAndApplied() throws Exception {
    open(
        "mapping.bench",
        "  node left: \"panel.eds\" id 1 on main\n  node right: \"panel.eds\" id 2 on main");
    ((CTabFolder) root).setSelection(1);
    Ui.descendants(root, Table.class).get(0).select(0);
    Ui.press(root, "Add");
    Ui.descendants(root, Table.class).get(0).setSelection(3);
    Ui.press(root, "Add");
    Ui.press(root, "Add");
    Ui.press(root, "Add");
    assertTrue(Ui.text(root).contains("would have 80 bits"), () -> Ui.text(root));
    undo();
    Ui.descendants(root, Text.class).get(2).setText("10");
    Ui.descendants(root, Text.class).get(2).notifyListeners(SWT.DefaultSelection, new Event());
    assertTrue(Ui.text(root).contains("Bus load 2.3 %"), () -> Ui.text(root));
    Ui.answering(
        () -> Ui.press(root, "Link to RPDO…"),
        "Link left's TPDO1",
        dialog -> {
          Ui.descendants(dialog, Combo.class).get(1).select(2);
          Ui.press(dialog, "Link");
        });
    assertTrue(editor.isDirty());
    Ui.page().saveEditor(editor, false);
    assertFalse(editor.isDirty());
    assertContains(text(), "// keep me", "config \"left.dcf\"", "config \"right.dcf\"");

    Ui.answering(
        () -> Ui.press(root, "Apply to Devices…"),
        "Connect",
        dialog -> Ui.press(dialog, "Connect"));
    Ui.answering(
        () -> {},
        "Apply Configuration",
        dialog -> {
          assertContains(
              Ui.text(dialog),
              "Simulation of mapping.bench",
              "event timer: 0 ms -> 10 ms",
              "nothing -> 0x2000:0/32 Upper display, 0x2004:0/16 Dial",
              "nothing -> 0x2001:0/32 Lower display",
              "RPDO1 COB-ID: 0x202, off -> 0x181");
          Ui.press(dialog, "Write");
        });
    Ui.answering(
        () -> {},
        "Apply Configuration",
        dialog -> {
          assertContains(Ui.text(dialog), "applied and verified");
          Ui.press(dialog, "OK");
        });
    Ui.answering(
        () -> Ui.press(root, "Apply to Devices…"),
        "Apply Configuration",
        dialog -> {
          assertContains(Ui.text(dialog), "Nothing was written");
          Ui.press(dialog, "OK");
        });
  }

  @Test
  void firmwareIsDownloadedAfterItsPlan() throws Exception {
    Path folder = PROJECT.getLocation().toPath();
    Files.writeString(
        folder.resolve("boot.eds"),
        EdsText.of("1F50:1 domain wo", "1F51:1 u8 rw 1", "1F56:1 u32 ro 7", "1F57:1 u32 ro"));
    Path image = Files.writeString(folder.resolve("new.bin"), "123456789");
    open("boot.bench", "  node box: \"boot.eds\" id 5 on main");
    Ui.answering(
        () -> Ui.press(root, "Apply to Devices…"),
        "Connect",
        dialog -> Ui.press(dialog, "Connect"));
    Ui.answering(() -> {}, "Apply Configuration", dialog -> Ui.press(dialog, "OK"));
    Ui.await("the node", () -> cells(NetworkView.ID).toString().contains("box"));
    NatTable table = Ui.page().showView(NetworkView.ID).getAdapter(NatTable.class);
    table.doCommand(new SelectCellCommand(table, 1, 1, false, false));
    Ui.await("the button", () -> Ui.button(table.getParent(), "Firmware…").isEnabled());
    // Each dialog opens from within the one before, so all answers must be ready first.
    Ui.Step choosing =
        () ->
            Ui.answering(
                () -> Ui.press(table.getParent(), "Firmware…"),
                "Firmware File",
                dialog -> {
                  Ui.descendants(dialog, Text.class).get(0).setText(image.toString());
                  Ui.press(dialog, "Show Plan");
                });
    Ui.Step agreeing =
        () ->
            Ui.answering(
                choosing,
                "Firmware Plan",
                dialog -> {
                  assertContains(Ui.text(dialog), "software ID 0x00000007", "new.bin (9 bytes");
                  Ui.press(dialog, "Download");
                });
    Ui.answering(
        agreeing,
        "Download Firmware",
        dialog -> {
          assertContains(Ui.text(dialog), "is complete", "software ID 0xCBF43926");
          Ui.press(dialog, "OK");
        });
  }

  @Test
  void theWizardNumbersADeviceAndTheViewsShowItLive() throws Exception {
    open(
        "new.bench",
        "  node panel: \"panel.eds\" id 5 on main config \"panel.dcf\"\n"
            + "  simulate panel unconfigured");
    Ui.answering(
        () -> Ui.execute("org.canbench.ui.bench.lss"),
        "Connect",
        dialog -> Ui.press(dialog, "Connect"));
    Ui.answering(
        () -> {},
        "Assign Node IDs",
        dialog -> {
          Ui.await("the search", () -> Ui.button(dialog, "Next >").isEnabled());
          Ui.press(dialog, "Next >");
          assertContains(Ui.text(dialog), "node ID none -> 5");
          Ui.press(dialog, "Finish");
        });
    Ui.answering(
        () -> {},
        "Assign Node IDs",
        dialog -> {
          assertContains(Ui.text(dialog), "is node 5");
          Ui.press(dialog, "OK");
        });
    Ui.await(
        "the node", () -> cells(NetworkView.ID).toString().contains("panel | pre-operational"));
    Control view = Ui.page().showView(DeviceView.ID).getAdapter(NatTable.class).getParent();
    Ui.descendants(view, Text.class).get(0).setText("bright");
    Ui.press(view, "Read All");
    Ui.await(
        "the value, marked",
        () -> cells(DeviceView.ID).toString().contains("Brightness | 0x2002:0 | rw | 50 | ≠ 80"));
    NatTable table = Ui.descendants(view, NatTable.class).get(0);
    table.doCommand(new SelectCellCommand(table, 1, 1, false, false));
    Ui.press(view, "Watch");
    Ui.answering(
        () -> Ui.press(view, "Write…"),
        "Write Brightness",
        dialog -> {
          Ui.descendants(dialog, Text.class).get(0).setText("80");
          Ui.press(dialog, "OK");
        });
    Ui.await(
        "the new value",
        () ->
            cells(DeviceView.ID).toString().contains("yes | Brightness | 0x2002:0 | rw | 80 | 80"));
    Ui.press(view, "Watch");
  }
}
