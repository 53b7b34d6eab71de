package org.canbench.installation.live;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The watched values, with their newest samples and their past. Any thread may use it. */
public final class Watches {
  private final Map<Watch, Sample> newest = new ConcurrentHashMap<>();
  private final Map<Watch, History> histories = new ConcurrentHashMap<>();
  private volatile List<Watch> list = List.of();
  private volatile Optional<Watcher> watcher = Optional.empty();
  private volatile Optional<Recording> recording = Optional.empty();
  private volatile Duration now = Duration.ZERO;

  /** Sends nothing by itself. If the watches are running, new ones join them. */
  public void set(List<Watch> watches) {
    List<Watch> distinct = watches.stream().distinct().toList();
    if (!distinct.equals(list)) {
      list = distinct;
      newest.keySet().retainAll(Set.copyOf(distinct));
      histories.keySet().retainAll(Set.copyOf(distinct));
    }
  }

  public List<Watch> list() {
    return list;
  }

  /** Ends the present watching. The result must be run on a connection. */
  public synchronized Watcher begin() {
    stop();
    watcher = Optional.of(new Watcher(this));
    return watcher.get();
  }

  public void stop() {
    watcher.ifPresent(Watcher::stop);
  }

  public boolean isRunning() {
    return watcher.filter(Watcher::isRunning).isPresent();
  }

  /** Why the watching has ended, unless the user stopped it. */
  public Optional<String> failure() {
    return watcher.flatMap(Watcher::failure);
  }

  /** Empty while the watches are not running, since an old value must not look fresh. */
  public Optional<Sample> newest(Watch watch) {
    return Optional.ofNullable(newest.get(watch)).filter(any -> isRunning());
  }

  public History history(Watch watch) {
    return histories.computeIfAbsent(watch, key -> new History());
  }

  /** For another connection, whose clock starts at zero. */
  public void forgetPast() {
    histories.clear();
    now = Duration.ZERO;
  }

  /** The connection's time, as far as the watches have followed it. */
  public Duration now() {
    return now;
  }

  /** Samples go into this recording from now on. The caller closes it. */
  public void recordInto(Optional<Recording> file) {
    recording = file;
  }

  void advanceTo(Duration time) {
    now = time;
  }

  void add(Watch watch, Sample sample) {
    Sample before = newest.put(watch, sample);
    history(watch).add(sample.time(), sample.number());
    if (sample.value().isPresent() || before == null || !before.text().equals(sample.text())) {
      recording.ifPresent(file -> file.add(watch, sample));
    }
  }

  /** Leaves a gap in the chart and in the recording. */
  void interrupt(Duration time, String reason) {
    List.copyOf(newest.keySet()).forEach(watch -> add(watch, Sample.missing(time, reason)));
    newest.clear();
  }
}
