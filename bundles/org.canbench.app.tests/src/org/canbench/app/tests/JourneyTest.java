package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.testing.Checkout;
import org.canbench.ui.Navigation;
import org.canbench.ui.bench.live.DeviceView;
import org.canbench.ui.bench.live.LiveBench;
import org.canbench.ui.bench.live.NetworkView;
import org.canbench.ui.lang.Proposals;
import org.canbench.ui.trace.TraceView;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.IBreakpointManager;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.core.model.IThread;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectCellCommand;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectRowsCommand;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CTabFolder;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.IWorkbenchWizard;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.part.MultiPageEditorPart;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What a newcomer does first, each from beginning to end. */
@ExtendWith(CleanWorkbench.class)
class JourneyTest {
  @AfterEach
  void disconnect() {
    LiveBench.disconnect();
  }

  private static void create(String wizardId, String title, Ui.Answer answer) throws Exception {
    IWorkbenchWizard wizard =
        PlatformUI.getWorkbench().getNewWizardRegistry().findWizard(wizardId).createWizard();
    wizard.init(PlatformUI.getWorkbench(), StructuredSelection.EMPTY);
    Ui.answering(
        () -> new WizardDialog(null, wizard).open(),
        title,
        dialog -> {
          answer.give(dialog);
          Ui.press(dialog, "Finish");
        });
  }

  private static void confirm(String title, String text, String button) throws Exception {
    Ui.answering(
        () -> {},
        title,
        dialog -> {
          assertContains(Ui.text(dialog), text);
          Ui.press(dialog, button);
        });
  }

  private static NatTable tableOf(String view) throws PartInitException {
    return Ui.page().showView(view).getAdapter(NatTable.class);
  }

  private static void pressForFirstRow(NatTable table, String button) throws Exception {
    Ui.await("the one row", () -> Ui.rows(table).size() == 1);
    table.doCommand(new SelectCellCommand(table, 1, 1, false, false));
    Ui.await(button, Ui.button(table.getParent(), button)::isEnabled);
    Ui.press(table.getParent(), button);
  }

