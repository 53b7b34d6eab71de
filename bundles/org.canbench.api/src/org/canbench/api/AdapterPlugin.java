package org.canbench.api;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/**
 * A kind of CAN adapter. A jar in the folder "dropins" offers it as a Java service. The message of
 * an IOException reaches the user, and should say what to do.
 */
public interface AdapterPlugin {
  /** Canbench refuses a bus that needs an ability which the adapter does not name. */
  enum Ability {
    FD,
    LISTEN_ONLY,
    /** The adapter sets the bit rate. Without this, something else has set it. */
    BIT_RATE
  }

  /** What the user asked for. Only Canbench implements this, and it may gain methods. */
  interface Request {
    /** The part of the URI between the colon and the question mark. */
    String place();

    /** Those of {@link AdapterPlugin#options} that the URI has, with their values. */
    Map<String, String> options();

    /** In bit/s. An adapter that sets the bit rate always gets one. */
    OptionalInt bitRate();

    /** In bit/s; present on a CAN FD bus. */
    OptionalInt dataBitRate();

    /** If so, the adapter must neither send nor acknowledge. */
    boolean listenOnly();
  }

  /** Takes what a read has found. Only Canbench implements this, and it may gain methods. */
  interface Receiver {
    /** Canbench gives the frame the time of its arrival. */
    void frame(CanFrame frame);

    /** {@code stamp} is the adapter's time, counted from any start. It must not wrap around. */
    void frame(CanFrame frame, Duration stamp);

    /** So many frames were on the bus and are lost; 1 if the adapter does not count them. */
    void lost(long frames);

    void errorFrame();

    void busOff();
  }

  /**
   * An open bus. One thread offers frames while another reads. After an IOException from either,
   * Canbench closes the port.
   */
  interface Port extends Closeable {
    /** Must not wait. Returns false if there is no room now, and is then called again. */
    boolean offer(CanFrame frame) throws IOException;

    /**
     * Hands over the frames of other devices. It may wait for them, a tenth of a second at most.
     */
    void read(Receiver receiver) throws IOException;
  }

  /** The word before the colon of its URIs, in lower case and of two letters or more. */
  String scheme();

  /** Its name and the form of its URIs, for the list of adapters. */
  String title();

  default Set<Ability> abilities() {
    return Set.of();
  }

  /** The names of the options that its URIs may have, in lower case. */
  default Set<String> options() {
    return Set.of();
  }

  /** The places that could be opened now, each with a few words about it. Must send nothing. */
  default Map<String, String> find() throws IOException {
    return Map.of();
  }

  /** Must send nothing. It is called again after a break. */
  Port open(Request request) throws IOException;
}
