package org.canbench.ui.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.canbench.trace.decode.Meaning;
import org.canbench.trace.decode.Service;
import org.canbench.trace.store.FrameStore;
import org.canbench.ui.Widgets;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.swt.widgets.Text;

/** The signals that a trace has, to tick for the plot. */
final class SignalList {
  private static final int MOST_SHOWN = 300;
  private static final int MOST_MEANINGS = 20_000;

  final Composite control;

  private record Names(FrameStore store, int meanings, List<String> all) {}

  private final Text search;
  private final Table table;
  private final List<String> chosen = new ArrayList<>();
  private final Job listing =
      Job.createSystem("Listing signals", (ICoreRunnable) monitor -> list());
  private volatile FrameStore store;
  private volatile Names names = new Names(null, 0, List.of());
  private List<String> shown = List.of();

  SignalList(Composite parent) {
    control = Widgets.area(parent, 1, 2);
    search = new Text(control, SWT.SEARCH | SWT.ICON_CANCEL);
    search.setMessage("Search, then tick what to plot");
    GridDataFactory.fillDefaults().grab(true, false).applyTo(search);
    table = new Table(control, SWT.CHECK | SWT.BORDER);
    GridDataFactory.fillDefaults().grab(true, true).hint(100, 40).applyTo(table);
    table.addListener(
        SWT.Selection,
        event -> {
          if (event.detail == SWT.CHECK && event.item instanceof TableItem item) {
            toggle(item.getText());
          }
        });
  }

  List<String> chosen() {
    return List.copyOf(chosen);
  }

  /** Plots the signal, or takes it out of the plot. */
  void toggle(String name) {
    if (!chosen.remove(name)) {
      chosen.add(name);
    }
    Stream.of(table.getItems()).forEach(item -> item.setChecked(chosen.contains(item.getText())));
  }

  /** Process values come first, then raw bytes, and last what only SDO has carried. */
  private void list() {
    FrameStore frames = store;
    List<Meaning> meanings = frames.meanings();
    names =
        new Names(
            frames,
            meanings.size(),
            meanings.stream()
                .limit(MOST_MEANINGS)
                .flatMap(
                    meaning ->
                        meaning.readings().stream()
                            .map(
                                reading ->
                                    Map.entry(
                                        meaning.service() == Service.SDO
                                            ? 2
                                            : reading.name().matches("id\\p{XDigit}+\\..*") ? 1 : 0,
                                        reading.name())))
                .sorted(
                    Map.Entry.<Integer, String>comparingByKey()
                        .thenComparing(Map.Entry::getValue, String.CASE_INSENSITIVE_ORDER))
                .map(Map.Entry::getValue)
                .distinct()
                .toList());
  }

  void update(FrameStore frames) {
    store = frames;
    if (!control.isVisible()) {
      return;
    }
    if ((names.store != frames || names.meanings != frames.meanings().size())
        && listing.getState() == Job.NONE) {
      listing.schedule();
    }
    String part = search.getText().strip().toLowerCase(Locale.ROOT);
    List<String> now =
        Stream.concat(
                names.all.stream()
                    .filter(name -> name.toLowerCase(Locale.ROOT).contains(part))
                    .limit(MOST_SHOWN),
                chosen.stream())
            .distinct()
            .toList();
    if (!now.equals(shown)) {
      shown = now;
      table.removeAll();
      for (String name : now) {
        TableItem item = new TableItem(table, SWT.NONE);
        item.setText(name);
        item.setChecked(chosen.contains(name));
      }
    }
  }
}
