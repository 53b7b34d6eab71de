package org.canbench.transport.adapters;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** An IXXAT message channel, and the control of its controller unless another program has that. */
final class IxxatLink extends VendorLink {
  /** The offsets in which the structures of the two libraries differ. */
  private record Layout(int id, int info, int data, int stampClock, int stampDivisor) {
    static final Layout CLASSIC = new Layout(4, 8, 12, 8, 12);
    static final Layout FD = new Layout(8, 12, 16, 76, 80);
  }

  private static final int MESSAGE_SIZE = 80;
  private static final int CAN_CLOCK = 8;

  // The word CANMSGINFO: the type in its lowest byte, and then flags and the length code.
  private static final FrameFlags FLAGS = new FrameFlags(0x800000, 0x400000, 0x400, 0x800, 0x1000);
  private static final int LENGTH_CODE_SHIFT = 16;
  private static final int OVERRUN = 0x100000;
  private static final int SELF_RECEPTION = 0x200000;
  private static final int DATA_FRAME = 0;
  private static final int ERROR = 2;
  private static final int STATUS = 3;
  private static final int TIMER_RESET = 6;

  private static final int MODE_STANDARD = 0x01;
  private static final int MODE_EXTENDED = 0x02;
  private static final int MODE_ERROR_FRAMES = 0x04;
  private static final int MODE_LISTEN_ONLY = 0x08;
  private static final byte LONG_AND_FAST = 0x03;
  private static final byte PASS_ALL = 2;

  private final Vci vci;
  private final Layout layout;
  private final IxxatLine line;
  private final ByteBuffer capabilities = FrameFlags.structure(Vci.CAPABILITIES_SIZE);
  private final ByteBuffer message = FrameFlags.structure(MESSAGE_SIZE);
  private Pointer queues;
  private TickCounter clock;
  private boolean overrun;

  IxxatLink(Vci vci, Request request) {
    super(request);
    this.vci = vci;
    layout = settings.isFd() ? Layout.FD : Layout.CLASSIC;
    line = new IxxatLine(settings.isFd());
  }

  @Override
  void start() throws BusException {
    PointerByReference handle = new PointerByReference();
    require(vci.vciDeviceOpen(new long[] {channel.key()}, handle), CANNOT_OPEN);
    Pointer device = handle.getValue();
    onClose(() -> vci.vciDeviceClose(device));
    require(vci.canChannelOpen(device, channel.channel(), 0, handle), CANNOT_OPEN);
    queues = handle.getValue();
    onClose(() -> vci.canChannelClose(queues));
    require(vci.canChannelGetCaps(queues, capabilities.array()), CANNOT_OPEN);
    long stampHz = Integer.toUnsignedLong(capabilities.getInt(layout.stampClock()));
    long divisor = Integer.toUnsignedLong(capabilities.getInt(layout.stampDivisor()));
    if (stampHz == 0 || divisor == 0) {
      throw new BusException("the driver does not tell how fast the adapter's clock runs");
    }
    clock = new TickCounter(1e9 * divisor / stampHz);
    if (makeQueues(16_384) != 0) {
      require(makeQueues(1024), CANNOT_OPEN);
    }
    require(line.ask(vci, queues), CANNOT_OPEN);
    int controlled = vci.canControlOpen(device, channel.channel(), handle);
    if (controlled == 0) {
      Pointer control = handle.getValue();
      onClose(() -> vci.canControlClose(control));
      setUp(control);
    } else {
      require(line.isRunning() ? 0 : controlled, "another program controls this channel");
      overrun = (line.state() & IxxatLine.OVERRUN) != 0;
      share();
      require(vci.canChannelActivate(queues, 1), CANNOT_OPEN);
    }
  }

  private int makeQueues(int size) {
    short one = 1;
    short outSize = 128;
    return settings.isFd()
        ? vci.canChannelInitialize(queues, (short) size, one, outSize, one, 0, PASS_ALL)
        : vci.canChannelInitialize(queues, (short) size, one, outSize, one);
  }