  @Test
  void aVendorsDeviceGetsAnIdAndAMappingAndShowsItsValue(@TempDir Path folder) throws Exception {
    Navigation.open(
        Files.copy(Checkout.corpus("eds/maxon-epos2_347717.eds"), folder.resolve("epos.eds")));
    create(
        "org.canbench.app.newBench",
        "New Bench",
        dialog -> Ui.press(dialog, "Simulate it without a node ID, as a new device"));
    assertContains(Files.readString(folder.resolve("table.bench")), "device1: \"epos.eds\"");
    assertFalse(ResourcesPlugin.getWorkspace().getRoot().getProject("my-work").exists());
    CTabFolder pages =
        (CTabFolder)
            ((Control) ((MultiPageEditorPart) Ui.page().getActiveEditor()).getSelectedPage())
                .getParent();
    Ui.await("the bench", () -> Ui.button(pages, "Add Node…").isEnabled());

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
          Ui.press(dialog, "Finish");
        });
    confirm("Assign Node IDs", "is node 1", "OK");

    pages.setSelection(1);
    Table objects = Ui.descendants(pages, Table.class).get(0);
    objects.setSelection(
        Stream.of(objects.getItems())
            .filter(item -> item.getText().equals("Velocity Mode Setting Value"))
            .findFirst()
            .orElseThrow());
    Ui.press(pages, "Add");
    Ui.press(pages, "Apply to Devices…");
    confirm("Apply Configuration", "Statusword, 0x206B:0/32", "Write");
    confirm("Apply Configuration", "applied and verified", "OK");

    NatTable network = tableOf(NetworkView.ID);
    Ui.await("the node", () -> Ui.rows(network).toString().contains("pre-operational"));
    pressForFirstRow(network, "Start");
    NatTable values = tableOf(DeviceView.ID);
    Ui.descendants(values.getParent(), Text.class).get(0).setText("206B");
    Ui.answering(
        () -> pressForFirstRow(values, "Write…"),
        "Write Velocity Mode Setting Value",
        dialog -> {
          Ui.descendants(dialog, Text.class).get(0).setText("1234");
          Ui.press(dialog, "OK");
        });
    NatTable trace = tableOf(TraceView.ID);
    Ui.await(
        "the value in its PDO",
        () ->
            Ui.allRows(trace).stream()
                .anyMatch(row -> row.matches(".*181 . 00 00 D2 04 00 00 .*Value\" = 1234.*")));
  }

  /** Key by key, so that the editor indents. */
  private static void type(StyledText widget, String text) {
    for (char character : text.toCharArray()) {
      Event key = new Event();
      key.character = character == '\n' ? SWT.CR : character;
      key.keyCode = key.character;
      widget.notifyListeners(SWT.KeyDown, key);
    }
  }

  @Test
  void aSweepIsWrittenMendedDebuggedAndReported() throws Exception {
    IFile file = Ui.create("journey.seq", new byte[0]);
    ITextEditor editor = (ITextEditor) IDE.openEditor(Ui.page(), file);
    ITextViewer viewer = editor.getAdapter(ITextViewer.class);
    StyledText widget = viewer.getTextWidget();
    IDocument document = viewer.getDocument();
    type(widget, "import \"lab.bench\"\ntest \"mine\" {\nsweep v in [10 V, 20 V] {\nsupply.volt");
    new Proposals().computeCompletionProposals(viewer, document.getLength())[0].apply(document);
    widget.setCaretOffset(widget.getCharCount());
    type(widget, " = v\ncheck supply.voltage within v +- 1 A\n}\n}");
    assertContains(document.get(), "{\n    supply.voltage = v\n    check", "\n  }\n}");
    Ui.await(
        "the mistake",
        () ->
            Ui.markers(file).stream()
                .anyMatch(marker -> marker.getAttribute(IMarker.MESSAGE, "").contains("current")));
    document.replace(document.get().indexOf("1 A"), 3, "1 V");
    Ui.await("no marker", () -> Ui.markers(file).isEmpty());

    ILaunchManager launches = DebugPlugin.getDefault().getLaunchManager();
    launches.removeLaunches(launches.getLaunches());
    editor.selectAndReveal(document.get().indexOf("check"), 0);
    Ui.execute("org.canbench.ui.launch.toggle");
    // Not saved: the launch must do that.
    Ui.execute("org.canbench.ui.launch.debug");
    Ui.await("the launch", () -> launches.getProcesses().length == 1);
    IThread thread = launches.getDebugTargets()[0].getThreads()[0];
    Ui.await("the breakpoint", thread::isSuspended);
    assertEquals("10 V", thread.getTopStackFrame().getVariables()[0].getValue().getValueString());
    IBreakpointManager breakpoints = DebugPlugin.getDefault().getBreakpointManager();
    breakpoints.removeBreakpoints(breakpoints.getBreakpoints(), true);
    thread.resume();
    Ui.await("the end", launches.getProcesses()[0]::isTerminated);
    assertEquals(0, launches.getProcesses()[0].getExitValue());
    assertContains(
        Files.readString(
            file.getLocation().toPath().resolveSibling("canbench-results/report.html")),
        "mine",
        "data:image/png",
        "19 V .. 21 V");
  }

  @Test
  void aRealTraceIsSearchedPlottedAndExported(@TempDir Path folder) throws Exception {
    NatTable table =
        Navigation.open(Checkout.corpus("traces/canopen-pcan2.trc"))
            .orElseThrow()
            .getAdapter(NatTable.class);
    Composite pane = table.getParent().getParent().getParent();
    Ui.await("the frames", () -> Ui.text(pane).contains("6,968 frames"));
    NatTable findings = (NatTable) Ui.showPage(pane, "Findings");
    Ui.await("the findings", () -> !Ui.rows(findings).isEmpty());
    findings.doCommand(new SelectRowsCommand(findings, 0, 1, false, false));
    Ui.await("its frame", () -> Ui.text(pane).contains("No. 3573"));
    assertContains(Ui.text(pane), "node 15: no answer to the read of 0x2201:1");

    Table signals = Ui.descendants(Ui.showPage(pane, "Signals"), Table.class).get(0);
    Ui.await("the signals", () -> signals.getItemCount() > 0);
    Ui.enter(pane, "Search, then", "id10A.byte2");
    Ui.await("the one signal", () -> signals.getItemCount() == 1);
    Ui.tick(signals.getItem(0));
    Control plot = table.getParent().getChildren()[1];
    Ui.await(
        "a value from the plot",
        () -> {
          Event click = new Event();
          click.x = plot.getSize().x / 2;
          plot.notifyListeners(SWT.MouseDown, click);
          plot.notifyListeners(SWT.MouseUp, click);
          return Ui.text(pane).contains("id10A.byte2 = ");
        });

    Ui.enter(pane, "Filter", "id=60F");
    Ui.await("the filter", () -> Ui.text(pane).contains(" of 6,968 frames"));
    // The file dialog is GTK's own, so only real keys reach it.
    Process typist =
        new ProcessBuilder(
                "sh",
                "-c",
                "xdotool search --sync --onlyvisible --name 'Export Frames' windowfocus --sync"
                    + " && xdotool type \"$0\" && xdotool key Return",
                folder.resolve("requests").toString())
            .inheritIO()
            .start();
    Ui.press(pane, "Export…");
    assertEquals(0, typist.waitFor());
    Ui.await("the export", () -> Ui.text(pane).contains("Exported to"));
    List<String> exported = Files.readAllLines(folder.resolve("requests.log"));
    assertEquals(Ui.allRows(table).size(), exported.size());
    assertTrue(exported.stream().allMatch(line -> line.contains(" 60F#")));
    assertContains(exported.toString(), "60F#4001220100000000");
  }

  @Test
  void aNewSequenceTakesTheBenchAtHandAndTypingReplacesItsName() throws Exception {
    IFile other = Ui.create("another.bench", "bench B {}".getBytes(StandardCharsets.UTF_8));
    for (IFile atHand : List.of(Ui.file("ripple-sweep.seq"), other)) {
      IDE.openEditor(Ui.page(), atHand);
      create(
          "org.canbench.app.newSequence",
          "New Sequence",
          dialog -> {
            Text name =
                Ui.descendants(dialog, Text.class).stream()
                    .filter(Text::getEditable)
                    .findFirst()
                    .orElseThrow();
            assertEquals("new-test", name.getSelectionText());
            name.insert("mine");
          });
      assertContains(
          Ui.file("mine.seq").readString(),
          atHand == other ? "import \"another.bench\"" : "import \"lab.bench\"");
      Ui.file("mine.seq").delete(true, null);
    }
    other.delete(true, null);
  }
}
