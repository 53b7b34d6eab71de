package org.canbench.ui.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.report.Progress;
import org.canbench.report.ReportedRun;
import org.canbench.report.Series;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.ui.Colours;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.canbench.ui.Widgets;
import org.canbench.ui.trace.TraceView;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.viewers.ColumnLabelProvider;
import org.eclipse.jface.viewers.ITreeContentProvider;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.program.Program;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.TreeItem;
import org.eclipse.ui.part.ViewPart;

/** The tests and checks of the newest run, as it goes. */
public final class ResultsView extends ViewPart {
  public static final String ID = "org.canbench.ui.launch.results";

  private static final int REFRESH_MILLIS = 250;

  /** A run, and what it takes to repeat it. */
  record Run(
      ILaunchConfiguration configuration,
      String mode,
      Path folder,
      Progress progress,
      RunProcess process) {}

  private record Snapshot(Run run, long version, List<TestResult> results, List<ResultRow> rows) {}

  private static volatile Optional<Run> newest = Optional.empty();

  private final Job reading = Job.createSystem("Results", (ICoreRunnable) monitor -> read());
  private volatile Optional<Snapshot> snapshot = Optional.empty();
  private Optional<Snapshot> shown = Optional.empty();
  private Label summary;
  private TreeViewer tree;
  private SashForm halves;
  private PlotCanvas plot;
  private Button stop;
  private Button rerun;
  private Button report;
  private Button trace;

  static void follow(Run run) {
    newest = Optional.of(run);
    Shared.later(() -> Navigation.show(ID));
  }

  static void openReport(Path file) {
    if (!Program.launch(file.toAbsolutePath().toString())) {
      MessageDialog.openInformation(
          null, "Report", "No web browser was found. The report is " + file.toAbsolutePath());
    }
  }

  @Override
  public void createPartControl(Composite parent) {
    Composite page = Widgets.area(parent, 1, 2);
    Composite buttons = Widgets.row(page);
    stop = Widgets.button(buttons, "Stop", () -> newest.ifPresent(run -> run.process.terminate()));
    rerun = Widgets.button(buttons, "Rerun Failed", this::rerunFailed);
    trace = Widgets.button(buttons, "In Trace", this::showInTrace);
    report =
        Widgets.button(
            buttons,
            "Report",
            () -> newest.ifPresent(run -> openReport(run.folder.resolve(ReportedRun.HTML))));
    summary = Widgets.note(page);
    halves = new SashForm(page, SWT.VERTICAL);
    GridDataFactory.fillDefaults().grab(true, true).hint(100, 100).applyTo(halves);
    halves.addListener(
        SWT.Resize,
        event ->
            halves.setOrientation(
                halves.getSize().x > 2 * halves.getSize().y ? SWT.HORIZONTAL : SWT.VERTICAL));
    tree = new TreeViewer(halves, SWT.SINGLE | SWT.BORDER);
    tree.setContentProvider(new Rows());
    tree.setUseHashlookup(true);
    tree.setLabelProvider(
        new ColumnLabelProvider() {
          @Override
          public Color getForeground(Object row) {
            return switch (((ResultRow) row).mark()) {
              case BAD -> Colours.of(0xB3261E, 0xFF8A80);
              case OPEN -> Colours.of(0x7A5200, 0xFFD180);
              case GOOD, RUNNING -> null;
            };
          }
        });
    tree.setInput(this);
    tree.addSelectionChangedListener(event -> showPlot());
    tree.addDoubleClickListener(
        event -> selected().ifPresent(row -> Navigation.reveal(row.location())));
    plot = new PlotCanvas(halves);
    halves.setWeights(38, 62);
    tick();
  }

  private Optional<ResultRow> selected() {
    return Optional.ofNullable((ResultRow) tree.getStructuredSelection().getFirstElement());
  }

  private void read() {
    newest.ifPresent(
        run -> {
          long version = run.progress.version();
          List<TestResult> results = run.progress.results();
          snapshot =
              Optional.of(
                  new Snapshot(
                      run, version, results, results.stream().map(ResultRow::of).toList()));
        });
  }

