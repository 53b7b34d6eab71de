package org.canbench.transport.adapters;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.BitTiming;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** A port with one Vector channel. One for CAN FD has other calls and events, for all frames. */
final class VectorLink extends VendorLink {
  private static final int BUS_CAN = 1;
  private static final int SILENT = 0;
  private static final int NORMAL = 1;
  private static final int BUS_OFF = 1;
  private static final int PASSIVE = 2;
  private static final int WARNING = 4;

  /** It stands in the identifier, and is copied from there to the flags. */
  private static final int EXTENDED = 0x80000000;

  /** XLevent. */
  private interface Classic {
    int VERSION = 3;
    int QUEUE_EVENTS = 32_768;
    FrameFlags FRAME = new FrameFlags(EXTENDED, 0x10, 0, 0, 0);

    int SIZE = 48;
    int EVENT_FLAGS = 6;
    int NANOS = 8;
    int ID = 16;
    int FLAGS = 20;
    int LENGTH_CODE = 22;
    int DATA = 32;

    byte RECEIVED = 1;
    byte CHIP_STATE = 4;
    byte TRANSMIT = 10;
    int QUEUE_OVERRUN = 0x01;
    int ERROR_FRAME = 0x01;
    int OVERRUN = 0x02;
    int SENT = 0x40;
    int REQUEST = 0x80;
  }

  /** XLcanRxEvent, and XLcanTxEvent under the names with OUT. */
  private interface Fd {
    int VERSION = 4;
    int QUEUE_BYTES = 524_288;
    FrameFlags FRAME = new FrameFlags(EXTENDED, 0x10, 0x01, 0x02, 0x04);

    int SIZE = 128;
    int TAG = 4;
    int CHIP_FLAGS = 12;
    int NANOS = 24;
    int ID = 32;
    int FLAGS = 36;
    int LENGTH_CODE = 58;
    int DATA = 64;

    int OUT_SIZE = 88;
    int OUT_TRANSACTION = 2;
    int OUT_ID = 8;
    int OUT_FLAGS = 12;
    int OUT_LENGTH_CODE = 16;
    int OUT_DATA = 24;

    short RECEIVED = 0x400;
    short RECEIVE_ERROR = 0x401;
    short TRANSMIT_ERROR = 0x402;
    short SENT = 0x404;
    short CHIP_STATE = 0x409;
    short TRANSMIT = 0x440;
    int QUEUE_OVERRUN = 0x100;
  }

  private final XlDriver xl;
  private final long mask;
  private final ByteBuffer event = FrameFlags.structure(Fd.SIZE);
  private int port;
  private DriverWait wait;

  VectorLink(XlDriver xl, Request request) {
    super(request);
    this.xl = xl;
    mask = channel.key();
  }

  @Override
  void start() throws BusException {
    require(xl.xlOpenDriver(), VectorAdapter.NO_DRIVER);
    onClose(xl::xlCloseDriver);
    int[] opened = {-1};
    long[] granted = {mask};
    int size = settings.isFd() ? Fd.QUEUE_BYTES : Classic.QUEUE_EVENTS;
    int version = settings.isFd() ? Fd.VERSION : Classic.VERSION;
    require(xl.xlOpenPort(opened, "Canbench", mask, granted, size, version, BUS_CAN), CANNOT_OPEN);
    port = opened[0];
    onClose(() -> xl.xlClosePort(port));
    if ((granted[0] & mask) == 0) {
      share();
    } else {
      setUp();
    }
    require(xl.xlCanSetChannelMode(port, mask, 1, 0), CANNOT_OPEN);
    PointerByReference signal = new PointerByReference();
    require(xl.xlSetNotification(port, signal, 1), CANNOT_OPEN);
    wait =
        OperatingSystem.current() == OperatingSystem.WINDOWS
            ? DriverWait.onEvent(signal.getValue())
            : DriverWait.onDescriptor((int) Pointer.nativeValue(signal.getValue()));
    require(xl.xlActivateChannel(port, mask, BUS_CAN, 0), CANNOT_OPEN);
    onClose(() -> xl.xlDeactivateChannel(port, mask));
  }

  private void setUp() throws BusException {
    if (channel.has(VendorChannel.Feature.IN_USE)) {
      noteChangeOfRate();
    }
    String refused = "the adapter cannot run at " + settings;
    if (settings.isFd()) {
      BitTiming nominal = Controllers.nominal(settings);
      BitTiming data = Controllers.data(settings);
      // XLcanFdConf. Its last two words hold options, where zero means ISO CAN FD.
      int[] timing = {
        settings.bitRate().orElseThrow(),
        nominal.sjw(),
        nominal.tseg1(),
        nominal.tseg2(),
        settings.dataBitRate().orElseThrow(),
        data.sjw(),
        data.tseg1(),
        data.tseg2(),
        0,
        0
      };
      require(xl.xlCanFdSetConfiguration(port, mask, timing), refused);
    } else {
      int registers = Controllers.registers(settings);
      require(
          xl.xlCanSetChannelParamsC200(port, mask, (byte) (registers >> 8), (byte) registers),
          refused);
    }
    require(
        xl.xlCanSetChannelOutput(port, mask, listenOnly ? SILENT : NORMAL),
        listenOnly ? CANNOT_LISTEN : CANNOT_OPEN);
  }

  @Override
  Optional<ChannelRates> rates() throws BusException {
    return VectorChannel.all(xl).stream()
        .filter(listed -> channel.isSameHardware(listed.listed()))
        .map(VectorChannel::rates)
        .findAny();
  }

