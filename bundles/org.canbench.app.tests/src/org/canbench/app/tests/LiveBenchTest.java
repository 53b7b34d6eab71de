package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.installation.BusChoice;
import org.canbench.testing.PumpBench;
import org.canbench.ui.Navigation;
import org.canbench.ui.bench.live.ActiveRun;
import org.canbench.ui.bench.live.LiveBench;
import org.canbench.ui.bench.live.NetworkView;
import org.canbench.ui.bench.live.TransmitView;
import org.canbench.ui.bench.live.WatchView;
import org.canbench.ui.launch.LaunchSettings;
import org.canbench.ui.trace.TraceView;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.Platform;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.ILaunchConfigurationWorkingCopy;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.jface.action.ActionContributionItem;
import org.eclipse.jface.action.IAction;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.layer.ILayer;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectRowsCommand;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.CLabel;
import org.eclipse.swt.custom.CTabFolder;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Control;
import org.eclipse.ui.IViewSite;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Drives the workbench, and watches its served bus from outside. */
@ExtendWith(CleanWorkbench.class)
class LiveBenchTest {
  private static final ILaunchManager LAUNCHES = DebugPlugin.getDefault().getLaunchManager();
  private static final String CYCLIC = "205#2C0101";
  private static final String ENDLESS = "pump.flow = 5 A; while true { wait 50 ms }";
  private IProject project;
  private OutsideBus bus;

  @BeforeEach
  void serve(TestInfo test) throws Exception {
    project = Navigation.project(test.getTestMethod().orElseThrow().getName());
    bus = new OutsideBus(project);
    LAUNCHES.removeLaunches(LAUNCHES.getLaunches());
  }

  @AfterEach
  void disconnect() throws Exception {
    Optional<ActiveRun> run = ActiveRun.current();
    run.ifPresent(going -> going.stop().run());
    Ui.await("the run's end", () -> ActiveRun.current().isEmpty());
    LiveBench.disconnect();
    bus.close();
  }

  private void connect() throws Exception {
    LiveBench.connect(bus.bench, BusChoice.parse(List.of(bus.uri())));
    awaitToolBar("LIVE: " + bus.uri() + " | Sending nothing");
  }

  private static List<CLabel> badges() {
    return Ui.descendants(Ui.page().getWorkbenchWindow().getShell(), CLabel.class).stream()
        .filter(
            label ->
                label.getParent().getChildren().length == 2 && label.isListening(SWT.MouseEnter))
        .toList();
  }

  private static void awaitToolBar(String text) throws Exception {
    Ui.await(
        text,
        () ->
            badges().stream()
                .map(CLabel::getText)
                .collect(Collectors.joining(" | "))
                .contains(text));
  }

  private IFile write(String name, String text) throws Exception {
    Files.writeString(project.getLocation().toPath().resolve(name), text);
    project.refreshLocal(IResource.DEPTH_ONE, null);
    return project.getFile(name);
  }

  private IFile sequence(String body) throws Exception {
    return write("a.seq", "import \"pumps.bench\"\ntest \"t\" {\n" + body + "\n}");
  }

  private static NatTable table(String view) throws PartInitException {
    return Ui.page().showView(view).getAdapter(NatTable.class);
  }

  private static Control pane(String view) throws PartInitException {
    Control pane = table(view);
    while (!(pane.getParent() instanceof CTabFolder)) {
      pane = pane.getParent();
    }
    return pane;
  }

  private static void awaitRow(String view, String text) throws Exception {
    NatTable table = table(view);
    Ui.await(text, () -> Ui.allRows(table).toString().contains(text));
  }

  /** By its file, as a double click does. */
  private void open(String view, String name, String lines) throws Exception {
    IDE.openEditor(Ui.page(), write(name, lines));
    assertContains(Ui.page().findView(view).getTitle(), name);
  }

