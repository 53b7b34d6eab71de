package org.canbench.ui.trace;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.filter.Filter;
import org.canbench.trace.store.Selection;
import org.canbench.ui.Widgets;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.layout.RowData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.IActionBars;
import org.eclipse.ui.actions.ActionFactory;

/**
 * The one presentation of traces, live or from a file. It looks at its content ten times a second.
 */
final class TracePane {
  private static final int REFRESH_MILLIS = 100;
  private static final int BATCH = 100_000;

  final Composite control;

  private final Supplier<TraceContent> source;
  private final Job filtering =
      Job.createSystem("Filtering", (ICoreRunnable) this::extendSelection);
  private final Composite tools;
  private final Text filter;
  private final Text find;
  private final Combo order;
  private final Combo times;
  private final Label status;
  private final SashForm lanes;
  private final TraceTable table;
  private final SignalPlot plot;
  private final SidePanel side;
  private Optional<Button> follow = Optional.empty();
  private Optional<Button> pause = Optional.empty();
  private TraceContent content;
  private volatile Selection selection;
  private volatile String message = "";
  private volatile boolean faultyFilter;
  private OptionalLong goal = OptionalLong.empty();
  private Optional<Job> finding = Optional.empty();
  private String applied = "";
  private long shownUpTo = -1;

  TracePane(Composite parent, Supplier<TraceContent> source, boolean live) {
    this.source = source;
    content = source.get();
    selection = new Selection(content.store, Filter.parse(""));
    control = Widgets.area(parent, 1, 2);
    tools = Widgets.row(control);
    filter = entry("Filter, such as: node=5 sdo", 230, this::applyFilter);
    filter.setToolTipText(
        "node, service, id, object, time, frame, bus, dir, type, length, latency, or a signal;\n"
            + "with = != < > and ranges a..b; joined by and, or, not. Press Enter.");
    order = choice(List.of("All frames", "Latest per ID"));
    times = choice(Stream.of(TimeMode.values()).map(TimeMode::toString).toList());
    times.select(TimeMode.RELATIVE.ordinal());
    find = entry("Find", 100, this::findNext);
    entry("Go to time", 100, this::goToTime);
    if (live) {
      follow = Optional.of(Widgets.button(tools, SWT.CHECK, "Follow", () -> shownUpTo = -1));
      follow.get().setSelection(true);
      pause = Optional.of(Widgets.button(tools, SWT.CHECK, "Pause", () -> {}));
    }
    SashForm columns = new SashForm(control, SWT.HORIZONTAL);
    GridDataFactory.fillDefaults().grab(true, true).hint(100, 50).applyTo(columns);
    lanes = new SashForm(columns, SWT.VERTICAL);
    table = new TraceTable(lanes, new TraceRows(content, selection, false, 0));
    plot = new SignalPlot(lanes, this::goTo);
    lanes.setMaximizedControl(table.table);
    side =
        new SidePanel(
            columns,
            live,
            found -> {
              message = found.text();
              goTo(found.mark().number() - 1);
            });
    columns.setWeights(74, 26);
    status = new Label(control, SWT.NONE);
    GridDataFactory.fillDefaults().grab(true, false).hint(100, SWT.DEFAULT).applyTo(status);
    addButton(
        "Export…", () -> TraceExport.ask(control.getShell(), table.rows(), text -> message = text));
    FrameMenu offers = new FrameMenu(side.signals, plot.cursors, this::typeFilter, this::setZero);
    table.extendMenu(
        menu -> table.selected().ifPresent(frame -> offers.fill(menu, frame, content)));
    table.onSelection(this::selected);
    table.table.addListener(SWT.MouseDoubleClick, event -> side.showSource());
    control.addDisposeListener(event -> cancelJobs());
    tick();
  }

  private Text entry(String hint, int width, Consumer<String> onEnter) {
    Text text = new Text(tools, SWT.BORDER);
    text.setMessage(hint);
    text.setLayoutData(new RowData(width, SWT.DEFAULT));
    text.addListener(
        SWT.DefaultSelection,
        event -> {
          message = "";
          try {
            onEnter.accept(text.getText());
          } catch (IllegalArgumentException e) {
            message = e.getMessage();
          }
          refresh();
        });
    return text;
  }

  private Combo choice(List<String> items) {
    Combo combo = new Combo(tools, SWT.READ_ONLY);
    combo.setItems(items.toArray(String[]::new));
    combo.select(0);
    combo.addListener(SWT.Selection, event -> showChoices());
    return combo;
  }

  private void showChoices() {
    table.show(TimeMode.values()[times.getSelectionIndex()]);
    if (applied.toLowerCase(Locale.ROOT).contains("time")) {
      applyFilter(applied);
    }
    shownUpTo = -1;
    refresh();
  }

  private void typeFilter(String text) {
    filter.setText(text);
    filter.notifyListeners(SWT.DefaultSelection, null);
  }

  private void setZero(long nanos) {
    content.setZero(nanos);
    times.select(TimeMode.RELATIVE.ordinal());
    showChoices();
  }

  void addButton(String text, Runnable action) {
    Widgets.button(tools, text, action);
  }

  /** Copy, Select All and Find act on the table while it has the focus. */
  void contribute(IActionBars bars) {
    BiConsumer<ActionFactory, Runnable> handle =
        (factory, action) ->
            bars.setGlobalActionHandler(
                factory.getId(),
                new Action() {
                  @Override
                  public void run() {
                    action.run();
                  }
                });
    Supplier<Optional<Text>> typing =
        () ->
            Optional.ofNullable(control.getDisplay().getFocusControl())
                .filter(Text.class::isInstance)
                .map(Text.class::cast);
    handle.accept(ActionFactory.COPY, () -> typing.get().ifPresentOrElse(Text::copy, table::copy));
    handle.accept(
        ActionFactory.SELECT_ALL,
        () -> typing.get().ifPresentOrElse(Text::selectAll, table::selectAll));
    handle.accept(ActionFactory.FIND, find::setFocus);
    bars.updateActionBars();
  }

