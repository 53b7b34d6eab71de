package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.canbench.installation.SimulatedFile;
import org.canbench.simulation.SimulatedBench;
import org.canbench.testing.ServedBus;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;
import org.canbench.transport.live.Adapter;
import org.canbench.ui.AdapterServices;
import org.canbench.ui.Shared;
import org.canbench.ui.launch.LaunchSettings;
import org.canbench.ui.trace.TraceView;
import org.eclipse.core.resources.IFile;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.core.model.IProcess;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectRowsCommand;
import org.eclipse.nebula.widgets.nattable.viewport.command.ShowRowInViewportCommand;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.ui.console.TextConsole;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanWorkbench.class)
class LaunchTest {
  private static final ILaunchManager LAUNCHES = DebugPlugin.getDefault().getLaunchManager();
  private static final String ENDLESS =
      "import \"lab.bench\"\n"
          + "test \"t\" { supply.start(); print \"running\"; while true { wait 1 s } }";

  private static IProcess pressRun(IFile file) throws Exception {
    LAUNCHES.removeLaunches(LAUNCHES.getLaunches());
    IDE.openEditor(Ui.page(), file);
    Ui.execute("org.canbench.ui.launch.run");
    Ui.await("the launch", () -> LAUNCHES.getProcesses().length == 1);
    return LAUNCHES.getProcesses()[0];
  }

  private static void awaitConsole(IProcess process, String text) throws Exception {
    Ui.await(
        text + " in the console",
        () ->
            DebugUITools.getConsole(process) instanceof TextConsole console
                && console.getDocument().get().contains(text));
  }

  @Test
  void runFillsTheConsoleTheTraceAndTheReports() throws Exception {
    IProcess process = pressRun(Ui.file("ripple-sweep.seq"));
    awaitConsole(process, "1 test: 1 passed (simulated)");
    Ui.await(
        "the report",
        () -> process.isTerminated() && Ui.file("canbench-results/report.html").exists());
    assertEquals(0, process.getExitValue());
    assertEquals(
        LaunchSettings.TYPE,
        process.getLaunch().getLaunchConfiguration().getType().getIdentifier());

    long frames =
        Files.readAllLines(Ui.file("canbench-results/trace.log").getLocation().toPath()).size();
    NatTable table = Ui.page().showView(TraceView.ID).getAdapter(NatTable.class);
    Ui.await(
        "all frames", () -> table.getPreferredRowCount() == frames + 1 && table.getRowCount() > 4);
    table.doCommand(new SelectRowsCommand(table, 0, 1, false, false));
    table.doCommand(new ShowRowInViewportCommand(0));
    assertContains(
        Ui.allRows(table).toString(),
        "601 | 40 01 20 00 00 00 00 00 | supply | read nominalCurrent | SDO | main | Tx");
    Ui.enter(table.getShell(), "Find", "\"read nominalCurrent\"");
    Ui.await(
        "the frame's cause", () -> Ui.text(table.getShell()).contains("From ripple-sweep.seq:8"));
    Ui.press(table.getShell(), "Show Source Line");
    assertEquals(
        "powerThroughGenerator(supply, ripple, dc, current = 10 A, amplitude = amplitude)",
        ((ITextSelection)
                ((ITextEditor) Ui.page().getActiveEditor()).getSelectionProvider().getSelection())
            .getText());
    Rectangle cell = table.getBoundsByPosition(3, 2);
    Ui.await(
        "text to be painted",
        () ->
            Ui.coloursIn(
                    table, new Rectangle(cell.x + 2, cell.y + 2, cell.width - 4, cell.height - 4))
                > 2);
  }

  @Test
  void aStoredConfigurationPassesItsParameters() throws Exception {
    IFile stored =
        Ui.create(
            "high.launch",
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <launchConfiguration type="org.canbench.ui.launch.sequence">
              <stringAttribute key="org.canbench.path" value="${workspace_loc:/ripple-sweep}/ripple-sweep.seq"/>
              <stringAttribute key="org.canbench.test" value="Ripple immunity"/>
              <stringAttribute key="org.canbench.output" value="high"/>
              <listAttribute key="org.canbench.parameters"><listEntry value="amplitude=10 V"/></listAttribute>
            </launchConfiguration>\
            """
                .getBytes(StandardCharsets.UTF_8));
    IProcess process =
        LAUNCHES
            .getLaunchConfiguration(stored)
            .launch(ILaunchManager.RUN_MODE, null)
            .getProcesses()[0];
    Ui.await("the report", () -> process.isTerminated() && Ui.file("high/junit.xml").exists());
    assertEquals(1, process.getExitValue());
  }

  @Test
  void aLaunchReachesABusThroughTheAdapterServices() throws Exception {
    assertEquals(
        List.of("gsusb", "ixxat", "kvaser", "pcan", "slcan", "socketcan", "socketcand", "vector"),
        AdapterServices.all().all().stream().map(Adapter::scheme).toList());
    VirtualClock clock = new VirtualClock();
    SimulatedBench bench =
        SimulatedFile.ofBench(Ui.file("lab.bench").getLocation().toPath(), Shared.installation())
            .powerUp(clock, bus -> VirtualBus.UNTIMED);
    IFile file = Ui.create("live.seq", ENDLESS.getBytes(StandardCharsets.UTF_8));
    ILaunchConfigurationWorkingCopy configuration =
        LAUNCHES.getLaunchConfigurationType(LaunchSettings.TYPE).newInstance(null, "live");
    try (ServedBus served = new ServedBus(clock, bench.buses())) {
      new LaunchSettings(file.getLocation().toOSString(), "", List.of(), "", List.of(served.uri()))
          .saveTo(configuration);
      LAUNCHES.removeLaunches(LAUNCHES.getLaunches());
      Ui.answering(
          () -> configuration.launch(ILaunchManager.RUN_MODE, null),
          "Live Run",
          dialog -> Ui.press(dialog, "Run"));
      IProcess process = LAUNCHES.getProcesses()[0];
      awaitConsole(process, "running");
      process.terminate();
      awaitConsole(process, "supply: safe state confirmed");
      awaitConsole(process, "(live)");
      Ui.await("the end", process::isTerminated);
    }
  }

  @Test
  void terminateEndsInTheSafeState() throws Exception {
    IProcess process = pressRun(Ui.create("endless.seq", ENDLESS.getBytes(StandardCharsets.UTF_8)));
    awaitConsole(process, "running");
    process.getLaunch().terminate();
    awaitConsole(process, "supply: safe state confirmed");
    Ui.await("the end", process::isTerminated);
    assertEquals(130, process.getExitValue());
  }
}