  private void startCyclic() throws Exception {
    open(TransmitView.ID, "a.transmit", "pump.RPDO1(flow = 30 A, mode = fill) every 20 ms\n");
    sendFirst();
    bus.await(CYCLIC, 3);
    awaitToolBar("Sending: pump.RPDO1 every 20 ms");
  }

  private static void sendFirst() throws Exception {
    NatTable table = table(TransmitView.ID);
    table.doCommand(new SelectRowsCommand(table, 0, 1, false, false));
    Ui.press(pane(TransmitView.ID), "Send");
  }

  private void startWatch(String line) throws Exception {
    open(WatchView.ID, "a.watch", line);
    Control view = pane(WatchView.ID);
    Ui.await("Start", () -> Ui.text(view).contains("Press Start"));
    Ui.press(view, "Start");
  }

  private void launch(IFile file, List<String> buses) throws CoreException {
    ILaunchConfigurationWorkingCopy configuration =
        LAUNCHES.getLaunchConfigurationType(LaunchSettings.TYPE).newInstance(null, "live");
    new LaunchSettings(file.getLocation().toOSString(), "", List.of(), "", buses)
        .saveTo(configuration);
    configuration.launch(ILaunchManager.RUN_MODE, null);
  }

  private static void answer(Ui.Step step, String title, String text, String button)
      throws Exception {
    Ui.answering(
        step,
        title,
        dialog -> {
          assertContains(Ui.text(dialog), text);
          Ui.press(dialog, button);
        });
  }

  private static int awaitExit() throws Exception {
    Ui.await(
        "the run's end",
        () -> LAUNCHES.getProcesses().length == 1 && LAUNCHES.getProcesses()[0].isTerminated());
    return LAUNCHES.getProcesses()[0].getExitValue();
  }

  @Test
  void theToolBarTellsOfALiveRunBesideASimulationAndClosingAsks() throws Exception {
    LiveBench.connect(bus.bench, BusChoice.NONE);
    awaitToolBar("Simulation of pumps.bench");
    Color simulated = badges().get(0).getBackground();
    IFile file = sequence(ENDLESS);
    answer(() -> launch(file, List.of(bus.uri())), "Live Run", "real devices", "Cancel");
    assertEquals(List.of(), bus.next());
    answer(() -> launch(file, List.of(bus.uri())), "Live Run", bus.uri(), "Run");
    Ui.await("the write", () -> !bus.seen("605#2B00200032").isEmpty());
    awaitToolBar("LIVE run: " + bus.uri() + " | Simulation of pumps.bench");
    assertNotEquals(simulated, badges().get(0).getBackground());
    answer(
        () -> PlatformUI.getWorkbench().close(), "Close Canbench", "live run of a.seq", "Cancel");
    assertEquals(List.of(), bus.next());
    Ui.execute("org.canbench.ui.bench.stopAll");
    assertEquals(130, awaitExit());
    assertEquals(1, bus.seen("605#2B00200000").size());
  }

  @Test
  void aRunWithoutABusStaysSimulatedAndLeavesTheLiveTrace() throws Exception {
    connect();
    launch(sequence(ENDLESS), List.of());
    awaitToolBar("Simulated run: a.seq | LIVE: " + bus.uri());
    bus.send("322#17");
    awaitRow(TraceView.ID, "heat = 23 °C");
    Ui.execute("org.canbench.ui.bench.stopAll");
    assertEquals(130, awaitExit());
    assertEquals(List.of(), bus.seen("605"));
    IViewSite site = Ui.page().findView(TraceView.ID).getViewSite();
    IAction run =
        ((ActionContributionItem) site.getActionBars().getToolBarManager().find("RUN")).getAction();
    run.setChecked(true);
    run.run();
    awaitRow(TraceView.ID, "write flow = 5 A");
  }

