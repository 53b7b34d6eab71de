package org.canbench.canopen.lss;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.lss.LssMaster.Probe;

/**
 * Lists the identities of all devices that answer fastscan, which on some stacks includes those
 * that have an ID.
 *
 * <p>The usual way selects each device found, to keep it out of the next round. That fails where a
 * selected device answers every request. So this one selects nobody: it walks the tree of
 * identities part by part, and leaves a part only when nothing answers in the gaps between the
 * values found.
 */
public final class Fastscan {
  /** Told of the work done. */
  @FunctionalInterface
  public interface Progress {
    void at(int devicesFound, int step, int steps);
  }

  private static final int BITS = 32;
  private static final int LAST = Identity.PARTS - 1;
  private static final int MOST_FAILURES = 4;
  private static final int MOST_VALUES = 1000;

  /** After a restart, no device is at the last part, and hardly one has this serial number. */
  private static final Probe IMPOSSIBLE = new Probe(0xA5C35A3CL, 1, LAST, LAST);

  /** The values whose bits above the lowest {@code open} ones are those of {@code low}. */
  private record Span(long low, int open) {
    Span half(long bit) {
      return new Span(low | bit << open - 1, open - 1);
    }

    /** The largest spans within this one that hold none of the values. */
    List<Span> gapsBetween(NavigableSet<Long> values) {
      if (open < BITS && values.subSet(low, low + (1L << open)).isEmpty()) {
        return List.of(this);
      }
      return open == 0
          ? List.of()
          : Stream.of(half(0), half(1)).flatMap(half -> half.gapsBetween(values).stream()).toList();
    }
  }

  private final LssMaster lss;
  private final Collection<Identity> likely;
  private final Progress progress;
  private final List<Identity> found = new ArrayList<>();
  private int failures;

  private Fastscan(LssMaster lss, Collection<Identity> likely, Progress progress) {
    this.lss = lss;
    this.likely = likely;
    this.progress = progress;
  }

  /**
   * In the order of identities. No device may be selected when it starts, and none is when it ends.
   *
   * @param likely identities to try first, which saves time
   */
  public static List<Identity> of(LssMaster lss, Collection<Identity> likely, Progress progress)
      throws LssException {
    Fastscan scan = new Fastscan(lss, likely, progress);
    if (lss.insistOn(List.of(Probe.RESTART))) {
      scan.refuseChatter();
      scan.walk(List.of());
    }
    return List.copyOf(scan.found);
  }

  private void refuseChatter() throws LssException {
    while (lss.probe(List.of(IMPOSSIBLE))) {
      fail("some device answers every fastscan request. Restart it, or take it off the bus");
    }
  }

  /** Finds the devices whose identities begin with these parts. */
  private void walk(List<Long> path) throws LssException {
    if (path.size() == Identity.PARTS) {
      found.add(Identity.of(path.stream().mapToLong(Long::longValue).toArray()));
      return;
    }
    for (long value : valuesAfter(path)) {
      walk(Stream.concat(path.stream(), Stream.of(value)).toList());
    }
  }

  private NavigableSet<Long> valuesAfter(List<Long> path) throws LssException {
    int part = path.size();
    NavigableSet<Long> values = new TreeSet<>();
    enter(path);
    for (Identity guess : likely) {
      if (!values.contains(guess.part(part))
          && IntStream.range(0, part).allMatch(i -> guess.part(i) == path.get(i))
          && holds(guess.part(part), part)) {
        values.add(guess.part(part));
      }
    }
    Span all = new Span(0, BITS);
    while (values.isEmpty() || lss.insistOn(probes(all.gapsBetween(values), part))) {
      int known = values.size();
      explore(all.gapsBetween(values), part, values);
      if (values.size() == known) {
        lostTrack();
        enter(path);
      }
    }
    return values;
  }

  /** Leaves only the devices with these parts listening for the next part. */
  private void enter(List<Long> path) throws LssException {
    while (!tryToEnter(path)) {
      lostTrack();
    }
  }

  private boolean tryToEnter(List<Long> path) throws LssException {
    boolean answered = lss.probe(List.of(Probe.RESTART));
    for (int part = 0; answered && part < path.size(); part++) {
      answered = lss.probe(List.of(new Probe(path.get(part), 0, part, part + 1)));
    }
    return answered;
  }

  /** A wrong answer here costs only time: each value is confirmed, and the caller asks again. */
  private void explore(List<Span> spans, int part, NavigableSet<Long> values) throws LssException {
    if (spans.isEmpty() || !lss.probe(probes(spans, part))) {
      return;
    }
    if (spans.size() > 1) {
      explore(spans.subList(0, spans.size() / 2), part, values);
      explore(spans.subList(spans.size() / 2, spans.size()), part, values);
      return;
    }
    long value = lowestIn(spans.get(0), part);
    if (holds(value, part)) {
      values.add(value);
      failures = 0;
      if (values.size() > MOST_VALUES) {
        throw new LssException("the fastscan found more than " + MOST_VALUES + " devices");
      }
      explore(spans.get(0).gapsBetween(values), part, values);
    }
  }

  private long lowestIn(Span start, int part) throws LssException {
    Span span = start;
    while (span.open > 0) {
      span = span.half(lss.probe(probes(List.of(span.half(0)), part)) ? 0 : 1);
      progress.at(found.size(), (part + 1) * BITS - span.open, Identity.PARTS * BITS);
    }
    return span.low;
  }

  /** Asks twice, since one answer may be a late one to another request. */
  private boolean holds(long value, int part) throws LssException {
    List<Probe> exactly = probes(List.of(new Span(value, 0)), part);
    return lss.probe(exactly) && lss.probe(exactly);
  }

  private static List<Probe> probes(List<Span> spans, int part) {
    return spans.stream().map(span -> new Probe(span.low, span.open, part, part)).toList();
  }

  private void lostTrack() throws LssException {
    fail(
        "the fastscan lost track of a device. Its answers may come too late: give a longer"
            + " time-out or a gap");
  }

  /** One failure may be a lost answer. More suggest a slow device. */
  private void fail(String complaint) throws LssException {
    if (++failures > MOST_FAILURES) {
      throw new LssException(complaint);
    }
    if (failures > 1) {
      lss.slowDown();
    }
  }
}