  private void setUp(Pointer control) throws BusException {
    if (line.isRunning()) {
      noteChangeOfRate();
    }
    if (!has(Vci.BOTH_ID_LENGTHS)) {
      notice("this controller takes only 11-bit identifiers");
    }
    byte mode =
        (byte)
            (MODE_STANDARD
                | (has(Vci.BOTH_ID_LENGTHS) ? MODE_EXTENDED : 0)
                | (has(Vci.ERROR_FRAMES) ? MODE_ERROR_FRAMES : 0)
                | (listenOnly ? MODE_LISTEN_ONLY : 0));
    String refused = "the adapter cannot run at " + settings;
    if (settings.isFd()) {
      byte[] nominal = IxxatLine.nominalTiming(settings);
      byte[] data = IxxatLine.dataTiming(settings);
      require(
          vci.canControlInitialize(
              control, mode, LONG_AND_FAST, PASS_ALL, PASS_ALL, 0, 0, nominal, data),
          refused);
    } else {
      int registers = Controllers.registers(settings);
      require(
          vci.canControlInitialize(control, mode, (byte) (registers >> 8), (byte) registers),
          refused);
    }
    require(vci.canChannelActivate(queues, 1), CANNOT_OPEN);
    // Unlike stopping, this does not wait for a frame that nobody acknowledges.
    onClose(() -> vci.canControlReset(control));
    require(vci.canControlStart(control, 1), CANNOT_OPEN);
  }

  private boolean has(int feature) {
    return (capabilities.getInt(Vci.FEATURES) & feature) != 0;
  }

  @Override
  Optional<ChannelRates> rates() throws BusException {
    if (!line.isRunning() && (line.state() & IxxatLine.BUS_OFF) == 0) {
      throw new BusException("the program that controls this channel has stopped it");
    }
    return Optional.of(line.rates(capabilities.getInt(CAN_CLOCK)));
  }

  @Override
  boolean write(Frame frame) throws BusException {
    if (frame.isExtended() && !has(Vci.BOTH_ID_LENGTHS)) {
      throw new BusException("this controller cannot send 29-bit identifiers");
    }
    int info = FLAGS.of(frame) | SELF_RECEPTION | frame.lengthCode() << LENGTH_CODE_SHIFT;
    int status =
        vci.canChannelPostMessage(
            queues,
            FrameFlags.structure(MESSAGE_SIZE)
                .putInt(layout.id(), frame.id())
                .putInt(layout.info(), info)
                .put(layout.data(), frame.data())
                .array());
    if (status == Vci.QUEUE_FULL) {
      return false;
    }
    require(status, GONE);
    return true;
  }

  @Override
  boolean take(int millis) throws BusException {
    int status =
        millis == 0
            ? vci.canChannelPeekMessage(queues, message.array())
            : vci.canChannelReadMessage(queues, millis, message.array());
    if (status == Vci.TIMEOUT || status == Vci.QUEUE_EMPTY) {
      return false;
    }
    require(status, GONE);
    int info = message.getInt(layout.info());
    if ((info & OVERRUN) != 0) {
      reportLoss();
    }
    switch (info & 0xFF) {
      case DATA_FRAME ->
          deliver(
              FLAGS.frame(
                  message.getInt(layout.id()),
                  settings.isFd() ? info : info & ~FLAGS.fd(),
                  info >> LENGTH_CODE_SHIFT & 0x0F,
                  message,
                  layout.data()),
              (info & SELF_RECEPTION) != 0 ? Sender.THIS_CHANNEL : Sender.OTHER,
              time());
      case ERROR -> report(errorOf(message.get(layout.data())), time());
      case STATUS -> interpretState(message.get(layout.data()));
      case TIMER_RESET -> clock.restart();
      default -> {
        // The controller's start and stop, and wraps of the clock, which we count ourselves.
      }
    }
    return true;
  }

  private Optional<Duration> time() {
    return Optional.of(clock.timeOf(message.getInt(0)));
  }

  private static Incident.ErrorFrame errorOf(int kind) {
    return switch (kind) {
      case 1 -> Incident.ErrorFrame.STUFF_ERROR;
      case 2 -> Incident.ErrorFrame.FORM_ERROR;
      case 3 -> Incident.ErrorFrame.NO_ACKNOWLEDGEMENT;
      case 4, 5 -> Incident.ErrorFrame.BIT_ERROR;
      case 6 -> Incident.ErrorFrame.CRC_ERROR;
      default -> SOME_ERROR;
    };
  }

  private void interpretState(int state) {
    // This bit stays set until the controller is reset.
    if ((state & IxxatLine.OVERRUN) != 0 && !overrun) {
      reportLoss();
    }
    overrun = (state & IxxatLine.OVERRUN) != 0;
    reportState(stateOf(state, IxxatLine.BUS_OFF, 0, IxxatLine.WARNING));
  }

  @Override
  void watch() throws BusException {
    require(line.ask(vci, queues), GONE);
    interpretState(line.state());
  }

  private void require(int status, String complaint) throws BusException {
    Vci.require(vci, status, complaint);
  }
}
