package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.ui.lang.Hovers;
import org.canbench.ui.launch.ResultsView;
import org.canbench.ui.launch.debug.SequenceBreakpoint;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IResource;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.core.model.IBreakpoint;
import org.eclipse.debug.core.model.IThread;
import org.eclipse.debug.core.model.IVariable;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.jface.action.ToolBarManager;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.text.ITextViewer;
import org.eclipse.jface.text.Region;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.ToolBar;
import org.eclipse.swt.widgets.TreeItem;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.console.TextConsole;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanWorkbench.class)
class DebugTest {
  private static final ILaunchManager LAUNCHES = DebugPlugin.getDefault().getLaunchManager();

  private static ILaunch launch(IFile file, String command, String cursorAt) throws Exception {
    LAUNCHES.removeLaunches(LAUNCHES.getLaunches());
    ITextEditor editor = (ITextEditor) IDE.openEditor(Ui.page(), file);
    editor.selectAndReveal(Ui.document(editor).get().indexOf(cursorAt), 0);
    Ui.execute("org.canbench.ui.launch." + command);
    Ui.await("the launch", () -> LAUNCHES.getProcesses().length == 1);
    return LAUNCHES.getLaunches()[0];
  }

  private static List<String> rowsOf(TreeViewer results) {
    return Stream.of(results.getTree().getItems()).map(TreeItem::getText).toList();
  }

  @Test
  void haltsOnAConditionShowsTheLineAndTerminatesSafely() throws Exception {
    IFile file = Ui.file("ripple-sweep.seq");
    SequenceBreakpoint.set(file, 14, "f > 20 kHz");
    ILaunch launch = launch(file, "debug", "test");
    IThread thread = launch.getDebugTarget().getThreads()[0];
    Ui.await("the breakpoint", thread::isSuspended);
    IVariable last = thread.getTopStackFrame().getVariables()[2];
    assertEquals("f = 21.8621 kHz", last.getName() + " = " + last.getValue().getValueString());
    ITextEditor editor = (ITextEditor) Ui.page().getActiveEditor();
    Region use = new Region(Ui.document(editor).get().indexOf("adc, f,") + 5, 0);
    assertContains(
        new Hovers().getHoverInfo(editor.getAdapter(ITextViewer.class), use), "f = 21.8621 kHz");
    thread.stepOver();
    Ui.await(
        "the next line in the editor",
        () ->
            ((ITextSelection) editor.getSelectionProvider().getSelection()).getStartLine() + 1
                == 15);
    launch.terminate();
    Ui.await("the end", launch::isTerminated);
    assertContains(
        Files.readString(file.getLocation().toPath().resolveSibling("canbench-results/junit.xml")),
        "ripple: safe state confirmed",
        "supply: safe state confirmed");
    file.deleteMarkers(IBreakpoint.BREAKPOINT_MARKER, true, IResource.DEPTH_ZERO);
  }

  @Test
  void showsEachBranchWithItsPlace() throws Exception {
    IFile file =
        Ui.create(
            "branches.seq",
            "test \"t\" {\n  parallel {\n    wait 1 s\n    branch \"y\" { wait 2 s }\n  }\n}\n"
                .getBytes(StandardCharsets.UTF_8));
    SequenceBreakpoint.set(file, 4, "");
    ILaunch launch = launch(file, "debug", "test");
    Ui.await("three tasks", () -> launch.getDebugTarget().getThreads().length == 3);
    List<String> tasks = new ArrayList<>();
    for (IThread thread : launch.getDebugTarget().getThreads()) {
      tasks.add(thread.getName() + " " + thread.getTopStackFrame().getLineNumber());
    }
    assertEquals(List.of("y (suspended) 4", "t (waiting) 2", "branch 1 (waiting) 3"), tasks);
    file.deleteMarkers(IBreakpoint.BREAKPOINT_MARKER, true, IResource.DEPTH_ZERO);
    launch.terminate();
    Ui.await("the end", launch::isTerminated);
  }

