package org.canbench.transport.scpi;

import java.io.IOException;
import org.canbench.transport.BusException;

/** An open socket or serial port. One thread writes while another reads, and both may block. */
public interface ByteStream {
  /** Opens one stream, as often as it takes. Opening sends nothing. */
  @FunctionalInterface
  interface Opener {
    ByteStream open() throws BusException;
  }

  /** The number of bytes, which may be zero; negative once the other side has closed. */
  int read(byte[] buffer) throws IOException;

  void write(byte[] bytes) throws IOException;

  /** Also ends a read that is under way. */
  void close();
}
