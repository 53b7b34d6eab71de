package org.canbench.canopen;

import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;

/** A SYNC message, which may carry a counter. */
public record Sync(OptionalInt counter) {
  public static final CobId DEFAULT_ID = new CobId(0x80);

  public static Optional<Sync> in(Frame frame, CobId id) {
    return id.isCarriedBy(frame)
        ? Optional.of(
            new Sync(frame.length() == 0 ? OptionalInt.empty() : OptionalInt.of(frame.at(0))))
        : Optional.empty();
  }

  /** Makes one each period. */
  public static Timer produce(
      Scheduler scheduler, Duration period, int overflow, Consumer<Sync> out) {
    Iterator<Sync> syncs = sequence(overflow);
    return scheduler.every(period, () -> out.accept(syncs.next()));
  }

  /** It has no end. With an overflow value above 1, they count from 1 to that. */
  public static Iterator<Sync> sequence(int overflow) {
    return IntStream.iterate(1, last -> last >= overflow ? 1 : last + 1)
        .mapToObj(count -> new Sync(overflow > 1 ? OptionalInt.of(count) : OptionalInt.empty()))
        .iterator();
  }

  public Frame toFrame(CobId id) {
    return counter.isPresent() ? id.frame((byte) counter.getAsInt()) : id.frame();
  }
}
