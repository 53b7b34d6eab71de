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
  private static final int ERROR = 0x40;
  private static final int STATUS = 0x80;
  private static final short ENGLISH = 0x09;
  private static final int MESSAGE_SIZE = 16;
  private static final int DATA = 6;
  private static final int OVERRUNS = PcanBasic.CONTROLLER_OVERRUN | PcanBasic.QUEUE_OVERRUN;
  private static final int FULL = PcanBasic.CONTROLLER_FULL | PcanBasic.QUEUE_FULL;
  private static final int BUS_STATES =
      PcanBasic.BUS_LIGHT | PcanBasic.BUS_HEAVY | PcanBasic.PASSIVE | PcanBasic.BUS_OFF;

  private final PcanBasic pcan;
  private final short handle;
  private final boolean listenOnly;
  private final ByteBuffer message =
      ByteBuffer.allocate(MESSAGE_SIZE).order(ByteOrder.nativeOrder());
  private final ByteBuffer stamp = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
  private int busState;

  PcanLink(PcanBasic pcan, short handle, short rate, boolean listenOnly) throws BusException {
    this.pcan = pcan;
    this.handle = handle;
    this.listenOnly = listenOnly;
    if (listenOnly) {
      require(
          pcan.setValue(handle, PcanBasic.LISTEN_ONLY, new int[] {1}, 4),
          "the channel cannot listen only");
    }
    require(
        pcan.initialize(handle, rate, (byte) 0, 0, (short) 0),
        "the channel cannot be opened; 'canbench adapters' lists the free ones");
    // Older libraries refuse this, and then only report the state of the bus.
    pcan.setValue(handle, PcanBasic.ALLOW_ERROR_FRAMES, new int[] {1}, 4);
  }

  private void require(int status, String complaint) throws BusException {
    if (status != PcanBasic.OK) {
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
    return status == PcanBasic.OK;
  }

  @Override
  public void read(Sink sink) throws BusException {
    for (int count = 0; count < 256; count++) {
      int status = pcan.read(handle, message.array(), stamp.array());
      require(
          status & ~(PcanBasic.QUEUE_EMPTY | OVERRUNS | BUS_STATES | FULL),
          "the adapter was unplugged or has failed");
      if (status != PcanBasic.OK) {
        if (status != PcanBasic.QUEUE_EMPTY) {
          report(status, sink);
        }
        // The library's receive event differs on each system; polling works on all.
        LockSupport.parkNanos(count == 0 ? 500_000 : 0);
        return;
      }
      deliver(sink);
    }
  }

  private void deliver(Sink sink) {
    int type = message.get(4) & 0xFF;
    if ((type & STATUS) != 0) {
      report(pcan.getStatus(handle), sink);
    } else if ((type & ERROR) != 0) {
      sink.incident(new Incident.ErrorFrame(Incident.ErrorFrame.BUS_ERROR, 0));
    } else {
      long millis =
          Integer.toUnsignedLong(stamp.getInt(0)) | Short.toUnsignedLong(stamp.getShort(4)) << 32;
      sink.frame(
          Frame.of(
              message.getInt(0),
              (type & EXTENDED) != 0,
              (type & REMOTE) != 0,
              Arrays.copyOfRange(
                  message.array(), DATA, DATA + Math.min(message.get(5) & 0xFF, Frame.MAX_LENGTH))),
          Optional.of(
              Duration.ofMillis(millis).plusNanos(1000 * Short.toUnsignedLong(stamp.getShort(6)))));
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
          (raised & PcanBasic.PASSIVE) != 0
              ? Incident.ErrorFrame.PASSIVE
              : Incident.ErrorFrame.WARNING);
    }
  }

  @Override
  public void close() {
    // Uninitialising empties the queue, and the library cannot say when the last frame has left.
    LockSupport.parkNanos(50_000_000);
    pcan.uninitialize(handle);
  }
}
