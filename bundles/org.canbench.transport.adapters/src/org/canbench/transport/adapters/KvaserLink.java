package org.canbench.transport.adapters;

import com.sun.jna.NativeLong;
import com.sun.jna.ptr.NativeLongByReference;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.canbench.transport.BitTiming;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/**
 * An open Kvaser channel. A handle must not be in two calls at once, so one reads and another
 * writes. The first receives each frame of the second once it has left, and that is our echo.
 */
final class KvaserLink extends VendorLink {
  /** In this process. Its lock keeps the library from being unloaded while a handle is opened. */
  static final AtomicInteger OPEN_HANDLES = new AtomicInteger();

  // How to open a channel.
  private static final int ACCEPT_VIRTUAL = 0x20;
  private static final int REQUIRE_INIT_ACCESS = 0x80;
  private static final int NO_INIT_ACCESS = 0x100;
  private static final int OPEN_FD = 0x400;

  // Codes of canIoCtl.
  private static final int MICROS_PER_TICK = 6;
  private static final int FLUSH_TRANSMIT_QUEUE = 11;
  private static final int RECEIVE_QUEUE_SIZE = 27;
  private static final int RESET_CLOCK_AT_BUS_ON = 30;
  private static final int LOCAL_ECHO = 32;

  private static final FrameFlags FLAGS = new FrameFlags(0x04, 0x01, 0x10000, 0x20000, 0x40000);
  private static final int STANDARD = 0x02;
  private static final int ERROR_FRAME = 0x20;
  private static final int OVERRUNS = 0x600;
  private static final int STUFF_ERROR = 0x800;
  private static final int FORM_ERROR = 0x1000;
  private static final int CRC_ERROR = 0x2000;
  private static final int BIT_ERRORS = 0xC000;

  private static final int PASSIVE = 0x01;
  private static final int BUS_OFF = 0x02;
  private static final int WARNING = 0x04;
  private static final int CHANNEL_IS_FD = 0x04;
  private static final int SILENT = 1;
  private static final int NORMAL = 4;
  private static final int TICK_MICROS = 10;

  private final Canlib canlib;
  private final TickCounter clock = new TickCounter(TICK_MICROS * 1000);
  private final NativeLongByReference id = new NativeLongByReference();
  private final NativeLongByReference ticks = new NativeLongByReference();
  private final ByteBuffer data = FrameFlags.structure(Frame.MAX_FD_LENGTH);
  private final int[] length = new int[1];
  private final int[] flags = new int[1];
  private int reader;
  private int writer;
  private boolean channelIsFd;
  private boolean overrun;

  KvaserLink(Canlib canlib, Request request) {
    super(request);
    this.canlib = canlib;
  }

  @Override
  void start() throws BusException {
    // Without init access, setting the rate would report success and do nothing.
    reader = open(REQUIRE_INIT_ACCESS);
    if (reader >= 0) {
      setUp();
    } else {
      int state = KvaserAdapter.item(canlib, (int) channel.key(), Canlib.CHANNEL_FLAGS, 4).getInt();
      channelIsFd = (state & CHANNEL_IS_FD) != 0;
      reader = require(open(NO_INIT_ACCESS), CANNOT_OPEN);
      share();
    }
    require(canlib.canIoCtl(reader, MICROS_PER_TICK, new int[] {TICK_MICROS}, 4), CANNOT_OPEN);
    require(canlib.canIoCtl(reader, LOCAL_ECHO, new int[] {1}, 1), CANNOT_OPEN);
    // Linux has a fixed size, and refuses this.
    canlib.canIoCtl(reader, RECEIVE_QUEUE_SIZE, new int[] {20_000}, 4);
    goOnBus(reader);
    if (!listenOnly) {
      writer = require(open(NO_INIT_ACCESS), CANNOT_OPEN);
      canlib.canIoCtl(writer, RESET_CLOCK_AT_BUS_ON, new int[] {0}, 4);
      goOnBus(writer);
      onClose(this::discardUnsentFrames);
    }
  }

  private int open(int access) {
    synchronized (OPEN_HANDLES) {
      int handle =
          canlib.canOpenChannel(
              (int) channel.key(), access | ACCEPT_VIRTUAL | (settings.isFd() ? OPEN_FD : 0));
      if (handle >= 0) {
        OPEN_HANDLES.incrementAndGet();
        onClose(
            () -> {
              canlib.canClose(handle);
              OPEN_HANDLES.decrementAndGet();
            });
      }
      return handle;
    }
  }

