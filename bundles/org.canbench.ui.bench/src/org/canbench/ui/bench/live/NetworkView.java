package org.canbench.ui.bench.live;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.commissioning.Backup;
import org.canbench.commissioning.BenchText;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FoundNode;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.SdoEndpoint;
import org.canbench.installation.live.BusMeter;
import org.canbench.installation.live.LiveConnection;
import org.canbench.installation.live.NetworkState;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileErrors;
import org.canbench.ui.Navigation;
import org.canbench.ui.RowTable;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.part.ViewPart;

/** The nodes of the connected buses, with their live state. */
public final class NetworkView extends ViewPart {
  public static final String ID = "org.canbench.ui.bench.network";
  private static final int REFRESH_MILLIS = 200;

  private final List<Button> nodeButtons = new ArrayList<>();
  private RowTable<NetworkState.Row> table;
  private Label advice;
  private Button saveBench;

  @Override
  public void createPartControl(Composite parent) {
    Composite page = Widgets.area(parent, 1, 4);
    Composite buttons = Widgets.row(page);
    Widgets.button(buttons, "Scan", () -> BusHandler.whenConnected(BusHandler::scan));
    Widgets.button(buttons, "Assign Node IDs…", () -> BusHandler.whenConnected(LssWizard::open));
    Widgets.button(
        buttons, "Apply Configuration…", () -> BusHandler.whenConnected(PlanDialog::plan));
    saveBench = Widgets.button(buttons, "Save as Bench…", this::saveBench);
    Widgets.label(buttons, "   Node:");
    for (NmtCommand command :
        List.of(
            NmtCommand.START,
            NmtCommand.ENTER_PRE_OPERATIONAL,
            NmtCommand.STOP,
            NmtCommand.RESET_NODE)) {
      nodeButtons.add(
          Widgets.button(
              buttons,
              Character.toUpperCase(command.toString().charAt(0)) + command.toString().substring(1),
              () -> send(command)));
    }
    nodeButtons.add(Widgets.button(buttons, "Back Up…", this::backUp));
    nodeButtons.add(Widgets.button(buttons, "Firmware…", this::downloadFirmware));
    advice = Widgets.note(page);
    table = new RowTable<>(page, columns(), NetworkState.Row::needsAttention);
    table.fitColumns();
    table.onOpen(
        row ->
            row.node()
                .ifPresent(
                    node ->
                        BusHandler.show(DeviceView.ID)
                            .ifPresent(view -> ((DeviceView) view).show(node.name()))));
    Widgets.every(REFRESH_MILLIS, page, this::refresh);
  }

  private static List<RowTable.Column<NetworkState.Row>> columns() {
    return List.of(
        new RowTable.Column<>("Bus", 13, row -> row.bus().name()),
        new RowTable.Column<>(
            "ID",
            11,
            row ->
                row.isCanopen()
                    ? String.format("%d (0x%02X)", row.number(), row.number())
                    : "address " + row.number()),
        new RowTable.Column<>("Node", 20, NetworkView::nameOf),
        new RowTable.Column<>("State", 16, NetworkState.Row::state),
        new RowTable.Column<>(
            "Known from",
            24,
            row ->
                row.clue()
                    .map(
                        clue ->
                            String.format(
                                Locale.ROOT,
                                "%s %.1f s ago",
                                clue.sign(),
                                Math.max(0, row.age().orElseThrow().toMillis()) / 1000.0))
                    .orElse("")),
        new RowTable.Column<>(
            "Device",
            30,
            row ->
                row.found()
                    .filter(FoundNode::shared)
                    .map(found -> found.cells().get(3))
                    .or(() -> row.node().map(Node::title))
                    .or(
                        () ->
                            row.found()
                                .map(found -> (found.name() + " " + found.type().name()).strip()))
                    .orElse("")),
        new RowTable.Column<>(
            "Identity", 44, row -> row.found().map(found -> found.cells().get(2)).orElse("")),
        new RowTable.Column<>(
            "Last EMCY",
            70,
            row ->
                row.emergency()
                    .map(
                        last ->
                            row.node()
                                .map(node -> node.explain(last))
                                .orElseGet(
                                    () ->
                                        String.format(
                                            "%s (code 0x%04X)", last.meaning(), last.code())))
                    .orElse("")));
  }

  private static String nameOf(NetworkState.Row row) {
    return row.node()
        .map(
            node ->
                node.name()
                    + (node.number() == row.number() ? "" : " (bench: " + node.number() + ")"))
        .orElse("not in bench");
  }

