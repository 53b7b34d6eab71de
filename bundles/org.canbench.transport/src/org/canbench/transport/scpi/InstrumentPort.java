package org.canbench.transport.scpi;

import java.util.concurrent.CompletableFuture;

/** One connection to an instrument, or to the client of a simulated one. No call waits. */
public interface InstrumentPort {
  /** Is told on the thread of the loop, and never from within a call to the port. */
  interface Listener {
    void opened();

    void received(byte[] bytes);

    /** It could not be opened, or it has broken. Nothing follows this. */
    void lost(String reason);
  }

  /** Begins to open a port. Opening sends nothing. */
  @FunctionalInterface
  interface Opener {
    InstrumentPort open(Listener listener);
  }

  void send(byte[] bytes);

  /** What has been sent still leaves. The result tells when the port is free for others. */
  CompletableFuture<Void> close();
}