  private void tick() {
    if (summary.isDisposed()) {
      return;
    }
    Optional<Snapshot> now = snapshot;
    if (newest
            .filter(
                run ->
                    now.filter(seen -> seen.run == run && seen.version == run.progress.version())
                        .isEmpty())
            .isPresent()
        && reading.getState() == Job.NONE) {
      reading.schedule();
    }
    if (now != shown) {
      shown = now;
      tree.refresh();
      shown.ifPresent(seen -> unfold(seen.rows));
      showPlot();
    }
    boolean ended = newest.filter(run -> run.process.isTerminated()).isPresent();
    stop.setEnabled(newest.isPresent() && !ended);
    rerun.setEnabled(ended && !failed().isEmpty());
    report.setEnabled(ended && !results().isEmpty());
    trace.setEnabled(selected().flatMap(ResultRow::time).isPresent());
    Widgets.say(
        summary,
        newest
            .map(
                run ->
                    !ended
                        ? "Running (" + run.process.getLabel() + ")"
                        : results().isEmpty()
                            ? "Nothing was run. The Console says why."
                            : results().size()
                                - failed().size()
                                + " of "
                                + results().size()
                                + " passed ("
                                + run.process.getLabel()
                                + ")")
            .orElse("No results yet. Open a sequence and press Run."));
    summary.getDisplay().timerExec(REFRESH_MILLIS, this::tick);
  }

  /** Opens what has failed, or else the only test. */
  private void unfold(List<ResultRow> rows) {
    List<ResultRow> bad = rows.stream().filter(row -> row.needsAttention()).limit(5).toList();
    (rows.size() == 1 ? rows : bad).forEach(row -> tree.setExpandedState(row, true));
    if (!bad.isEmpty() && selected().isEmpty()) {
      TreeItem test = tree.getTree().getItem(rows.indexOf(bad.get(0)));
      Stream.of(test.getItems())
          .filter(item -> item.getData() instanceof ResultRow row && row.needsAttention())
          .findFirst()
          .ifPresent(tree.getTree()::showItem);
    }
  }

  private List<TestResult> results() {
    return shown.map(Snapshot::results).orElse(List.of());
  }

  private List<String> failed() {
    return results().stream()
        .filter(result -> result.verdict().compareTo(Verdict.NOT_CHECKED) > 0)
        .map(result -> result.test().title())
        .toList();
  }

  /** Without a selection, the newest sweep shows. */
  private void showPlot() {
    Optional<Series> series =
        selected()
            .map(ResultRow::series)
            .orElseGet(
                () ->
                    shown.stream()
                        .flatMap(seen -> seen.rows.stream())
                        .flatMap(row -> row.series().stream())
                        .reduce((earlier, later) -> later))
            .filter(Series::isPlottable);
    plot.show(series);
    if (series.isPresent() != (halves.getMaximizedControl() == null)) {
      halves.setMaximizedControl(series.isPresent() ? null : tree.getControl());
    }
  }

  private void showInTrace() {
    selected()
        .flatMap(ResultRow::time)
        .ifPresent(
            time ->
                Navigation.show(TraceView.ID)
                    .map(TraceView.class::cast)
                    .ifPresent(view -> view.goTo(time)));
  }

  private void rerunFailed() {
    shown.ifPresent(
        seen ->
            SequenceShortcut.launch(
                seen.run.configuration, settings -> settings.forRerun(failed()), seen.run.mode));
  }

  @Override
  public void setFocus() {
    tree.getControl().setFocus();
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == TreeViewer.class ? type.cast(tree) : super.getAdapter(type);
  }

  private final class Rows implements ITreeContentProvider {
    @Override
    public Object[] getElements(Object input) {
      return shown.map(Snapshot::rows).orElse(List.of()).toArray();
    }

    @Override
    public Object[] getChildren(Object row) {
      return ((ResultRow) row).children().toArray();
    }

    @Override
    public boolean hasChildren(Object row) {
      return !((ResultRow) row).children().isEmpty();
    }

    @Override
    public Object getParent(Object row) {
      return null;
    }
  }
}
