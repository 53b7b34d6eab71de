package org.canbench.ui.bench.live;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.installation.live.TextList;
import org.canbench.installation.live.Transmission;
import org.canbench.installation.live.TransmitEntry;
import org.canbench.transport.Frame;
import org.canbench.ui.RowTable;
import org.canbench.ui.Widgets;
import org.eclipse.swt.widgets.Composite;

/** The transmit list: frames to send once or at a period. */
public final class TransmitView extends ListView<TransmitView.Row> {
  public static final String ID = "org.canbench.ui.bench.transmitList";

  /**
   * One line of the list.
   *
   * @param key its text, and how many lines before it have the same
   */
  record Row(
      TextList.Line line, Key key, Optional<TransmitEntry> entry, Optional<String> objection) {}

  record Key(String text, long twins) {}

  private final KeptList kept = new KeptList("transmit");
  private final Map<Key, Transmission> sendings = new HashMap<>();
  private TextList shown;
  private Optional<Bench> checkedBy = Optional.empty();

  @Override
  KeptList kept() {
    return kept;
  }

  @Override
  void fill(Composite buttons) {
    Widgets.button(buttons, "Send", () -> send(table.selected(), true))
        .setToolTipText("Sends the selected entries, and repeats those that have a period");
    Widgets.button(buttons, "Send Once", () -> send(table.selected(), false));
    Widgets.button(buttons, "Stop", this::stopSelected)
        .setToolTipText("Stops the selected entries, or all if none of those is being sent");
    Widgets.button(buttons, "Add…", () -> edit(Optional.empty()));
    Widgets.button(
        buttons,
        "Edit…",
        () -> table.selected().stream().findFirst().ifPresent(row -> edit(Optional.of(row))));
  }

  @Override
  void createBody(Composite page) {
    table =
        new RowTable<>(
            page,
            List.of(
                new RowTable.Column<>("Entry", 62, row -> row.line().text()),
                new RowTable.Column<>(
                    "Frame",
                    22,
                    row ->
                        sending(row).flatMap(Transmission::frame).map(Frame::toString).orElse("")),
                new RowTable.Column<>(
                    "State",
                    100,
                    row ->
                        row.objection()
                            .or(() -> sending(row).map(Transmission::toString))
                            .orElse(""))),
            row ->
                row.objection().isPresent()
                    || sending(row)
                        .filter(last -> last.isActive() || last.hasFailed())
                        .isPresent());
    table.onOpen(row -> edit(Optional.of(row)));
  }

  private Optional<Transmission> sending(Row row) {
    return Optional.ofNullable(sendings.get(row.key()));
  }

  @Override
  TextList.Line lineOf(Row row) {
    return row.line();
  }

  @Override
  String refresh() {
    Optional<Bench> bench = LiveBench.current().map(LiveBench::bench);
    if (shown != kept.list() || !bench.equals(checkedBy)) {
      shown = kept.list();
      checkedBy = bench;
      showRows();
    }
    table.control().redraw();
    if (table.rows().isEmpty()) {
      return "Press Add to enter a frame as bytes, or an RPDO or described frame by its signals.";
    }
    return bench.isEmpty() ? "Press Connect in the tool bar to send these frames." : "";
  }

  /** An entry that has been changed or removed is sent no more. */
  private void showRows() {
    Map<String, Long> seen = new HashMap<>();
    List<Row> rows = new ArrayList<>();
    for (TextList.Line line : shown.entries()) {
      Key key = new Key(line.text(), seen.merge(line.text(), 1L, Long::sum) - 1);
      try {
        TransmitEntry entry = TransmitEntry.parse(line.text());
        Optional<String> objection =
            checkedBy.flatMap(bench -> Transmission.objectionTo(entry, bench));
        rows.add(new Row(line, key, Optional.of(entry), objection.map(kept.placeOf(line)::concat)));
      } catch (IllegalArgumentException e) {
        rows.add(
            new Row(line, key, Optional.empty(), Optional.of(kept.placeOf(line) + e.getMessage())));
      }
    }
    Set<Key> good =
        rows.stream()
            .filter(row -> row.objection().isEmpty())
            .map(Row::key)
            .collect(Collectors.toSet());
    sendings.forEach(
        (key, sending) -> {
          if (!good.contains(key)) {
            sending.stop();
          }
        });
    sendings.keySet().retainAll(good);
    table.show(rows);
  }

  private void send(List<Row> rows, boolean repeat) {
    ifConnected(
        live -> {
          for (Row row : rows) {
            if (row.objection().isEmpty()
                && sending(row).filter(Transmission::isActive).isEmpty()) {
              TransmitEntry entry = row.entry().orElseThrow();
              sendings.put(
                  row.key(),
                  live.connection()
                      .send(
                          repeat
                              ? entry
                              : new TransmitEntry(
                                  entry.place(), entry.content(), Optional.empty())));
            }
          }
        });
  }

  private void stopSelected() {
    List<Transmission> chosen =
        table.selected().stream()
            .flatMap(row -> sending(row).stream())
            .filter(Transmission::isActive)
            .toList();
    (chosen.isEmpty() ? sendings.values() : chosen).forEach(Transmission::stop);
  }

  private void edit(Optional<Row> row) {
    ifConnected(
        live ->
            TransmitDialog.ask(getSite().getShell(), live.bench(), row.flatMap(Row::entry))
                .ifPresent(
                    entry -> {
                      kept.change(
                          list ->
                              row.map(Row::line)
                                  .filter(list.entries()::contains)
                                  .map(line -> list.replacing(line, entry.toString()))
                                  .orElseGet(() -> list.with(entry.toString())));
                      update();
                      table.rows().stream()
                          .filter(each -> each.line().text().equals(entry.toString()))
                          .reduce((earlier, later) -> later)
                          .ifPresent(table::select);
                    }));
  }

  @Override
  void stop() {
    sendings.values().forEach(Transmission::stop);
    sendings.clear();
  }

  @Override
  public void dispose() {
    stop();
    super.dispose();
  }
}
