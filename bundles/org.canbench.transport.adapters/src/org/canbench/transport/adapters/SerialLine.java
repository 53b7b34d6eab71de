package org.canbench.transport.adapters;

import com.fazecast.jSerialComm.SerialPort;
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
    port =
        SerialLibrary.open(
            name,
            unopened -> {
              unopened.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
              unopened.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0);
            });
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
    SerialLibrary.close(port);
  }
}