  private String adviceOn(LiveBench live) {
    LiveConnection connection = live.connection();
    if (connection.fault().isPresent()) {
      return BusJob.sentence(connection.fault().get())
          + ". All sending has stopped. Try Bus > Reconnect.";
    }
    return Stream.of(
            connection.meters().stream()
                .map(BusMeter::toString)
                .collect(Collectors.joining("   ·   ")),
            live.problem()
                .map(
                    problem ->
                        "The saved bench is not in use: " + problem.lines().findFirst().orElse(""))
                .orElse(""),
            table.rows().isEmpty() ? "No node has been heard yet. Press Scan to ask them." : "")
        .filter(line -> !line.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private void refresh() {
    Optional<LiveBench> live = LiveBench.current();
    table.show(live.map(open -> open.state.rows()).orElse(List.of()));
    Widgets.say(
        advice,
        live.isEmpty()
            ? "Press Connect in the tool bar to see the nodes of a simulated or real bench."
            : adviceOn(live.get()));
    nodeButtons.forEach(button -> button.setEnabled(!chosen().isEmpty()));
    saveBench.setEnabled(
        live.filter(open -> open.file().isEmpty()).isPresent()
            && table.rows().stream().anyMatch(row -> row.found().isPresent()));
  }

  private List<NetworkState.Row> chosen() {
    return table.selected().stream().filter(NetworkState.Row::isCanopen).toList();
  }

  private void send(NmtCommand command) {
    List<NetworkState.Row> rows = chosen();
    LiveBench.current()
        .ifPresent(
            live ->
                BusJob.start(
                    "NMT " + command,
                    live,
                    () -> {
                      for (NetworkState.Row row : rows) {
                        live.master(row.bus()).send(command.to(row.number()));
                      }
                      return rows;
                    },
                    done -> {}));
  }

  private static SdoEndpoint endpointOf(NetworkState.Row row) {
    return row.node()
        .map(node -> node.renumbered(row.number()).endpoint())
        .orElseGet(
            () ->
                SdoEndpoint.of(
                    row.number(), row.found().map(FoundNode::type).orElse(DeviceType.UNKNOWN)));
  }

  private void downloadFirmware() {
    List<NetworkState.Row> rows = chosen();
    if (rows.size() != 1) {
      BusJob.complain("Download Firmware", "Select one node.");
      return;
    }
    LiveBench.current()
        .ifPresent(live -> FirmwareDialog.open(live, rows.get(0).bus(), endpointOf(rows.get(0))));
  }

  private void backUp() {
    NetworkState.Row row = chosen().get(0);
    SdoEndpoint endpoint = endpointOf(row);
    if (endpoint.type().equals(DeviceType.UNKNOWN)) {
      BusJob.complain(
          "Back Up",
          "No device file matches " + endpoint + ". Put its EDS into a project, and scan again.");
      return;
    }
    NewFileDialog.ask(
            getSite().getShell(),
            row.node().map(Node::name).orElse("node" + row.number()) + "-backup.dcf")
        .ifPresent(
            file ->
                LiveBench.current()
                    .ifPresent(
                        live ->
                            BusJob.start(
                                "Back Up",
                                live,
                                () -> {
                                  try {
                                    return Backup.of(live.master(row.bus()), endpoint, file);
                                  } catch (IOException e) {
                                    throw new CommissioningException(
                                        "Cannot write " + file + ": " + FileErrors.reason(e));
                                  }
                                },
                                lines -> {
                                  Shared.refresh(file.getParent());
                                  PlanDialog.tell(
                                      "Back Up",
                                      true,
                                      lines.get(0) + ".",
                                      lines.subList(1, lines.size()));
                                })));
  }

  private void saveBench() {
    List<NetworkState.Row> rows = table.rows();
    NewFileDialog.ask(getSite().getShell(), "scanned.bench")
        .ifPresent(
            file -> {
              try {
                AtomicFile.write(
                    file,
                    BenchText.of(
                            rows.stream().flatMap(row -> row.found().stream()).toList(),
                            rows.get(0).bus(),
                            file)
                        .getBytes(StandardCharsets.UTF_8));
                Navigation.open(file);
              } catch (IOException e) {
                BusJob.complain("Save as Bench", "Cannot write " + file + ": " + e.getMessage());
              }
            });
  }

  @Override
  public void setFocus() {
    table.control().setFocus();
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == NatTable.class ? type.cast(table.control()) : super.getAdapter(type);
  }
}