  @Test
  void aRunStopsCyclicFramesAfterAskingAndKeepsThemStopped() throws Exception {
    connect();
    startCyclic();
    IDE.openEditor(Ui.page(), sequence(ENDLESS));
    answer(
        () -> Ui.execute("org.canbench.ui.launch.runConnected"),
        "Live Run",
        "pump.RPDO1 every 20 ms",
        "Run");
    Ui.await("the write", () -> !bus.seen("605#2B00200032").isEmpty());
    awaitToolBar("Sending: the run of a.seq");
    sendFirst();
    awaitRow(TransmitView.ID, "Not sent: the bus is in use by the run of a.seq");
    LAUNCHES.getProcesses()[0].terminate();
    assertEquals(130, awaitExit());
    assertEquals(List.of(), bus.next());
    List<String> all = bus.seen("");
    assertTrue(all.lastIndexOf(CYCLIC) < all.indexOf(bus.seen("605#2B00200032").get(0)));
    awaitRow(TraceView.ID, "write flow = 0 A");
  }

  @Test
  void aHiddenWatchTakesTurnsWithTheSegmentedTransfersOfARun() throws Exception {
    connect();
    startWatch("pump.level");
    awaitRow(WatchView.ID, "SDO | -12 V");
    table(NetworkView.ID);
    IFile file =
        sequence("sweep i from 1 to 30 step 1 { check pump.object 0x1008 != \"\"; wait 20 ms }");
    answer(() -> launch(file, List.of(bus.uri())), "Live Run", "real devices", "Run");
    assertEquals(0, awaitExit());
    String requests =
        bus.seen("605#").stream()
            .map(frame -> frame.substring(4, 10))
            .collect(Collectors.joining(" "));
    String rest =
        requests.replace("400810 600000 700000 600000 700000 600000 700000 600000", "whole");
    assertEquals(30, rest.split("whole", -1).length - 1);
    assertTrue(rest.matches(".*whole.* 400320 .*whole.*"), "the watch went on during the run");
    assertEquals(List.of(), bus.seen("585#80"));
  }

  @Test
  void aBreakCancelsAllSendingForGood() throws Exception {
    connect();
    startWatch("pump.level");
    startCyclic();
    bus.close();
    awaitToolBar("BROKEN: " + bus.uri() + " | Sending nothing");
    Control send = Ui.showPage(pane(TraceView.ID), "Send");
    Ui.await("the page", () -> send.isVisible() && Ui.button(send, "Send").isEnabled());
    Ui.enter(send, "123#", "123#01");
    Ui.enter(send, "once", "20 ms");
    Ui.press(send, "Send");
    Ui.await("the refusal", () -> Ui.text(send).contains("Not sent: the bus main failed"));
    Ui.enter(send, "once", "");
    bus.comeBack();
    Ui.execute("org.canbench.ui.bench.reconnect");
    awaitToolBar("LIVE: " + bus.uri());
    assertEquals(List.of(), bus.next());
  }

  @Test
  void stopAllEndsEverythingAndOffersTheSafeBlocks() throws Exception {
    connect();
    open(TransmitView.ID, "b.transmit", "main 123#01 every 10 ms\nmain 123#1\n");
    open(WatchView.ID, "b.watch", "pump.flow plot\n");
    awaitRow(TransmitView.ID, "b.transmit:2: '123#1' is no frame");
    assertEquals(List.of(), bus.next(), "opening a list sends nothing");
    bus.send("000#0105");
    startWatch("pump.flow plot\npump.level");
    startCyclic();
    awaitRow(WatchView.ID, "pump.flow | yes | PDO | 30 A");
    Ui.answering(
        () -> Ui.execute("org.canbench.ui.bench.stopAll"),
        "Stop All",
        dialog -> {
          assertContains(Ui.text(dialog), "perhaps still on: pump");
          assertEquals(Set.of("185#2C0101"), Set.copyOf(bus.next()));
          Ui.press(dialog, "Run Safe Blocks");
        });
    answer(() -> {}, "Safe Blocks", "pump: safe state confirmed", "OK");
    assertEquals(Set.of("185#000001"), Set.copyOf(bus.next()));
  }

