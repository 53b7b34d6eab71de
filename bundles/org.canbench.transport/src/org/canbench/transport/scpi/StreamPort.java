package org.canbench.transport.scpi;

import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.canbench.transport.BusException;

/** A port on a stream that blocks: one thread opens and writes, and another reads. */
public final class StreamPort implements InstrumentPort {
  private static final byte[] END = new byte[0];

  /** The other side has stopped reading if so many messages wait. */
  private static final int MOST_WAITING = 1000;

  private static final int CLOSING_SECONDS = 2;

  private final BlockingQueue<byte[]> waiting = new LinkedBlockingQueue<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final AtomicBoolean over = new AtomicBoolean();
  private final Executor loop;
  private final Listener listener;

  /** {@code loop} takes work from any thread to the thread of the listener. */
  public StreamPort(ByteStream.Opener opener, Executor loop, Listener listener) {
    this.loop = loop;
    this.listener = listener;
    start(() -> write(opener));
  }

  private static void start(Runnable work) {
    Thread thread = new Thread(work, "Canbench instrument");
    thread.setDaemon(true);
    thread.start();
  }

  private void write(ByteStream.Opener opener) {
    try {
      ByteStream stream = opener.open();
      // A write that is stuck must not keep the port from others.
      closed.thenRunAsync(stream::close, StreamPort::start);
      try {
        loop.execute(listener::opened);
        start(() -> read(stream));
        for (byte[] next = waiting.take(); next != END; next = waiting.take()) {
          stream.write(next);
        }
      } finally {
        stream.close();
      }
    } catch (BusException | IOException | InterruptedException e) {
      lose(e.getMessage());
    } finally {
      closed.complete(null);
    }
  }

  private void read(ByteStream stream) {
    byte[] buffer = new byte[1 << 16];
    try {
      for (int count = 0; count >= 0 && !over.get(); count = stream.read(buffer)) {
        if (count > 0) {
          byte[] bytes = Arrays.copyOf(buffer, count);
          loop.execute(() -> listener.received(bytes));
        }
      }
      lose("the other side has closed the connection");
    } catch (IOException e) {
      lose(e.getMessage());
    }
  }

  private void lose(String reason) {
    if (!over.getAndSet(true)) {
      loop.execute(() -> listener.lost(reason));
    }
  }

  @Override
  public void send(byte[] bytes) {
    if (waiting.size() < MOST_WAITING) {
      waiting.add(bytes);
    } else {
      lose("the other side has stopped reading");
    }
  }

  @Override
  public CompletableFuture<Void> close() {
    over.set(true);
    waiting.add(END);
    return closed.completeOnTimeout(null, CLOSING_SECONDS, TimeUnit.SECONDS);
  }
}
