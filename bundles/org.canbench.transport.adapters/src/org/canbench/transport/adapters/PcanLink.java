package org.canbench.transport.adapters;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.canbench.transport.BusException;
import org.canbench.transport.ErrorState;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** An initialised PCAN channel. One that is open for CAN FD takes only the FD calls. */
final class PcanLink extends VendorLink {
  private static final FrameFlags FLAGS = new FrameFlags(0x02, 0x01, 0x04, 0x08, 0x10);
  private static final int ECHO = 0x20;
  private static final int ERROR = 0x40;
  private static final int STATUS = 0x80;
  private static final int ACKNOWLEDGE_SLOT = 0x19;
  private static final short ENGLISH = 0x09;

  // TPCANMsgFD. TPCANMsg is the same, but ends after 8 bytes of data.
  private static final int MESSAGE_SIZE = 72;
  private static final int TYPE = 4;
  private static final int LENGTH_CODE = 5;
  private static final int DATA = 6;

  /** No message has this type, so it shows that a read gave none. */
  private static final int UNTOUCHED = 0xFF;

  private static final int OVERRUNS = PcanBasic.CONTROLLER_OVERRUN | PcanBasic.QUEUE_OVERRUN;
  private static final int FULL = PcanBasic.CONTROLLER_FULL | PcanBasic.QUEUE_FULL;
  private static final int BUS_STATES =
      PcanBasic.BUS_LIGHT | PcanBasic.BUS_HEAVY | PcanBasic.PASSIVE | PcanBasic.BUS_OFF;

  /** A second opening would fail, but only after it had switched the listen-only of the first. */
  private static final Set<Short> OPEN_HANDLES = ConcurrentHashMap.newKeySet();

  private final PcanBasic pcan;
  private final OperatingSystem system;
  private final short handle;
  private final ByteBuffer message = FrameFlags.structure(MESSAGE_SIZE);
  private final ByteBuffer stamp = FrameFlags.structure(8);
  private boolean echoes;
  private DriverWait wait;

  PcanLink(PcanBasic pcan, OperatingSystem system, Request request) {
    super(request);
    this.pcan = pcan;
    this.system = system;
    handle = (short) channel.key();
  }

  @Override
  void start() throws BusException {
    if (!OPEN_HANDLES.add(handle)) {
      throw new BusException("this channel is open already");
    }
    onClose(() -> OPEN_HANDLES.remove(handle));
    // The library remembers this from one opening to the next.
    int silenced = pcan.setValue(handle, PcanBasic.LISTEN_ONLY, new int[] {listenOnly ? 1 : 0}, 4);
    if (listenOnly) {
      require(silenced, CANNOT_LISTEN);
    }
    int opened =
        settings.isFd()
            ? pcan.initializeFD(handle, PcanTiming.text(settings))
            : pcan.initialize(handle, PcanTiming.registers(settings), (byte) 0, 0, (short) 0);
    require(opened, CANNOT_OPEN);
    wait =
        (OperatingSystem.current() == OperatingSystem.WINDOWS ? onEvent() : onDescriptor())
            .orElse(millis -> LockSupport.parkNanos(500_000));
    onClose(() -> pcan.uninitialize(handle));
    if (opened == PcanBasic.CAUTION || channel.has(VendorChannel.Feature.IN_USE)) {
      share();
    }
    // Older libraries refuse this, and then only report the state of the bus.
    switchOn(PcanBasic.ALLOW_ERROR_FRAMES);
    echoes = switchOn(PcanBasic.ALLOW_ECHO_FRAMES);
  }

  /** Returns whether the parameter is on afterwards. */
  private boolean switchOn(byte parameter) {
    int[] value = new int[1];
    return PcanBasic.succeeded(pcan.setValue(handle, parameter, new int[] {1}, 4))
        && PcanBasic.succeeded(pcan.getValue(handle, parameter, value, 4))
        && value[0] == 1;
  }

  private Optional<DriverWait> onDescriptor() {
    int[] descriptor = new int[1];
    return PcanBasic.succeeded(pcan.getValue(handle, PcanBasic.RECEIVE_EVENT, descriptor, 4))
            && descriptor[0] > 2
        ? Optional.of(DriverWait.onDescriptor(descriptor[0]))
        : Optional.empty();
  }

  private Optional<DriverWait> onEvent() {
    DriverWait.Kernel32 kernel = DriverWait.Kernel32.load();
    Pointer event = kernel.createEventW(null, 0, 0, null);
    if (event == null) {
      return Optional.empty();
    }
    onClose(() -> kernel.closeHandle(event));
    return PcanBasic.succeeded(
            pcan.setValue(
                handle,
                PcanBasic.RECEIVE_EVENT,
                new PointerByReference(event),
                Native.POINTER_SIZE))
        ? Optional.of(DriverWait.onEvent(event))
        : Optional.empty();
  }

  @Override
  Optional<ChannelRates> rates() {
    return settings.isFd() ? fdRates().or(this::classicRate) : classicRate().or(this::fdRates);
  }