  @Test
  void theDecoderAndTheNetworkViewFollowTheBenchAndLss() throws Exception {
    connect();
    String text = Files.readString(bus.bench);
    write("pumps.bench", text.replace("node pump:", "node feeder:"));
    awaitRow(NetworkView.ID, "5 (0x05) | feeder | not heard yet");
    bus.send("605#4003200000000000");
    awaitRow(TraceView.ID, "feeder | read level = -12 V");
    awaitRow(NetworkView.ID, "feeder | answers | SDO answer");
    Stream.of(
            "7E5#0401000000000000",
            "7E5#5E00000000000000",
            "7E5#1109000000000000",
            "7E5#0400000000000000",
            "000#8200")
        .forEach(bus::send);
    awaitRow(NetworkView.ID, "9 (0x09) | feeder (bench: 5) | pre-operational | boot-up");
    awaitRow(TraceView.ID, "709 | 00 | feeder");
    write("pumps.bench", text.replace("node pump:", "node"));
    Control network = pane(NetworkView.ID);
    Ui.await("the note", () -> Ui.text(network).contains("The saved bench is not in use"));
    write("pumps.bench", text);
  }

  @Test
  void connectProposesTheImportedBenchAndRemembersItsAdapter() throws Exception {
    write("another.bench", "bench Another { bus side 250 kbit/s }");
    IDE.openEditor(Ui.page(), sequence(ENDLESS));
    Ui.answering(
        () -> Ui.execute("org.canbench.ui.bench.connect"),
        "Connect",
        dialog -> {
          List<Combo> fields = Ui.descendants(dialog, Combo.class);
          assertEquals(project.getName() + "/pumps.bench", fields.get(0).getText());
          Ui.button(dialog, "Simulation").setSelection(false);
          Ui.button(dialog, "Adapters").setSelection(true);
          fields.get(1).setText(bus.uri());
          Ui.press(dialog, "Connect");
        });
    awaitToolBar("LIVE: main=" + bus.uri());
    assertEquals(List.of(), bus.next());
    Ui.answering(
        () -> Ui.execute("org.canbench.ui.bench.connect"),
        "Connect",
        dialog -> {
          assertEquals(bus.uri(), Ui.descendants(dialog, Combo.class).get(1).getText());
          assertTrue(Ui.button(dialog, "Simulation").getSelection());
        });
  }

  @Test
  void aListIsSavedBesideABenchOutsideTheWorkspaceAndRemembered(@TempDir Path outside)
      throws Exception {
    LiveBench.connect(PumpBench.writeInto(outside), BusChoice.parse(List.of(bus.uri())));
    awaitToolBar("LIVE");
    open(WatchView.ID, "a.watch", "pump.level\n");
    Ui.answering(
        () -> Ui.press(pane(WatchView.ID), "Save As…"),
        "Save As",
        dialog -> Ui.press(dialog, "Save"));
    assertEquals(List.of("pump.level"), Files.readAllLines(outside.resolve("bench.watch")));
    // What is not on disk by now is lost when the workbench closes.
    Path settings =
        Platform.getStateLocation(Platform.getBundle("org.eclipse.core.runtime"))
            .toPath()
            .resolve(".settings/org.canbench.ui.bench.prefs");
    assertContains(Files.readString(settings), "bench.watch");
  }

  @Test
  void theLastEmcyIsInSightOnASmallScreen() throws Exception {
    connect();
    bus.send("085#1042010000000000");
    awaitRow(NetworkView.ID, "0x4210");
    ILayer body = Ui.body(table(NetworkView.ID));
    int start = body.getStartXOfColumnPosition(body.getColumnCount() - 1);
    assertTrue(start < 1000, "the column starts at " + start);
  }
}
