package org.canbench.transport.adapters;

import com.fazecast.jSerialComm.SerialPort;
import org.canbench.transport.live.SignalHook;

/** Loads jSerialComm so that a signal still leads to the safe state. */
final class SerialLibrary {
  private static final int SIGHUP = 1;

  /** More than a struct sigaction takes on any system. */
  private static final int ACTION_SIZE = 256;

  private static boolean loaded;

  private SerialLibrary() {}

  /** Call before any other use of the library. */
  static synchronized void load() {
    if (!loaded) {
      Runnable restoreHangUp = saveHangUpHandler();
      try {
        // Its own shutdown hook closes every port, but runs this one first.
        SerialPort.addShutdownHook(new Thread(SignalHook::awaitAll));
      } finally {
        restoreHangUp.run();
      }
      loaded = true;
    }
  }

  /** Its native code makes the process ignore SIGHUP, so a run would outlive its terminal. */
  private static Runnable saveHangUpHandler() {
    byte[] action = new byte[ACTION_SIZE];
    try {
      if (!System.getProperty("os.name").startsWith("Windows")
          && Libc.sigaction(SIGHUP, null, action) == 0) {
        return () -> Libc.sigaction(SIGHUP, action, null);
      }
    } catch (LinkageError e) {
      // Without JNA the port still works, and so do the other signals.
    }
    return () -> {};
  }
}
