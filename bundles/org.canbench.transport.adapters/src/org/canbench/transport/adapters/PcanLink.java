package org.canbench.transport.adapters;

import com.sun.jna.Native;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.Link;

/** An initialised PCAN channel. */
final class PcanLink implements Link {
  private static final int REMOTE = 0x01;
  private static final int EXTENDED = 0x02;
  private static final int ECHO = 0x20;
  private static final int ERROR = 0x40;
  private static final int STATUS = 0x80;
  private static final short ENGLISH = 0x09;
  private static final int MESSAGE_SIZE = 16;
  private static final int TYPE = 4;
  private static final int DATA = 6;

  /** No message has this type, so it shows that a read gave none. */
  private static final int UNTOUCHED = 0xFF;

  private static final int OVERRUNS = PcanBasic.CONTROLLER_OVERRUN | PcanBasic.QUEUE_OVERRUN;
  private static final int FULL = PcanBasic.CONTROLLER_FULL | PcanBasic.QUEUE_FULL;
  private static final int BUS_STATES =
      PcanBasic.BUS_LIGHT | PcanBasic.BUS_HEAVY | PcanBasic.PASSIVE | PcanBasic.BUS_OFF;

  private final PcanBasic pcan;
  private final PcanSystem system;
  private final short handle;
  private final boolean echoes;
  private final PcanWait wait;
  private final boolean listenOnly;
  private final ByteBuffer message =
      ByteBuffer.allocate(MESSAGE_SIZE).order(ByteOrder.nativeOrder());
  private final ByteBuffer stamp = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
  private int busState;
  private boolean openedWithCaution;

  PcanLink(PcanBasic pcan, PcanSystem system, short handle, short rate, boolean listenOnly)
      throws BusException {
    this.pcan = pcan;
    this.system = system;
    this.handle = handle;
    this.listenOnly = listenOnly;
    if (listenOnly) {
      require(
          pcan.setValue(handle, PcanBasic.LISTEN_ONLY, new int[] {1}, 4),
          "the channel cannot listen only");
    }
    int opened = pcan.initialize(handle, rate, (byte) 0, 0, (short) 0);
    require(opened, "the channel cannot be opened; 'canbench adapters' lists the free ones");
    openedWithCaution = opened == PcanBasic.CAUTION;
    // Older libraries refuse this, and then only report the state of the bus.
    switchOn(PcanBasic.ALLOW_ERROR_FRAMES);
    echoes = switchOn(PcanBasic.ALLOW_ECHO_FRAMES);
    wait = PcanWait.of(pcan, handle);
  }

  /** Returns whether the parameter is on afterwards. */
  private boolean switchOn(byte parameter) {
    int[] value = new int[1];
    return PcanBasic.succeeded(pcan.setValue(handle, parameter, new int[] {1}, 4))
        && PcanBasic.succeeded(pcan.getValue(handle, parameter, value, 4))
        && value[0] == 1;
  }

  @Override
  public boolean echoes() {
    return echoes;
  }

  private void require(int status, String complaint) throws BusException {
    if (!PcanBasic.succeeded(status)) {
      byte[] text = new byte[256];
      pcan.getErrorText(status, ENGLISH, text);
      throw new BusException(
          String.format("%s (PCAN status 0x%X: %s)", complaint, status, Native.toString(text)));
    }
  }

  @Override
  public boolean offer(Frame frame) throws BusException {
    if (listenOnly) {
      throw new BusException("nothing can be sent, since the adapter was opened listen-only");
    }
    int status =
        pcan.write(
            handle,
            ByteBuffer.allocate(MESSAGE_SIZE)
                .order(ByteOrder.nativeOrder())
                .putInt(frame.id())
                .put((byte) ((frame.isRemote() ? REMOTE : 0) | (frame.isExtended() ? EXTENDED : 0)))
                .put((byte) frame.length())
                .put(frame.data())
                .array());
    require(
        status & ~FULL,
        (status & PcanBasic.BUS_OFF) != 0
            ? "the adapter is bus-off; check cable, termination and bit rate"
            : "the adapter was unplugged or has failed");
    return PcanBasic.succeeded(status);
  }

  @Override
  public void read(Sink sink) throws BusException {
    if (openedWithCaution) {
      openedWithCaution = false;
      sink.incident(
          new Incident.Notice(
              "the channel opened with a caution; it may keep the bit rate of another program"));
    }
    for (int count = 0; count < 256; count++) {
      message.put(TYPE, (byte) UNTOUCHED);
      int status = pcan.read(handle, message.array(), stamp.array());
      require(
          status & ~(PcanBasic.QUEUE_EMPTY | PcanBasic.ILLEGAL_DATA | OVERRUNS | BUS_STATES | FULL),
          "the adapter was unplugged or has failed");
      if (!interpret(status, sink)) {
        if (count == 0) {
          wait.await();
        }
        return;
      }
    }
  }

  /** Returns whether the read took something from the queue. */
  private boolean interpret(int status, Sink sink) {
    int type = message.get(TYPE) & 0xFF;
    if (type != UNTOUCHED && (type & STATUS) != 0) {
      // On Linux the read returns this status as well.
      report(ByteBuffer.wrap(message.array()).getInt(DATA) | status, sink);
      return true;
    }
    if (type != UNTOUCHED && PcanBasic.succeeded(status)) {
      deliver(type, sink);
      return true;
    }
    if ((status & (OVERRUNS | BUS_STATES)) != 0) {
      report(status | busState, sink);
    }
    if ((status & PcanBasic.ILLEGAL_DATA) != 0) {
      // A bad frame on the bus; the adapter is fine.
      sink.incident(new Incident.ErrorFrame(Incident.ErrorFrame.BUS_ERROR, 0));
      return true;
    }
    return false;
  }

  private void deliver(int type, Sink sink) {
    long millis =
        Integer.toUnsignedLong(stamp.getInt(0)) | Short.toUnsignedLong(stamp.getShort(4)) << 32;
    Optional<Duration> time =
        Optional.of(
            Duration.ofMillis(millis).plusNanos(1000 * Short.toUnsignedLong(stamp.getShort(6))));
    if ((type & ERROR) != 0) {
      sink.incident(
          Incident.ErrorFrame.busError(message.get(DATA + 3) & 0xFF, message.get(DATA + 2) & 0xFF));
      return;
    }
    Frame frame =
        Frame.of(
            message.getInt(0),
            (type & EXTENDED) != 0,
            (type & REMOTE) != 0,
            Arrays.copyOfRange(
                message.array(), DATA, DATA + Math.min(message.get(5) & 0xFF, Frame.MAX_LENGTH)));
    if ((type & ECHO) != 0) {
      sink.echo(frame, time);
    } else {
      sink.frame(frame, time);
    }
  }

  private void report(int status, Sink sink) {
    if ((status & OVERRUNS) != 0) {
      sink.incident(Incident.Loss.SOME);
    }
    int raised = status & BUS_STATES & ~busState;
    busState = status & BUS_STATES;
    if ((raised & PcanBasic.BUS_OFF) != 0) {
      sink.incident(new Incident.ErrorFrame(Incident.ErrorFrame.BUS_OFF, 0));
    } else if (raised != 0) {
      sink.incident(
          (raised & system.passiveBits()) != 0
              ? Incident.ErrorFrame.PASSIVE
              : Incident.ErrorFrame.WARNING);
    }
  }

  @Override
  public void close() {
    // Uninitialising empties the queue, and not every library says when the last frame has left.
    LockSupport.parkNanos(50_000_000);
    pcan.uninitialize(handle);
    wait.close();
  }
}
