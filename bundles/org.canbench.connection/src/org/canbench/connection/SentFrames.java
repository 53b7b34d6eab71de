package org.canbench.connection;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.coding.FrameLayout;
import org.canbench.transport.Frame;

/** The described frames that we have sent to one node. */
public final class SentFrames {
  /** The last frame of a kind, and when each kind first followed it. */
  private record Sending(Frame frame, Duration time, Map<FrameLayout, Duration> followers) {}

  private final Map<FrameLayout, Sending> last = new HashMap<>();

  /** {@code layouts} are all that the frame fits. */
  void add(Frame frame, List<FrameLayout> layouts, Duration time) {
    for (Sending earlier : last.values()) {
      layouts.forEach(layout -> earlier.followers().putIfAbsent(layout, time));
    }
    layouts.forEach(layout -> last.put(layout, new Sending(frame, time, new HashMap<>())));
  }

  public Optional<Frame> last(FrameLayout layout) {
    return Optional.ofNullable(last.get(layout)).map(Sending::frame);
  }

  public boolean hasSince(FrameLayout layout, Duration start) {
    return last.containsKey(layout) && last.get(layout).time().compareTo(start) >= 0;
  }

  /** From the last {@code first} to the next {@code second}, or to now if none has followed. */
  public Optional<Duration> between(FrameLayout first, FrameLayout second, Duration now) {
    return Optional.ofNullable(last.get(first))
        .map(sending -> sending.followers().getOrDefault(second, now).minus(sending.time()));
  }
}
