package org.canbench.runner.engine;

import java.util.concurrent.atomic.AtomicReference;

/** Failures of Canbench itself. After any of them, the devices must still be made safe. */
public final class OwnFaults {
  private static final int RESERVE_BYTES = 4 << 20;

  /** Given up when memory runs out, so that the safe blocks have some. */
  private static final AtomicReference<byte[]> RESERVE = new AtomicReference<>();

  private OwnFaults() {}

  static void reserveMemory() {
    RESERVE.updateAndGet(held -> held == null ? new byte[RESERVE_BYTES] : held);
  }

  static void releaseMemory() {
    RESERVE.set(null);
  }

  public static String describe(Throwable fault) {
    if (fault instanceof OutOfMemoryError || fault.getCause() instanceof OutOfMemoryError) {
      releaseMemory();
      return "out of memory; CANBENCH_JAVA_OPTIONS=-Xmx4g gives Java more";
    }
    return fault instanceof StackOverflowError
        ? "calls and expressions nest too deeply"
        : "a fault in Canbench itself: " + fault;
  }
}
