package org.canbench.transport.live;

import com.sun.jna.Library;
import com.sun.jna.Native;

/**
 * Windows wakes a waiting thread only every 15.6 ms, unless a program asks for a finer tick. That
 * would hold back every cyclic frame and every retry.
 */
final class TimerTick {
  /** Windows counts the requests, so each channel makes its own. */
  private interface Winmm extends Library {
    int timeBeginPeriod(int millis);

    int timeEndPeriod(int millis);
  }

  private TimerTick() {}

  /** Asks for a tick of 1 ms. Returns what takes the request back. */
  static Runnable refine() {
    if (System.getProperty("os.name").startsWith("Windows")) {
      try {
        Winmm winmm = Native.load("winmm", Winmm.class);
        winmm.timeBeginPeriod(1);
        return () -> winmm.timeEndPeriod(1);
      } catch (LinkageError e) {
        // Where native code may not be loaded, the bus still works, with coarser timing.
      }
    }
    return () -> {};
  }
}
