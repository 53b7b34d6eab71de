package org.canbench.app.tests;

import static org.canbench.testing.TextAssertions.assertContains;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.canbench.installation.BusChoice;
import org.canbench.ui.bench.live.LiveBench;
import org.canbench.ui.trace.TraceView;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.nebula.widgets.nattable.selection.command.SelectRowsCommand;
import org.eclipse.swt.SWT;
import org.eclipse.swt.dnd.Clipboard;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Table;
import org.eclipse.ui.actions.ActionFactory;
import org.eclipse.ui.ide.IDE;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanWorkbench.class)
class TraceEditorTest {
  private static final String TRACE =
      "(10.0) can0 705#05\n"
          + "(10.5) can0 185#0100\n"
          + "(11.0) can0 605#4000200000000000\n"
          + "(11.1) can0 585#8000200000000206\n"
          + "noise\n"
          + "(12.0) can0 185#6400\n"
          + "(13.0) can0 185#0200\n";

  private NatTable table;
  private Composite pane;

  @BeforeEach
  void open(TestInfo test) throws Exception {
    table =
        IDE.openEditor(
                Ui.page(),
                Ui.create(
                    test.getTestMethod().orElseThrow().getName() + ".txt",
                    TRACE.getBytes(StandardCharsets.UTF_8)))
            .getAdapter(NatTable.class);
    pane = table.getParent().getParent().getParent();
    awaitText("6 frames · candump-log; 1 skipped");
    Ui.await("the rows", () -> Ui.allRows(table).size() == 6);
  }

  private void awaitText(String text) throws Exception {
    Ui.await(text, () -> Ui.text(pane).contains(text));
  }

  @Test
  void filtersAndShowsOtherTimesAndTheLatestFrames() throws Exception {
    assertContains(Ui.text(pane), ":5: warning: skipped");
    Ui.enter(pane, "Filter", "pdo word0>1");
    Ui.choose(pane, "Delta time");
    Ui.await("two rows", () -> Ui.allRows(table).size() == 2);
    assertContains(Ui.allRows(table).get(1), "6 | 1.000000 | 185 | 02 00 | node 5 | TPDO1");
    Ui.enter(pane, "Filter", "(sdo");
    awaitText("a ')' is missing");
    Ui.enter(pane, "Filter", "");
    Ui.choose(pane, "Latest per ID");
    Ui.await(
        "four identifiers",
        () ->
            Ui.allRows(table).stream()
                .map(row -> row.split(" ")[0])
                .toList()
                .equals(List.of("6", "4", "3", "1")));
  }

  @Test
  void findingsTimesAndThePlotLeadToFrames() throws Exception {
    NatTable findings = (NatTable) Ui.showPage(pane, "Findings");
    Ui.await("the finding", () -> !Ui.rows(findings).isEmpty());
    findings.doCommand(new SelectRowsCommand(findings, 0, 1, false, false));
    awaitText("No. 4 at 11.100000");
    Ui.enter(pane, "Go to time", "2.5");
    awaitText("No. 6 at");
    Table signals = Ui.descendants(Ui.showPage(pane, "Signals"), Table.class).get(0);
    Ui.await("the signals", () -> signals.getItemCount() > 0);
    Ui.tick(signals.getItem(0));
    Control plot = table.getParent().getChildren()[1];
    Ui.await(
        "a click on the spike",
        () -> {
          Event click = new Event();
          click.x = plot.getSize().x * 2 / 3;
          plot.notifyListeners(SWT.MouseDown, click);
          plot.notifyListeners(SWT.MouseUp, click);
          return Ui.text(pane).contains("id185.byte0 = 100");
        });
    Ui.pick(table.getMenu(), "Put Cursor B Here");
    Ui.enter(pane, "Go to time", "0.5");
    awaitText("B − A = 1.5 s");
  }

  @Test
  void theMessagesOfInstrumentsStandAmongTheFrames() throws Exception {
    Ui.create(
        "mixed.scpi",
        "(10.7) meter > READ?\n(14.0) meter < 4.9\n".getBytes(StandardCharsets.UTF_8));
    table =
        IDE.openEditor(Ui.page(), Ui.create("mixed.log", TRACE.getBytes(StandardCharsets.UTF_8)))
            .getAdapter(NatTable.class);
    pane = table.getParent().getParent().getParent();
    Ui.await("the rows", () -> Ui.allRows(table).size() == 8);
    assertContains(Ui.allRows(table).get(2), "SCPI", "meter | > READ?");
    assertContains(Ui.allRows(table).get(7), "meter | < 4.9");
    NatTable findings = (NatTable) Ui.showPage(pane, "Findings");
    Ui.await("the finding", () -> !Ui.rows(findings).isEmpty());
    findings.doCommand(new SelectRowsCommand(findings, 0, 1, false, false));
    awaitText("No. 5 at 11.100000");
  }

  @Test
  void theMenuOfARowSetsTheZeroAndFilters() throws Exception {
    Ui.enter(pane, "Go to time", "2");
    awaitText("No. 5 at");
    Ui.pick(table.getMenu(), "Set as Time Zero");
    Ui.pick(table.getMenu(), "Filter by Identifier 185");
    Ui.await("three rows", () -> Ui.allRows(table).size() == 3);
    assertContains(Ui.allRows(table).toString(), "2 | -1.500000 |", "6 | 1.000000 |");
    Ui.enter(pane, "Filter", "time>0");
    Ui.await("the last row", () -> Ui.allRows(table).size() == 1);
    Ui.enter(pane, "Filter", "pod");
    awaitText("did you mean 'pdo'?");
  }

  @Test
  void copiesRows() throws Exception {
    Ui.page().getActiveEditor().setFocus();
    Stream.of(ActionFactory.SELECT_ALL, ActionFactory.COPY)
        .forEach(
            action ->
                Ui.page()
                    .getActiveEditor()
                    .getEditorSite()
                    .getActionBars()
                    .getGlobalActionHandler(action.getId())
                    .run());
    Clipboard clipboard = new Clipboard(table.getDisplay());
    assertContains(
        String.valueOf(clipboard.getContents(TextTransfer.getInstance())),
        "1\t0.000000\t705\t05",
        "6\t3.000000\t185");
    clipboard.dispose();
  }

  @Test
  void theSendPanelReachesTheConnectedBus() throws Exception {
    Path file = Ui.file("lab.bench").getLocation().toPath();
    NatTable live = Ui.page().showView(TraceView.ID).getAdapter(NatTable.class);
    LiveBench.connect(file, BusChoice.NONE);
    try {
      Control send = Ui.showPage(live.getParent().getParent(), "Send");
      Ui.await("the connection", () -> send.isVisible() && Ui.button(send, "Send").isEnabled());
      Ui.enter(send, "123#", "601#40 00 20 00 00 00 00 00");
      Ui.press(send, "Send");
      Ui.await(
          "the answer",
          () -> Ui.allRows(live).toString().contains("read nominalVoltage = 500 V, ok"));
    } finally {
      LiveBench.disconnect();
    }
  }
}
