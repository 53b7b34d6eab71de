package org.canbench.runner.tests;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;

/** A channel on which some incoming frames never arrive. */
final class LossyChannel implements Channel {
  private final Channel inner;
  private final List<Consumer<Frame>> receivers = new ArrayList<>();

  LossyChannel(Channel inner, Predicate<Frame> lost) {
    this.inner = inner;
    inner.listen(
        frame -> {
          if (!lost.test(frame)) {
            receivers.forEach(receiver -> receiver.accept(frame));
          }
        });
  }

  @Override
  public void send(Frame frame, Runnable whenSent) {
    inner.send(frame, whenSent);
  }

  @Override
  public boolean isIdle() {
    return inner.isIdle();
  }

  @Override
  public void listen(Consumer<Frame> receiver) {
    receivers.add(receiver);
  }
}
