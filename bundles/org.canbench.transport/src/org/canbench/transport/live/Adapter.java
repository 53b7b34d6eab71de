package org.canbench.transport.live;

import java.util.List;
import java.util.Set;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;

/**
 * One kind of way onto a bus. Found through OSGi services in the workbench, and ServiceLoader
 * elsewhere.
 */
public interface Adapter {
  /** A bus that could be opened, with a few words about it. */
  record Found(String uri, String description) {}

  /** What a driver can do at best. A device that falls short of it refuses to open. */
  enum Ability {
    FD,
    /** It takes the option {@link BusUri#LISTEN_ONLY}, and then neither sends nor acknowledges. */
    LISTEN_ONLY,
    /** It sets the bit rate. If not, the system or a server has set it, and the sample points. */
    BIT_RATE,
    SAMPLE_POINT
  }

  /** Opens one bus, as often as it takes. Opening sends no frame. */
  @FunctionalInterface
  interface Opener {
    Link open() throws BusException;
  }

  /** The word before the colon of its URIs. */
  String scheme();

  /** Its name, and the form of its URIs. */
  String title();

  /** What it cannot do, as sentences. */
  List<String> limitations();

  Set<Ability> abilities();

  /** Fails if a library or driver is missing. Sends nothing. */
  List<Found> find() throws BusException;

  /**
   * Checks a URI without touching the bus, and throws an IllegalArgumentException if it is wrong.
   *
   * @param name what the bench calls the bus
   */
  Opener prepare(BusUri uri, String name, BusSettings settings);
}
