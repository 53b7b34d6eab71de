package org.canbench.transport;

/** The sending half of a channel. */
@FunctionalInterface
public interface Transmitter {
  /**
   * Queues a frame. Frames leave in the order given.
   *
   * @param whenSent runs once it has left; no frame received before that can be its answer
   */
  void send(Frame frame, Runnable whenSent);

  default void send(Frame frame) {
    send(frame, () -> {});
  }
}