  @Test
  void resultsLinkToTheSourceAndRerunOnlyFailures() throws Exception {
    IFile file =
        Ui.create(
            "results.seq",
            "test \"good\" { check true }\ntest \"bad\" {\n  sweep x in [1, 2] { check x < 2 }\n}\n"
                .getBytes(StandardCharsets.UTF_8));
    ILaunch launch = launch(file, "run", "test");
    TreeViewer results = Ui.page().showView(ResultsView.ID).getAdapter(TreeViewer.class);
    Composite view = results.getTree().getParent().getParent();
    Ui.await(
        "both tests",
        () ->
            rowsOf(results).equals(List.of("✓ good:  passed", "✗ bad:  failed"))
                && Ui.button(view, "Rerun Failed").isEnabled());
    Ui.await(
        "links in the console",
        () ->
            DebugUITools.getConsole(launch.getProcesses()[0]) instanceof TextConsole console
                && console.getHyperlinks().length == 2);
    ((TextConsole) DebugUITools.getConsole(launch.getProcesses()[0]))
        .getHyperlinks()[0].linkActivated();
    assertContains(
        ((ITextSelection)
                ((ITextEditor) Ui.page().getActiveEditor()).getSelectionProvider().getSelection())
            .getText(),
        "check x < 2");
    Ui.press(view, "Rerun Failed");
    Ui.await("only the failed test", () -> rowsOf(results).equals(List.of("✗ bad:  failed")));
    Path folder = file.getLocation().toPath().resolveSibling("canbench-results");
    Ui.await("its own results", () -> Files.exists(folder.resolve("rerun/results.csv")));
    assertContains(Files.readString(folder.resolve("results.csv")), "good");
    launch(file, "runTest", "true");
    Ui.await(
        "only the test at the cursor", () -> rowsOf(results).equals(List.of("✓ good:  passed")));
  }

  private static void moveCursorTo(Canvas plot, int modifiers, String readout) throws Exception {
    Ui.await(
        readout,
        () -> {
          // A key for each event would keep the plot painting, and its next picture waiting.
          boolean busy = true;
          while (busy) {
            busy = plot.getDisplay().readAndDispatch();
          }
          Ui.key(plot, SWT.ARROW_RIGHT, modifiers);
          return Ui.text(plot.getParent()).contains(readout);
        });
  }

  @Test
  void aNewViewListsEarlierRunsAndMeasuresBetweenTwo() throws Exception {
    IFile file =
        Ui.create(
            "twice.seq",
            "test \"a\" (gain: number = 1) {\n  sweep x in [1 V, 2 V] { check gain * x < 9 V }\n}\ntest \"b\" { wait 1 ms }"
                .getBytes(StandardCharsets.UTF_8));
    Ui.await("the first run", launch(file, "run", "test")::isTerminated);

    SequenceBreakpoint.set(file, 2, "");
    ILaunch second = launch(file, "debug", "test");
    IThread thread = second.getDebugTarget().getThreads()[0];
    Ui.await("the breakpoint", thread::isSuspended);
    thread.getTopStackFrame().getVariables()[0].setValue("3");
    file.deleteMarkers(IBreakpoint.BREAKPOINT_MARKER, true, IResource.DEPTH_ZERO);
    Ui.await(
        "the end",
        () -> {
          if (thread.canResume()) {
            thread.resume();
          }
          return second.isTerminated();
        });

    Ui.page().hideView(Ui.page().findView(ResultsView.ID));
    IViewPart view = Ui.page().showView(ResultsView.ID);
    Composite page = view.getAdapter(TreeViewer.class).getTree().getParent().getParent();
    Ui.await(
        "the tally", () -> Ui.text(page).contains("2 tests: 1 passed, 1 not checked, 1 warning"));
    ToolBar bar =
        ((ToolBarManager) view.getViewSite().getActionBars().getToolBarManager()).getControl();
    bar.getItem(1).notifyListeners(SWT.Selection, new Event());
    Ui.pick(bar.getMenu(), "twice.seq · 2 tests: 1 passed, 1 not checked (simulated)");
    Canvas plot = Ui.descendants(page, Canvas.class).get(0);
    moveCursorTo(plot, SWT.SHIFT, "B: 2 V at 2 V (");
    moveCursorTo(plot, SWT.NONE, "A: 3 V at 1 V;");
    assertContains(Ui.text(page), "B − A: -1 V over 1 V");
    bar.getItem(1).notifyListeners(SWT.Selection, new Event());
    Ui.pick(bar.getMenu(), "No Comparison");
  }

  @Test
  void theOperatorAnswersInADialog() throws Exception {
    IFile file =
        Ui.create(
            "ask.seq",
            "test \"t\" { check askNumber(\"v\", \"Reading?\", 1 V) == 2 V }"
                .getBytes(StandardCharsets.UTF_8));
    Ui.answering(
        () -> launch(file, "run", "test"),
        "Question from the Sequence",
        dialog -> {
          Ui.descendants(dialog, Text.class).get(0).setText("2 A");
          assertFalse(Ui.button(dialog, "OK").isEnabled());
          Ui.descendants(dialog, Text.class).get(0).setText("2000 mV");
          Ui.press(dialog, "OK");
        });
    Ui.await("the end", LAUNCHES.getProcesses()[0]::isTerminated);
    assertEquals(0, LAUNCHES.getProcesses()[0].getExitValue());
  }
}
