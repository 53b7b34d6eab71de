package org.canbench.ui.bench.live;

import java.util.List;
import java.util.Optional;
import org.canbench.installation.live.Recording;
import org.canbench.installation.live.TextList;
import org.canbench.installation.live.Watch;
import org.canbench.installation.live.Watches;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.widgets.Display;

/** The workbench's one watch list, which the Watch view and the Live Device view share. */
final class WatchList {
  private static WatchList instance;

  /** One line of the list. One that cannot be understood has an objection instead of an entry. */
  record Row(TextList.Line line, Optional<Watch.Entry> entry, String objection) {}

  private final KeptList kept = new KeptList("watch");
  private final Watches watches = new Watches();
  private TextList parsed;
  private List<Row> rows = List.of();
  private Optional<LiveBench> lastUsed = Optional.empty();
  private Optional<Recording> recording = Optional.empty();

  private WatchList() {}

  /** Only for the UI thread. */
  static WatchList get() {
    if (instance == null) {
      instance = new WatchList();
      instance.rows();
      Display.getCurrent().disposeExec(() -> instance.recording.ifPresent(Recording::close));
    }
    return instance;
  }

  KeptList kept() {
    return kept;
  }

  Watches watches() {
    return watches;
  }

  /** The same object as long as the list has not changed. */
  List<Row> rows() {
    if (parsed != kept.list()) {
      parsed = kept.list();
      rows = parsed.entries().stream().map(this::rowOf).toList();
      watches.set(
          rows.stream().flatMap(row -> row.entry().stream()).map(Watch.Entry::watch).toList());
    }
    return rows;
  }

  private Row rowOf(TextList.Line line) {
    try {
      return new Row(line, Optional.of(Watch.Entry.parse(line.text())), "");
    } catch (IllegalArgumentException e) {
      return new Row(line, Optional.empty(), kept.placeOf(line) + e.getMessage());
    }
  }

  void add(List<Watch> added) {
    kept.refresh();
    rows();
    kept.change(
        list -> {
          TextList longer = list;
          for (Watch watch : added) {
            longer = watches.list().contains(watch) ? longer : longer.with(watch.toString());
          }
          return longer;
        });
    rows();
  }

  void remove(List<Watch> gone) {
    List<TextList.Line> lines =
        rows().stream()
            .filter(row -> row.entry().filter(entry -> gone.contains(entry.watch())).isPresent())
            .map(Row::line)
            .toList();
    kept.change(list -> list.without(lines));
    rows();
  }

  void start(LiveBench live) {
    if (!lastUsed.equals(Optional.of(live))) {
      // Times begin anew, so they must not go into the same chart or file.
      lastUsed = Optional.of(live);
      watches.forgetPast();
      endRecording();
    }
    if (!watches.isRunning()) {
      live.connection().watch(watches);
    }
  }

  Optional<Recording> recording() {
    return recording;
  }

  void record(Recording file) {
    recording = Optional.of(file);
    watches.recordInto(recording);
  }

  void endRecording() {
    watches.recordInto(Optional.empty());
    recording.ifPresent(
        file ->
            Job.createSystem(
                    "Ending the recording",
                    (ICoreRunnable)
                        monitor -> {
                          file.close();
                          Shared.refresh(file.file().getParent());
                          file.failure()
                              .ifPresent(
                                  cause ->
                                      BusJob.complain(
                                          "Record",
                                          "The recording into "
                                              + file.file()
                                              + " has ended early: "
                                              + cause));
                        })
                .schedule());
    recording = Optional.empty();
  }
}
