package org.canbench.transport.live;

import java.util.List;
import java.util.OptionalInt;
import org.canbench.transport.BusException;

/**
 * One kind of way onto a bus. Found through OSGi services in the workbench, and ServiceLoader
 * elsewhere.
 */
public interface Adapter {
  /** A bus that could be opened, with a few words about it. */
  record Found(String uri, String description) {}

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

  /** Fails if a library or driver is missing. Sends nothing. */
  List<Found> find() throws BusException;

  /**
   * Checks a URI without touching the bus, and throws an IllegalArgumentException if it is wrong.
   *
   * @param name what the bench calls the bus
   * @param bitRate in bit/s, if it is known
   */
  Opener prepare(BusUri uri, String name, OptionalInt bitRate);
}