  private void setUp() throws BusException {
    String refused = "the adapter cannot run at " + settings;
    BitTiming nominal = Controllers.nominal(settings);
    NativeLong rate = new NativeLong(settings.bitRate().orElseThrow());
    require(
        canlib.canSetBusParams(reader, rate, nominal.tseg1(), nominal.tseg2(), nominal.sjw(), 1, 0),
        refused);
    channelIsFd = settings.isFd();
    if (channelIsFd) {
      BitTiming fast = Controllers.data(settings);
      NativeLong fastRate = new NativeLong(settings.dataBitRate().orElseThrow());
      require(
          canlib.canSetBusParamsFd(reader, fastRate, fast.tseg1(), fast.tseg2(), fast.sjw()),
          refused);
    }
    requireOurRates();
    require(
        canlib.canSetBusOutputControl(reader, listenOnly ? SILENT : NORMAL),
        listenOnly ? CANNOT_LISTEN : CANNOT_OPEN);
  }

  private void goOnBus(int handle) throws BusException {
    require(canlib.canBusOn(handle), CANNOT_OPEN);
    onClose(() -> canlib.canBusOff(handle));
  }

  /** If another program keeps the channel on the bus, they would leave at any later time. */
  private void discardUnsentFrames() {
    if (hasUnsentFrames()) {
      canlib.canIoCtl(writer, FLUSH_TRANSMIT_QUEUE, null, 0);
    }
  }

  @Override
  Optional<ChannelRates> rates() throws BusException {
    NativeLongByReference nominal = new NativeLongByReference();
    NativeLongByReference fast = new NativeLongByReference();
    int[] other = new int[1];
    try {
      require(canlib.canGetBusParams(reader, nominal, other, other, other, other, other), GONE);
      if (channelIsFd) {
        require(canlib.canGetBusParamsFd(reader, fast, other, other, other), GONE);
      }
    } catch (UnsatisfiedLinkError e) {
      // A library that cannot tell the rates can still set them.
      return Optional.empty();
    }
    return Optional.of(new ChannelRates(nominal.getValue().intValue(), fast.getValue().intValue()));
  }

  @Override
  boolean write(Frame frame) throws BusException {
    int status =
        canlib.canWrite(
            writer,
            new NativeLong(frame.id()),
            Arrays.copyOf(frame.data(), Frame.MAX_FD_LENGTH),
            frame.length(),
            FLAGS.of(frame) | (frame.isExtended() ? 0 : STANDARD));
    if (status == Canlib.QUEUE_FULL || status == Canlib.INTERRUPTED) {
      return false;
    }
    require(status, GONE);
    return true;
  }

  @Override
  boolean take(int millis) throws BusException {
    int status =
        canlib.canReadWait(reader, id, data.array(), length, flags, ticks, new NativeLong(millis));
    if (status == Canlib.NO_MESSAGE || status == Canlib.TIMEOUT || status == Canlib.INTERRUPTED) {
      return false;
    }
    require(status, GONE);
    Optional<Duration> time = Optional.of(clock.timeOf(ticks.getValue().intValue()));
    if ((flags[0] & OVERRUNS) != 0) {
      reportLoss();
    }
    if ((flags[0] & ERROR_FRAME) != 0) {
      report(errorOf(flags[0]), time);
    } else {
      int lengthCode = Frame.lengthCodeOf(Math.min(length[0], Frame.MAX_FD_LENGTH));
      deliver(
          FLAGS.frame(id.getValue().intValue(), flags[0], lengthCode, data, 0),
          Sender.UNTOLD,
          time);
    }
    return true;
  }

  private static Incident.ErrorFrame errorOf(int flags) {
    if ((flags & STUFF_ERROR) != 0) {
      return Incident.ErrorFrame.STUFF_ERROR;
    }
    if ((flags & FORM_ERROR) != 0) {
      return Incident.ErrorFrame.FORM_ERROR;
    }
    if ((flags & CRC_ERROR) != 0) {
      return Incident.ErrorFrame.CRC_ERROR;
    }
    return (flags & BIT_ERRORS) != 0 ? Incident.ErrorFrame.BIT_ERROR : SOME_ERROR;
  }

  @Override
  void watch() throws BusException {
    NativeLongByReference answer = new NativeLongByReference();
    canlib.canRequestChipStatus(reader);
    int status = canlib.canReadStatus(reader, answer);
    if (status == Canlib.INTERRUPTED || status == Canlib.TIMEOUT) {
      return;
    }
    require(status, GONE);
    int state = answer.getValue().intValue();
    // A loss is flagged on the next frame, and there may be none. These bits stay set.
    if ((state & OVERRUNS) != 0 && !overrun) {
      reportLoss();
    }
    overrun = (state & OVERRUNS) != 0;
    reportState(stateOf(state, BUS_OFF, PASSIVE, WARNING));
  }

  private int require(int result, String complaint) throws BusException {
    return Canlib.require(canlib, result, complaint);
  }
}
