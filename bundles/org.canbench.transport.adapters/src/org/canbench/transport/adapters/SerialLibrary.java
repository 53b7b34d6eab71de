package org.canbench.transport.adapters;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.canbench.transport.BusException;
import org.canbench.transport.live.SignalHook;

/** Opens serial ports, and loads jSerialComm so that a signal still leads to the safe state. */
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

  static SerialPort open(String name, Consumer<SerialPort> settings) throws BusException {
    BusException absent =
        new BusException(
            "there is no serial port "
                + name
                + ". Plug in the adapter; 'canbench adapters' lists the ports");
    // For a path that does not exist, the library would try the same name in /dev.
    if (name.startsWith("/") && !new File(name).exists()) {
      throw absent;
    }
    load();
    SerialPort port;
    try {
      port = SerialPort.getCommPort(name);
    } catch (SerialPortInvalidPortException e) {
      throw absent;
    }
    settings.accept(port);
    if (!port.openPort()) {
      throw switch (port.getLastErrorCode()) {
        case 2 -> absent;
        case 13 ->
            new BusException(
                "you may not use "
                    + name
                    + ". Type: sudo usermod -aG dialout $USER, and log in again");
        case 5, 11, 16 -> new BusException(name + " is in use by another program");
        default ->
            new BusException(
                name
                    + " cannot be opened as a serial port (error "
                    + port.getLastErrorCode()
                    + ")");
      };
    }
    return port;
  }

  static void close(SerialPort port) {
    // Closing throws away what has not left yet.
    long start = System.nanoTime();
    while (System.nanoTime() - start < (port.bytesAwaitingWrite() > 0 ? 500_000_000 : 20_000_000)) {
      LockSupport.parkNanos(1_000_000);
    }
    port.closePort();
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
