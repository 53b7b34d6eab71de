package org.canbench.transport;

import java.util.Optional;
import java.util.function.Consumer;

/** One participant's connection to a bus. Used only on the thread of its event loop. */
public interface Channel extends Transmitter, AutoCloseable {

  /** Whether every queued frame has left. */
  boolean isIdle();

  /** Adds a receiver for the frames of all other participants. */
  void listen(Consumer<Frame> receiver);

  default boolean carriesRemoteFrames() {
    return true;
  }

  /** Why the connection is broken, if it is. Frames given to a broken channel are dropped. */
  default Optional<String> fault() {
    return Optional.empty();
  }

  /** Tries once to mend a broken connection. Frames queued before the break are never sent. */
  default void reconnect() {}

  @Override
  default void close() {}
}
