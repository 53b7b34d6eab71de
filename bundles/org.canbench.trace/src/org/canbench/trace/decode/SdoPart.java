package org.canbench.trace.decode;

import org.canbench.model.Address;

/** What a frame does for an SDO transfer, as far as it opens or ends one. */
public record SdoPart(Stage stage, boolean writes, Address address) {
  /** How far the transfer is. */
  public enum Stage {
    /** The request of a read, or of a write in several frames. */
    OPENED,
    /** The request of a write, with its whole value. */
    GIVEN,
    /** The frame's payload is the value. */
    DONE,
    /** It has succeeded, but the trace lacks a part of the value. */
    DONE_UNSEEN,
    REFUSED,
    GIVEN_UP,
    OTHER
  }
}
