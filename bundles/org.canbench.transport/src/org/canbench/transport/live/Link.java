package org.canbench.transport.live;

import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** An open adapter. One thread writes while another reads; it is closed once both have stopped. */
public interface Link extends AutoCloseable {
  /** Takes what a read has found. */
  interface Sink {
    /** {@code stamp} is the adapter's time, counted from any start. */
    void frame(Frame frame, Optional<Duration> stamp);

    /** A frame of ours that a device has acknowledged. */
    void echo(Frame frame, Optional<Duration> stamp);

    void incident(Incident incident, Optional<Duration> stamp);

    default void incident(Incident incident) {
      incident(incident, Optional.empty());
    }
  }

  /** Never waits. Returns false if the adapter has no room now. */
  boolean offer(Frame frame) throws BusException;

  /** Waits a tenth of a second at most. */
  void read(Sink sink) throws BusException;

  /**
   * Whether each frame that leaves comes back as an echo. If not, one that is taken counts as sent.
   */
  default boolean echoes() {
    return false;
  }

  default boolean carriesRemoteFrames() {
    return true;
  }

  /** If not, it is never offered one. */
  default boolean carriesFdFrames() {
    return false;
  }

  /** How to get the controller back from bus-off, if opening it again is not enough. */
  default String busOffRemedy() {
    return "";
  }

  /** Gives frames that were accepted a moment to leave. */
  @Override
  void close();

  /** Whether it has been given a frame that the adapter has not accepted yet. */
  default boolean holdsFrame() {
    return false;
  }
}
