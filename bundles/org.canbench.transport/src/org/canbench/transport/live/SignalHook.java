package org.canbench.transport.live;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Work that holds back the end of the process after Ctrl-C, SIGTERM or SIGHUP, and may need a bus.
 * Java runs all shutdown hooks at once, so a driver that closes its ports in one must wait for
 * these.
 */
public final class SignalHook {
  private static final Set<SignalHook> PENDING = ConcurrentHashMap.newKeySet();

  private final CompletableFuture<Void> over = new CompletableFuture<>();
  private final Thread thread;

  private SignalHook(Runnable work) {
    thread =
        new Thread(
            () -> {
              try {
                work.run();
              } finally {
                end();
              }
            },
            "Canbench signal hook");
  }

  public static SignalHook add(Runnable work) {
    SignalHook hook = new SignalHook(work);
    Runtime.getRuntime().addShutdownHook(hook.thread);
    PENDING.add(hook);
    return hook;
  }

  /** A hook that has begun runs to its end. */
  public void remove() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
      end();
    } catch (IllegalStateException e) {
      // The process is ending, so the hook is running.
    }
  }

  private void end() {
    PENDING.remove(this);
    over.complete(null);
  }

  /** Returns once every hook has run or was removed. */
  public static void awaitAll() {
    PENDING.forEach(hook -> hook.over.join());
  }
}
