package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.connection.FrameHistory;
import org.canbench.connection.IncomingPdo;
import org.canbench.connection.NodeLink;
import org.canbench.device.DeviceValues;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/**
 * Lets an expression be computed as frames arrive, without waiting. A first try shows which TPDOs
 * and described frames it reads. What else it reads, such as a scale, is kept from that try.
 */
final class FrameTap {
  private static final String ADVICE =
      "map it to a TPDO that follows the SYNC or has an event timer, or poll it with 'every 10 ms'";

  /** One kind of frame that the expression reads. */
  private static final class Feed {
    private final NodeLink link;
    private final int id;
    private final Predicate<Frame> matches;
    private final FrameHistory history;
    private byte[] data;

    Feed(NodeLink link, int id, Predicate<Frame> matches, FrameHistory history, byte[] data) {
      this.link = link;
      this.id = id;
      this.matches = matches;
      this.history = history;
      this.data = data;
    }
  }

  private record Own<T>(NodeLink link, T part) {}

  private record Kept(DictionaryEntry entry, byte[] bytes) {}

  private final Map<FrameHistory, Feed> feeds = new LinkedHashMap<>();
  private final Map<Own<Address>, IncomingPdo> mapped = new HashMap<>();
  private final Map<Own<Address>, Kept> kept = new LinkedHashMap<>();
  private final Map<Own<Signal>, Value> fixed = new HashMap<>();
  private final List<Timer> subscriptions = new ArrayList<>();
  private boolean listening;
  private boolean readingFixed;

  DeviceValues.Source sourceOf(DeviceAccess device, NodeLink link) {
    return new DeviceValues.Source() {
      @Override
      public byte[] object(DictionaryEntry entry) {
        if (readingFixed) {
          return device.object(entry);
        }
        Own<Address> key = new Own<>(link, entry.address());
        if (!listening && !mapped.containsKey(key) && !kept.containsKey(key)) {
          findObject(device, key, entry);
        }
        IncomingPdo tpdo = mapped.get(key);
        return tpdo == null
            ? known(kept.get(key)).bytes
            : tpdo.objectIn(feeds.get(tpdo.history()).data, entry);
      }

      @Override
      public byte[] frame(FrameLayout layout) {
        FrameHistory history = link.history(layout);
        if (!listening) {
          feeds.put(
              history,
              new Feed(
                  link,
                  layout.frame(new byte[0], device.node().words()).id(),
                  frame -> device.node().layoutsOf(frame).contains(layout),
                  history,
                  device.frame(layout)));
        }
        return known(feeds.get(history)).data;
      }

      @Override
      public Value signal(Signal signal, Supplier<Value> reading) {
        if (!signal.isFixed() || readingFixed) {
          return device.signal(signal, reading);
        }
        Own<Signal> key = new Own<>(link, signal);
        if (!listening) {
          readingFixed = true;
          fixed.put(key, device.signal(signal, reading));
          readingFixed = false;
        }
        return known(fixed.get(key));
      }
    };
  }

  /** The first try may have left an operand of {@code and} or {@code or} unread. */
  private static <T> T known(T found) {
    if (found == null) {
      throw new NotKnownException();
    }
    return found;
  }

  private void findObject(DeviceAccess device, Own<Address> key, DictionaryEntry entry) {
    PdoAccess pdos = device.pdos();
    pdos.data()
        .tpdoOf(entry)
        .filter(IncomingPdo::isCyclic)
        .ifPresentOrElse(
            tpdo -> {
              mapped.put(key, tpdo);
              feeds.put(
                  tpdo.history(),
                  new Feed(
                      key.link,
                      tpdo.settings().cobId().canId(),
                      tpdo::isWholeIn,
                      tpdo.history(),
                      pdos.frameOf(tpdo).orElseThrow()));
            },
            () -> kept.put(key, new Kept(entry, device.read(key.part, SdoSettings.Mode.NORMAL))));
  }

  /** Of frames that follow one SYNC, the one with the highest identifier comes last. */
  private Feed pacemaker() {
    return feeds.values().stream()
        .min(
            Comparator.<Feed, Duration>comparing(feed -> feed.history.life())
                .thenComparing(feed -> -feed.id))
        .orElseThrow();
  }

  /** Ends the first try. From now on, each frame of the quickest kind brings a sample. */
  void listen(String subject, Runnable sample) {
    if (feeds.isEmpty()) {
      throw new ValueException("no frame brings " + subject + " by itself; " + ADVICE);
    }
    listening = true;
    Feed pacemaker = pacemaker();
    for (Feed feed : feeds.values()) {
      subscriptions.add(
          feed.link
              .bus()
              .listen(
                  frame -> {
                    if (feed.matches.test(frame)) {
                      feed.data = frame.data();
                      if (feed == pacemaker) {
                        sample.run();
                      }
                    }
                  }));
    }
  }

  /** The longest time without a sample that is no gap. */
  Duration life() {
    return pacemaker().history.life();
  }

  /** After a restart or a new mapping, a TPDO's bytes may mean something else. */
  boolean isInDoubt(Duration now) {
    return mapped.keySet().stream().anyMatch(key -> !key.link.processData().isKnown())
        || feeds.values().stream()
            .anyMatch(
                feed ->
                    now.minus(feed.history.arrival().orElseThrow()).compareTo(feed.history.life())
                        >= 0);
  }

  void stop() {
    subscriptions.forEach(Timer::cancel);
  }

  /** If an object that was read only once has changed, the samples are wrong. */
  void requireUnchanged(Execution execution) {
    kept.forEach(
        (key, before) -> {
          byte[] now =
              execution
                  .access(key.link.node().orElseThrow().name())
                  .read(key.part, SdoSettings.Mode.NORMAL);
          if (!Arrays.equals(before.bytes, now)) {
            throw new ValueException(
                ObjectCodec.describe(before.entry)
                    + " has changed during the recording; "
                    + ADVICE);
          }
        });
  }
}