  private Optional<ChannelRates> fdRates() {
    byte[] text = new byte[256];
    return PcanBasic.succeeded(pcan.getValue(handle, PcanBasic.BIT_RATE_FD, text, text.length))
        ? PcanTiming.ratesOf(Native.toString(text))
        : Optional.empty();
  }

  private Optional<ChannelRates> classicRate() {
    ByteBuffer registers = FrameFlags.structure(2);
    return PcanBasic.succeeded(pcan.getValue(handle, PcanBasic.BIT_RATE, registers.array(), 2))
        ? Optional.of(Controllers.ratesOf(registers.getChar()))
        : Optional.empty();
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
  boolean write(Frame frame) throws BusException {
    byte[] bytes =
        FrameFlags.structure(MESSAGE_SIZE)
            .putInt(0, frame.id())
            .put(TYPE, (byte) FLAGS.of(frame))
            .put(LENGTH_CODE, (byte) frame.lengthCode())
            .put(DATA, frame.data())
            .array();
    int status = settings.isFd() ? pcan.writeFD(handle, bytes) : pcan.write(handle, bytes);
    require(
        status & ~FULL,
        (status & PcanBasic.BUS_OFF) != 0
            ? "the adapter is bus-off; check cable, termination and bit rate"
            : GONE);
    return PcanBasic.succeeded(status);
  }

  @Override
  boolean take(int millis) throws BusException {
    message.put(TYPE, (byte) UNTOUCHED);
    int status =
        settings.isFd()
            ? pcan.readFD(handle, message.array(), stamp.array())
            : pcan.read(handle, message.array(), stamp.array());
    require(
        status & ~(PcanBasic.QUEUE_EMPTY | PcanBasic.ILLEGAL_DATA | OVERRUNS | BUS_STATES | FULL),
        GONE);
    boolean taken = interpret(status);
    if (!taken && millis > 0) {
      wait.await(millis);
    }
    return taken;
  }

  /** Returns whether the read took something from the queue. */
  private boolean interpret(int status) {
    int type = message.get(TYPE) & 0xFF;
    if (type != UNTOUCHED && (type & STATUS) != 0) {
      // On Linux the read returns this status as well.
      int told = Integer.reverseBytes(message.getInt(DATA)) | status;
      if ((told & OVERRUNS) != 0) {
        reportLoss();
      }
      if ((told & BUS_STATES) != 0 || (told & OVERRUNS) == 0) {
        reportState(stateOf(told));
      }
      return true;
    }
    if (type != UNTOUCHED && PcanBasic.succeeded(status)) {
      deliver(type);
      return true;
    }
    if ((status & OVERRUNS) != 0) {
      reportLoss();
    }
    if ((status & BUS_STATES) != 0) {
      reportState(stateOf(status));
    }
    if ((status & PcanBasic.ILLEGAL_DATA) != 0) {
      // A bad frame on the bus; the adapter is fine.
      report(SOME_ERROR, Optional.empty());
      return true;
    }
    return false;
  }

  private ErrorState stateOf(int status) {
    // On Linux "heavy" means error passive. Elsewhere it is only the warning.
    int passive = PcanBasic.PASSIVE | (system == OperatingSystem.LINUX ? PcanBasic.BUS_HEAVY : 0);
    return stateOf(status, PcanBasic.BUS_OFF, passive, BUS_STATES);
  }

  private void deliver(int type) {
    Optional<Duration> time = Optional.of(time());
    if ((type & ERROR) != 0) {
      report(
          errorOf(message.getInt(0), message.get(DATA + 1))
              .withCounters(message.get(DATA + 3) & 0xFF, message.get(DATA + 2) & 0xFF),
          time);
    } else {
      deliver(
          FLAGS.frame(message.getInt(0), type, message.get(LENGTH_CODE) & 0xFF, message, DATA),
          (type & ECHO) != 0 ? Sender.THIS_CHANNEL : Sender.OTHER,
          time);
    }
  }

  /** The place in the frame is coded as in an SJA1000. */
  private static Incident.ErrorFrame errorOf(int kind, int place) {
    return switch (kind) {
      case 1 -> Incident.ErrorFrame.BIT_ERROR;
      case 2 -> Incident.ErrorFrame.FORM_ERROR;
      case 4 -> Incident.ErrorFrame.STUFF_ERROR;
      default -> place == ACKNOWLEDGE_SLOT ? Incident.ErrorFrame.NO_ACKNOWLEDGEMENT : SOME_ERROR;
    };
  }

  private Duration time() {
    if (settings.isFd()) {
      return Duration.ofNanos(1000 * stamp.getLong(0));
    }
    long millis =
        Integer.toUnsignedLong(stamp.getInt(0)) | Short.toUnsignedLong(stamp.getShort(4)) << 32;
    return Duration.ofMillis(millis).plusNanos(1000 * Short.toUnsignedLong(stamp.getShort(6)));
  }
}
