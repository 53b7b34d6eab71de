package org.canbench.ui.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.report.Progress;
import org.canbench.report.ReportedRun;
import org.canbench.report.Series;
import org.canbench.ui.Colours;
import org.canbench.ui.Navigation;
import org.canbench.ui.Widgets;
import org.canbench.ui.trace.TraceView;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.debug.core.ILaunchConfiguration;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.viewers.ColumnLabelProvider;
import org.eclipse.jface.viewers.ColumnViewerToolTipSupport;
import org.eclipse.jface.viewers.ITreeContentProvider;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.layout.GridLayout;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.TreeItem;
import org.eclipse.ui.part.ViewPart;

/** The tests and checks of the newest run as it goes, or of an earlier one. */
public final class ResultsView extends ViewPart {
  public static final String ID = "org.canbench.ui.launch.results";

  private static final int REFRESH_MILLIS = 250;

  /** A run, and what it takes to repeat it. */
  record Run(
      ILaunchConfiguration configuration, String mode, Progress progress, RunProcess process) {
    Optional<Path> folder() {
      return process.result().map(ReportedRun.Ended::folder);
    }
  }

  private static volatile Optional<Run> newest = Optional.empty();

  private final Job reading = Job.createSystem("Results", (ICoreRunnable) monitor -> read());
  private final EarlierRuns earlier = new EarlierRuns();
  private volatile ResultsSnapshot.Request wanted;
  private volatile Optional<ResultsSnapshot> snapshot = Optional.empty();
  private Optional<ResultsSnapshot> shown = Optional.empty();
  private Optional<Run> followed = Optional.empty();

  private Optional<ResultRow> plotted = Optional.empty();
  private RunChooser chooser;
  private Label summary;
  private Label lacking;
  private TreeViewer tree;
  private SashForm halves;
  private PlotCanvas plot;
  private Button stop;
  private Button rerun;
  private Button report;
  private Button trace;

  static void follow(Run run) {
    run.process.beforeEnd(() -> run.folder().ifPresent(EarlierRuns::keep));
    newest = Optional.of(run);
  }

  static void openReport(Path file) {
    Navigation.browse(file, "report");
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
            () -> fileOfRun(ReportedRun.HTML).ifPresent(ResultsView::openReport));
    chooser = new RunChooser(getViewSite());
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
          public String getToolTipText(Object row) {
            // A warning or an error is often longer than the view is wide.
            return ((ResultRow) row).outcome().isEmpty()
                ? ((ResultRow) row).name().replace("&", "&&")
                : null;
          }

          @Override
          public Color getForeground(Object row) {
            return switch (((ResultRow) row).mark()) {
              case BAD -> Colours.of(0xB3261E, 0xFF8A80);
              case OPEN -> Colours.of(0x7A5200, 0xFFD180);
              case GOOD, RUNNING -> null;
            };
          }
        });
    ColumnViewerToolTipSupport.enableFor(tree);
    tree.setInput(this);
    tree.addSelectionChangedListener(event -> showPlot());
    tree.addDoubleClickListener(
        event -> selected().ifPresent(row -> Navigation.reveal(row.location())));
    addPlot();
    halves.setWeights(34, 66);
    halves.setMaximizedControl(tree.getControl());
    tick();
  }

  private void addPlot() {
    Composite area = Widgets.area(halves, 1, 0);
    ((GridLayout) area.getLayout()).verticalSpacing = 0;
    lacking = Widgets.note(area);
    Label readout = Widgets.note(area);
    Widgets.say(readout, "");
    plot = new PlotCanvas(area, text -> Widgets.say(readout, text));
    plot.moveAbove(null);
    GridDataFactory.fillDefaults().grab(true, true).applyTo(plot);
  }

  private Optional<ResultRow> selected() {
    return Optional.ofNullable((ResultRow) tree.getStructuredSelection().getFirstElement());
  }

  private Optional<Path> fileOfRun(String name) {
    return shown.flatMap(ResultsSnapshot::folder).map(folder -> folder.resolve(name));
  }

  private void read() {
    snapshot = Optional.of(ResultsSnapshot.of(wanted, earlier));
  }

  private void tick() {
    if (summary.isDisposed()) {
      return;
    }
    Optional<Run> run = newest;
    if (!run.equals(followed)) {
      followed = run;
      chooser.show(Optional.empty());
    }
    boolean ended = run.filter(found -> found.process.isTerminated()).isPresent();
    wanted =
        new ResultsSnapshot.Request(
            run, run.map(found -> found.progress.version()).orElse(0L), ended, chooser.choice());
    Optional<ResultsSnapshot> now = snapshot;
    if (now.filter(seen -> seen.request().equals(wanted)).isEmpty()
        && reading.getState() == Job.NONE) {
      reading.schedule();
    }
    if (now != shown) {
      shown = now;
      chooser.offer(now.orElseThrow().entries());
      Widgets.say(summary, now.orElseThrow().summary());
      tree.refresh();
      unfold(now.orElseThrow().rows());
    }
    showPlot();
    stop.setEnabled(run.isPresent() && !ended);
    rerun.setEnabled(
        shown
            .filter(
                seen ->
                    seen.run().isPresent() && seen.request().ended() && !seen.failed().isEmpty())
            .isPresent());
    report.setEnabled(fileOfRun(ReportedRun.HTML).isPresent());
    trace.setEnabled(selected().flatMap(ResultRow::time).isPresent());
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

  /** Without a selection, the newest sweep shows. */
  private void showPlot() {
    Optional<ResultRow> row =
        selected()
            .or(
                () ->
                    shown.stream()
                        .flatMap(seen -> seen.rows().stream())
                        .filter(test -> test.series().isPresent())
                        .reduce((first, second) -> second));
    if (row.orElse(null) == plotted.orElse(null)) {
      plot.followTheme();
      return;
    }
    plotted = row;
    Optional<PlotCanvas.Content> content =
        row.flatMap(ResultRow::series)
            .filter(Series::isPlottable)
            .map(
                series ->
                    new PlotCanvas.Content(series, shown.orElseThrow().counterpartOf(row.get())));
    plot.show(content);
    boolean alone = content.flatMap(PlotCanvas.Content::other).isEmpty();
    Widgets.say(
        lacking,
        alone && shown.flatMap(ResultsSnapshot::compared).isPresent()
            ? "The other run has no such check to compare."
            : "");
    if (content.isPresent() != (halves.getMaximizedControl() == null)) {
      halves.setMaximizedControl(content.isPresent() ? null : tree.getControl());
    }
  }

  /** A result folder does not say when each check came in its trace, so that just opens. */
  private void showInTrace() {
    if (shown.flatMap(ResultsSnapshot::stored).isPresent()) {
      fileOfRun(ReportedRun.TRACE).ifPresent(Navigation::open);
      return;
    }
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
            seen.run()
                .ifPresent(
                    run ->
                        SequenceShortcut.launch(
                            run.configuration,
                            settings -> settings.forRerun(seen.failed()),
                            run.mode)));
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
      return shown.map(ResultsSnapshot::rows).orElse(List.of()).toArray();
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
