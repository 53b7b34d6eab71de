package org.canbench.transport;

import java.util.function.Consumer;

/** One participant's connection to a bus. Used only on the thread of its event loop. */
public interface Channel {
  /** Queues a frame. Frames of one channel leave in the order given. */
  void send(Frame frame);

  /** Whether every queued frame has left. */
  boolean isIdle();

  /** Adds a receiver for the frames of all other participants. */
  void listen(Consumer<Frame> receiver);
}
