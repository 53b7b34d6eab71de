package org.canbench.transport.adapters;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.scpi.ByteStream;

/** The serial port of an instrument. */
public final class SerialStream implements ByteStream {
  private static final int READ_MILLIS = 100;

  private final String name;
  private final SerialPort port;

  private SerialStream(String name, SerialPort port) {
    this.name = name;
    this.port = port;
  }

  /** Checks the options baud, format and flow, and throws an IllegalArgumentException. */
  public static Opener prepare(BusUri uri) {
    String name = uri.place().replaceFirst("^//", "");
    String baud = uri.option("baud").orElse("9600");
    String format = uri.option("format").orElse("8N1").toUpperCase(Locale.ROOT);
    if (!baud.matches("[1-9]\\d{2,7}")) {
      throw new IllegalArgumentException("baud is the speed of the serial line, such as 9600");
    } else if (!format.matches("[78][NOE][12]")) {
      throw new IllegalArgumentException(
          "format gives data bits, parity and stop bits, such as 8N1 or 7E2");
    }
    int flow = flowOf(uri.option("flow").orElse("none"));
    return () -> {
      try {
        return new SerialStream(
            name,
            SerialLibrary.open(
                name,
                port -> {
                  port.setComPortParameters(
                      Integer.parseInt(baud),
                      format.charAt(0) - '0',
                      format.endsWith("1") ? SerialPort.ONE_STOP_BIT : SerialPort.TWO_STOP_BITS,
                      format.contains("N")
                          ? SerialPort.NO_PARITY
                          : format.contains("O") ? SerialPort.ODD_PARITY : SerialPort.EVEN_PARITY);
                  port.setFlowControl(flow);
                  port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_MILLIS, 0);
                }));
      } catch (LinkageError e) {
        throw NativeCode.cannotLoad("jSerialComm", "java.io.tmpdir", e);
      }
    };
  }

  private static int flowOf(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "none" -> SerialPort.FLOW_CONTROL_DISABLED;
      case "rtscts" -> SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED;
      case "dtrdsr" -> SerialPort.FLOW_CONTROL_DTR_ENABLED | SerialPort.FLOW_CONTROL_DSR_ENABLED;
      case "xonxoff" ->
          SerialPort.FLOW_CONTROL_XONXOFF_IN_ENABLED | SerialPort.FLOW_CONTROL_XONXOFF_OUT_ENABLED;
      default -> throw new IllegalArgumentException("flow is none, rtscts, dtrdsr or xonxoff");
    };
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = port.readBytes(buffer, buffer.length);
    if (count < 0 || count == 0 && port.bytesAvailable() < 0) {
      throw unplugged();
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    for (int done = 0; done < bytes.length; ) {
      int count = port.writeBytes(bytes, bytes.length - done, done);
      if (count < 0) {
        throw unplugged();
      } else if (count == 0) {
        LockSupport.parkNanos(1_000_000);
      }
      done += count;
    }
  }

  private IOException unplugged() {
    return new IOException(name + " was unplugged");
  }

  @Override
  public synchronized void close() {
    if (port.isOpen()) {
      SerialLibrary.close(port);
    }
  }
}
