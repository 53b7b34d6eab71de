package org.canbench.transport.adapters;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.BusException;

/** A serial port as the lines of SLCAN. A refusal, which has no line end, is a line of its own. */
final class SerialLine {
  static final String REFUSAL = "\007";

  private static final int LONGEST_LINE = 200;

  private final String name;
  private final SerialPort port;
  private final byte[] buffer = new byte[4096];
  private final StringBuilder line = new StringBuilder();

  SerialLine(String name, int baud) throws BusException {
    this.name = name;
    BusException absent =
        new BusException(
            "there is no serial port "
                + name
                + ". Plug in the adapter; 'canbench adapters' lists the ports");
    // For a path that does not exist, the library would try the same name in /dev.
    if (name.startsWith("/") && !new File(name).exists()) {
      throw absent;
    }
    SerialLibrary.load();
    try {
      port = SerialPort.getCommPort(name);
    } catch (SerialPortInvalidPortException e) {
      throw absent;
    }
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0);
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
  }

  /** Whether the system has room for more. */
  boolean isReady() {
    return port.bytesAwaitingWrite() < 256;
  }

  /** Never give it an empty text, at which a CANable repeats its last command. */
  void write(String text) throws BusException {
    byte[] bytes = (text + "\r").getBytes(StandardCharsets.US_ASCII);
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw unplugged();
    }
  }

  /** The lines that are complete, after a wait of a millisecond at most. */
  List<String> read() throws BusException {
    int available = port.bytesAvailable();
    int count =
        available <= 0 ? available : port.readBytes(buffer, Math.min(available, buffer.length));
    if (count < 0) {
      throw unplugged();
    }
    if (count == 0) {
      LockSupport.parkNanos(500_000);
    }
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      char next = (char) (buffer[i] & 0xFF);
      if (next == '\r') {
        lines.add(line.toString());
        line.setLength(0);
      } else if (next == REFUSAL.charAt(0)) {
        lines.add(REFUSAL);
      } else if (next != '\n' && line.length() < LONGEST_LINE) {
        line.append(next);
      }
    }
    return lines;
  }

  private BusException unplugged() {
    return new BusException("the adapter on " + name + " was unplugged");
  }

  void close() {
    // Closing throws away what has not left yet.
    long start = System.nanoTime();
    while (System.nanoTime() - start < (port.bytesAwaitingWrite() > 0 ? 500_000_000 : 20_000_000)) {
      LockSupport.parkNanos(1_000_000);
    }
    port.closePort();
  }
}
