package org.canbench.transport;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One participant's connection to a bus. Used only on the thread of its event loop. */
public interface Channel extends Transmitter, AutoCloseable {

  /** Whether every queued frame has left. */
  boolean isIdle();

  /**
   * Returns once the frame has left. False if the bus broke, the caller gave up, or two seconds
   * passed first, which means that the bus is overloaded.
   *
   * @param whenSent runs at the moment at which it leaves
   */
  default boolean sendAndWait(
      Frame frame, Runnable whenSent, EventLoop loop, BooleanSupplier givenUp) {
    AtomicBoolean sent = new AtomicBoolean();
    send(
        frame,
        () -> {
          sent.set(true);
          whenSent.run();
        });
    loop.runUntil(
        () -> sent.get() || fault().isPresent() || givenUp.getAsBoolean(), Duration.ofSeconds(2));
    return sent.get();
  }

  /** Adds a receiver for the frames of all other participants. */
  void listen(Consumer<Frame> receiver);

  default boolean carriesRemoteFrames() {
    return true;
  }

  default boolean carriesFdFrames() {
    return true;
  }

  /** Why the connection is broken, if it is. Frames given to a broken channel are dropped. */
  default Optional<String> fault() {
    return Optional.empty();
  }

  /** What the adapter's state suggests about the bus, if it has told enough. */
  default Optional<Diagnosis> diagnosis() {
    return Optional.empty();
  }

  /** Tries once to mend a broken connection. Frames queued before the break are never sent. */
  default void reconnect() {}

  @Override
  default void close() {}
}