  @Override
  boolean write(Frame frame) throws BusException {
    int id = frame.id() | (frame.isExtended() ? EXTENDED : 0);
    int[] count = {1};
    short status;
    if (settings.isFd()) {
      ByteBuffer out =
          FrameFlags.structure(Fd.OUT_SIZE)
              .putShort(0, Fd.TRANSMIT)
              .putShort(Fd.OUT_TRANSACTION, (short) 0xFFFF)
              .putInt(Fd.OUT_ID, id)
              .putInt(Fd.OUT_FLAGS, Fd.FRAME.of(frame) & ~EXTENDED)
              .put(Fd.OUT_LENGTH_CODE, (byte) frame.lengthCode())
              .put(Fd.OUT_DATA, frame.data());
      status = xl.xlCanTransmitEx(port, mask, 1, count, out.array());
    } else {
      ByteBuffer out =
          FrameFlags.structure(Classic.SIZE)
              .put(0, Classic.TRANSMIT)
              .putInt(Classic.ID, id)
              .putShort(Classic.FLAGS, (short) Classic.FRAME.of(frame))
              .putShort(Classic.LENGTH_CODE, (short) frame.length())
              .put(Classic.DATA, frame.data());
      status = xl.xlCanTransmit(port, mask, count, out.array());
    }
    if (status == XlDriver.QUEUE_FULL) {
      return false;
    }
    require(status, GONE);
    return count[0] == 1;
  }

  @Override
  boolean take(int millis) throws BusException {
    short status =
        settings.isFd()
            ? xl.xlCanReceive(port, event.array())
            : xl.xlReceive(port, new int[] {1}, event.array());
    if (status == XlDriver.QUEUE_EMPTY) {
      if (millis > 0) {
        wait.await(millis);
      }
      return false;
    }
    require(status, GONE);
    if (settings.isFd()) {
      interpretFd();
    } else {
      interpretClassic();
    }
    return true;
  }

  private void interpretClassic() {
    byte tag = event.get(0);
    int flags = tag == Classic.RECEIVED ? event.getShort(Classic.FLAGS) & 0xFFFF : 0;
    if ((event.get(Classic.EVENT_FLAGS) & Classic.QUEUE_OVERRUN | flags & Classic.OVERRUN) != 0) {
      reportLoss();
    }
    Optional<Duration> time = Optional.of(Duration.ofNanos(event.getLong(Classic.NANOS)));
    if (tag == Classic.CHIP_STATE) {
      reportState(stateOf(event.get(Classic.ID), BUS_OFF, PASSIVE, WARNING));
    } else if ((flags & Classic.ERROR_FRAME) != 0) {
      report(SOME_ERROR, time);
    } else if (tag == Classic.RECEIVED && (flags & Classic.REQUEST) == 0) {
      int id = event.getInt(Classic.ID);
      int lengthCode = event.getShort(Classic.LENGTH_CODE) & 0xFFFF;
      deliver(
          Classic.FRAME.frame(id, flags | id & EXTENDED, lengthCode, event, Classic.DATA),
          (flags & Classic.SENT) != 0 ? Sender.THIS_CHANNEL : Sender.OTHER,
          time);
    }
  }

  private void interpretFd() {
    if ((event.getShort(Fd.CHIP_FLAGS) & Fd.QUEUE_OVERRUN) != 0) {
      reportLoss();
    }
    Optional<Duration> time = Optional.of(Duration.ofNanos(event.getLong(Fd.NANOS)));
    short tag = event.getShort(Fd.TAG);
    // A state or the kind of an error stands where a frame has its identifier.
    if (tag == Fd.CHIP_STATE) {
      reportState(stateOf(event.get(Fd.ID), BUS_OFF, PASSIVE, WARNING));
    } else if (tag == Fd.RECEIVE_ERROR || tag == Fd.TRANSMIT_ERROR) {
      report(errorOf(event.get(Fd.ID)), time);
    } else if (tag == Fd.RECEIVED || tag == Fd.SENT) {
      int id = event.getInt(Fd.ID);
      int flags = event.getInt(Fd.FLAGS) & ~EXTENDED | id & EXTENDED;
      deliver(
          Fd.FRAME.frame(id, flags, event.get(Fd.LENGTH_CODE) & 0xFF, event, Fd.DATA),
          tag == Fd.SENT ? Sender.THIS_CHANNEL : Sender.OTHER,
          time);
    }
  }

  private static Incident.ErrorFrame errorOf(int kind) {
    return switch (kind) {
      case 1 -> Incident.ErrorFrame.BIT_ERROR;
      case 2 -> Incident.ErrorFrame.FORM_ERROR;
      case 3 -> Incident.ErrorFrame.STUFF_ERROR;
      case 5 -> Incident.ErrorFrame.CRC_ERROR;
      case 6, 7 -> Incident.ErrorFrame.NO_ACKNOWLEDGEMENT;
      default -> SOME_ERROR;
    };
  }

  /** The answer comes as an event. An unplugged device only leaves the queue empty. */
  @Override
  void watch() throws BusException {
    short status = xl.xlCanRequestChipState(port, mask);
    if (status != XlDriver.QUEUE_FULL) {
      require(status, GONE);
    }
  }

  private void require(short status, String complaint) throws BusException {
    XlDriver.require(xl, status, complaint);
  }
}
