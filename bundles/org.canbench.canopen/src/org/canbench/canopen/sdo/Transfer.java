package org.canbench.canopen.sdo;

import java.util.Optional;

/** A client's part in one transfer, given only the replies that can belong to it. */
interface Transfer {
  /** The first request. */
  byte[] initiate();

  /** Takes the server's answer to that. Returns the value if the transfer is complete. */
  Optional<byte[]> open(SdoMessage reply) throws SdoException;

  /** Takes each later reply. Returns the value if the transfer is complete. */
  Optional<byte[]> proceed(SdoMessage reply) throws SdoException;

  SdoProgress progress();

  /** Whether replies now come in blocks, rather than one for each request. */
  boolean isInBlocks();
}
