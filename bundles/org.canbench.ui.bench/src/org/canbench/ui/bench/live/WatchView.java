package org.canbench.ui.bench.live;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.canbench.installation.live.Recording;
import org.canbench.installation.live.Sample;
import org.canbench.installation.live.TextList;
import org.canbench.installation.live.Watch;
import org.canbench.installation.live.Watches;
import org.canbench.model.file.FileErrors;
import org.canbench.ui.RowTable;
import org.canbench.ui.Widgets;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.layout.RowData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;

/** The watch list: values of any nodes, with a strip chart and a recording. */
public final class WatchView extends ListView<WatchList.Row> {
  public static final String ID = "org.canbench.ui.bench.watchList";

  private final WatchList list = WatchList.get();
  private final Watches watches = list.watches();
  private List<WatchList.Row> shown = List.of();
  private Button start;
  private Button record;
  private Combo span;
  private SashForm columns;
  private StripChart chart;

  @Override
  KeptList kept() {
    return list.kept();
  }

  @Override
  void fill(Composite buttons) {
    start = Widgets.button(buttons, "Start", this::toggle);
    record = Widgets.button(buttons, "Record…", this::toggleRecording);
    record.setLayoutData(new RowData(130, SWT.DEFAULT));
    Widgets.button(buttons, "Plot", this::togglePlot)
        .setToolTipText("Puts the selected values into the chart, or takes them out");
    span =
        Widgets.choice(
            buttons,
            SWT.READ_ONLY,
            "Last:",
            StripChart.SPANS.stream().map(StripChart::textOf).toList(),
            90);
    Widgets.button(
        buttons,
        "Add…",
        () -> ifConnected(live -> add(live, WatchDialog.ask(getSite().getShell(), live.bench()))));
  }

  private void add(LiveBench live, List<Watch> chosen) {
    if (!chosen.isEmpty()) {
      list.add(chosen);
      list.start(live);
      update();
    }
  }

  @Override
  void createBody(Composite page) {
    columns = new SashForm(page, SWT.HORIZONTAL);
    GridDataFactory.fillDefaults().grab(true, true).hint(200, 80).applyTo(columns);
    table =
        new RowTable<>(
            Widgets.area(columns, 1, 0),
            List.of(
                new RowTable.Column<>(
                    "Name",
                    30,
                    row ->
                        row.entry()
                            .map(entry -> entry.watch().toString())
                            .orElse(row.line().text())),
                new RowTable.Column<>(
                    "Plot",
                    5,
                    row -> row.entry().filter(Watch.Entry::plotted).isPresent() ? "yes" : ""),
                new RowTable.Column<>(
                    "From", 6, row -> sample(row).map(last -> last.origin().toString()).orElse("")),
                new RowTable.Column<>(
                    "Value", 110, row -> sample(row).map(Sample::text).orElse(row.objection()))),
            row ->
                row.entry().isEmpty()
                    || sample(row).filter(last -> last.value().isEmpty()).isPresent());
    table.onOpen(row -> togglePlot());
    chart = new StripChart(columns, watches);
    columns.setWeights(45, 55);
  }

  private Optional<Sample> sample(WatchList.Row row) {
    return row.entry().flatMap(entry -> watches.newest(entry.watch()));
  }

  @Override
  TextList.Line lineOf(WatchList.Row row) {
    return row.line();
  }

  @Override
  String refresh() {
    if (shown != list.rows()) {
      shown = list.rows();
      table.show(shown);
    }
    if (list.recording().flatMap(Recording::failure).isPresent()) {
      list.endRecording();
    }
    label(start, watches.isRunning() ? "Stop" : "Start");
    label(record, list.recording().isPresent() ? "End Recording" : "Record…");
    List<Watch> plotted =
        shown.stream()
            .flatMap(row -> row.entry().stream())
            .filter(Watch.Entry::plotted)
            .map(Watch.Entry::watch)
            .toList();
    if (plotted.isEmpty() != (columns.getMaximizedControl() != null)) {
      columns.setMaximizedControl(plotted.isEmpty() ? table.control().getParent() : null);
    }
    if (columns.isVisible()) {
      table.control().redraw();
      chart.show(plotted, StripChart.SPANS.get(span.getSelectionIndex()));
    }
    return advice();
  }

  private static void label(Button button, String text) {
    if (!button.getText().equals(text)) {
      button.setText(text);
    }
  }

  private String advice() {
    if (shown.isEmpty()) {
      return "Press Add to watch values of any nodes. The Live Device view adds them too.";
    } else if (!watches.isRunning()) {
      return watches.failure().map(cause -> "Stopped: " + cause + ". ").orElse("")
          + (LiveBench.current().isPresent()
              ? "Press Start to watch these values."
              : "Press Connect in the tool bar, and then Start.");
    }
    return list.recording()
        .map(
            file ->
                String.format(
                    Locale.ROOT,
                    "Recording into %s: %,d rows",
                    file.file().getFileName(),
                    file.rows()))
        .orElse("");
  }

  private void toggle() {
    if (start.getText().equals("Stop")) {
      watches.stop();
    } else {
      ifConnected(list::start);
    }
    update();
  }

  private void toggleRecording() {
    if (list.recording().isPresent()) {
      list.endRecording();
    } else {
      ifConnected(
          live ->
              NewFileDialog.ask(
                      getSite().getShell(),
                      LocalDateTime.now()
                          .format(DateTimeFormatter.ofPattern("'watch-'yyyyMMdd-HHmmss'.csv'")))
                  .ifPresent(file -> record(live, file)));
    }
    update();
  }

  private void record(LiveBench live, Path file) {
    try {
      Recording recording = new Recording(file);
      list.start(live);
      list.record(recording);
    } catch (IOException e) {
      BusJob.complain("Record", "Cannot write " + file + ": " + FileErrors.reason(e));
    }
  }

  private void togglePlot() {
    List<WatchList.Row> rows =
        table.selected().stream().filter(row -> row.entry().isPresent()).toList();
    boolean plot = rows.stream().noneMatch(row -> row.entry().orElseThrow().plotted());
    kept()
        .change(
            lines -> {
              TextList changed = lines;
              for (WatchList.Row row : rows) {
                changed =
                    changed.replacing(
                        row.line(),
                        new Watch.Entry(row.entry().orElseThrow().watch(), plot).toString());
              }
              return changed;
            });
    update();
  }

  @Override
  void stop() {
    watches.stop();
  }
}
