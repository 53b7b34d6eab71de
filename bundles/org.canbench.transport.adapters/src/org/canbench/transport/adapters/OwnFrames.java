package org.canbench.transport.adapters;

import java.util.ArrayDeque;
import java.util.Deque;
import org.canbench.transport.Frame;

/**
 * The frames that a driver has taken and not yet reported as sent. They tell our echoes from the
 * frames of another program on the channel, which drivers hand over in the same way.
 */
final class OwnFrames {
  private final Deque<Frame> waiting = new ArrayDeque<>();
  private boolean echoesMayBeLost;

  /** Before the write, since the echo can come before the write returns. */
  synchronized void add(Frame frame) {
    waiting.add(frame.withoutErrorState());
  }

  synchronized void takeBackNewest() {
    waiting.pollLast();
  }

  synchronized boolean isEmpty() {
    return waiting.isEmpty();
  }

  synchronized void noteLoss() {
    echoesMayBeLost = !waiting.isEmpty();
  }

  /**
   * Whether this is the echo of a waiting frame, which then waits no longer.
   *
   * @param marked whether the driver says that the frame was sent through this channel
   */
  synchronized boolean claim(Frame seen, boolean marked) {
    Frame frame = seen.withoutErrorState();
    if (!(marked || echoesMayBeLost ? waiting.contains(frame) : frame.equals(waiting.peek()))) {
      return false;
    }
    while (echoesMayBeLost && !waiting.element().equals(frame)) {
      waiting.remove();
    }
    waiting.remove(frame);
    echoesMayBeLost &= !waiting.isEmpty();
    return true;
  }
}