  NatTable table() {
    return table.table;
  }

  private void cancelJobs() {
    filtering.cancel();
    finding.ifPresent(Job::cancel);
  }

  private void applyFilter(String text) {
    select(table.times().filterOf(text, content));
    applied = text;
    table.selected().ifPresent(frame -> goal = OptionalLong.of(frame.number - 1));
  }

  private void select(Filter chosen) {
    faultyFilter = false;
    selection = new Selection(content.store, chosen);
    shownUpTo = -1;
  }

  private void extendSelection(IProgressMonitor monitor) {
    try {
      boolean more = true;
      while (more && !monitor.isCanceled()) {
        more = selection.extend(BATCH);
      }
    } catch (IllegalArgumentException e) {
      faultyFilter = true;
      message = e.getMessage();
    }
  }

  private void findNext(String text) {
    Filter wanted = table.times().filterOf(text, content);
    Selection among = selection;
    long after = table.selected().map(frame -> frame.number - 1).orElse(content.store.first() - 1);
    Display display = control.getDisplay();
    finding.ifPresent(Job::cancel);
    finding =
        Optional.of(
            Job.create(
                "Finding " + text,
                monitor -> {
                  try {
                    among
                        .find(wanted, after, monitor::isCanceled)
                        .ifPresentOrElse(
                            position -> display.asyncExec(() -> goTo(position)),
                            () ->
                                message =
                                    monitor.isCanceled() ? message : "Nothing found for " + text);
                  } catch (IllegalArgumentException e) {
                    message = e.getMessage();
                  }
                }));
    finding.get().schedule();
  }

  private void goToTime(String text) {
    goTo(
        content.store.positionAt(
            table
                .times()
                .parse(text, content)
                .orElseThrow(
                    () -> new IllegalArgumentException("Write a time such as 12.5 or 14:03:27"))));
  }

  /** Selects that frame, or the next one that the filter passes, as soon as it has a row. */
  void goTo(long position) {
    goal = OptionalLong.of(position);
    shownUpTo = -1;
    follow.filter(button -> !button.isDisposed()).ifPresent(button -> button.setSelection(false));
  }

  private void selected() {
    Optional<DecodedFrame> frame = table.selected();
    side.show(content, frame);
    frame.ifPresent(
        found -> {
          plot.placeCursor(found.nanos);
          follow.ifPresent(button -> button.setSelection(false));
        });
  }

  private void tick() {
    if (!control.isDisposed()) {
      refresh();
      control.getDisplay().timerExec(REFRESH_MILLIS, this::tick);
    }
  }

  private void refresh() {
    if (content != source.get()) {
      content = source.get();
      select(table.times().filterOf(applied, content));
      pause.ifPresent(button -> button.setSelection(false));
      side.show(content, Optional.empty());
    }
    if (!selection.isComplete() && !faultyFilter && filtering.getState() == Job.NONE) {
      filtering.schedule();
    }
    boolean paused = pause.filter(Button::getSelection).isPresent();
    if (shownUpTo != selection.scanned()
        && (!paused || shownUpTo < 0 || table.rows().selection != selection || goal.isPresent())) {
      showRows(paused);
    }
    List<String> plotted = side.signals.chosen();
    if (plotted.isEmpty() != (lanes.getMaximizedControl() != null)) {
      lanes.setMaximizedControl(plotted.isEmpty() ? table.table : null);
      table.selected().ifPresent(frame -> goTo(frame.number - 1));
    }
    plot.countFrom(content.zero());
    plot.update(content.store, plotted, paused);
    side.update(content);
    String text = statusText().replace("&", "&&");
    if (!status.getText().equals(text)) {
      status.setText(text);
      status.setToolTipText(text);
    }
  }

  private void showRows(boolean paused) {
    // While paused, a new filter still runs to its end.
    shownUpTo =
        paused && !selection.isComplete() && selection.scanned() < table.rows().selection.scanned()
            ? -1
            : selection.scanned();

    table.show(new TraceRows(content, selection, order.getSelectionIndex() == 1, table.mostRows()));
    if (goal.isPresent() && (goal.getAsLong() < selection.scanned() || selection.isComplete())) {
      message =
          selection.contains(goal.getAsLong()) || goal.getAsLong() >= content.store.end()
              ? message
              : "The filter hides frame " + (goal.getAsLong() + 1);
      table.select(table.rows().rowOf(goal.getAsLong()));
      goal = OptionalLong.empty();
    } else if (follow.filter(Button::getSelection).isPresent() && !table.rows().isLatestOnly()) {
      table.reveal(table.rows().count() - 1);
    }
  }

  private String statusText() {
    long frames = content.store.end();
    long passed = selection.endRow() - selection.firstRow();
    String doubt =
        frames - selection.scanned() > BATCH && !faultyFilter && !filter.getText().isBlank()
            ? "filtering…"
            : selection.doubt().orElse("");
    String counts =
        filter.getText().isBlank()
            ? String.format(Locale.ROOT, "%,d frames", frames)
            : String.format(Locale.ROOT, "%,d of %,d frames", passed, frames);
    String dropped =
        content.store.first() == 0
            ? ""
            : String.format(Locale.ROOT, "the first %,d were dropped", content.store.first());
    String hidden =
        table.rows().count() < table.mostRows()
            ? ""
            : String.format(Locale.ROOT, "only the first %,d are shown", table.mostRows());
    return Stream.of(
            message, doubt, plot.cursors.span(), counts, hidden, content.condition(), dropped)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" · "));
  }
}
