package org.canbench.transport.adapters;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.canbench.transport.BitTiming;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** A started channel of a gs_usb device. */
final class GsUsbLink extends VendorLink {
  // struct gs_host_frame. A time stamp follows the data.
  private static final int ID = 4;
  private static final int LENGTH_CODE = 8;
  private static final int FLAGS = 10;
  private static final int DATA = 12;

  /** The highest three bits of the identifier, and the byte of flags, taken as one word. */
  private static final FrameFlags FRAME = new FrameFlags(0x80000000, 0x40000000, 0x02, 0x04, 0x08);

  private static final int OVERRUN = 0x01;
  private static final int RECEIVED = -1;
  private static final int LOST_ARBITRATION = 0x02;

  /** More would use up the buffers that the device needs for received frames. */
  private static final int MOST_UNCONFIRMED = 10;

  private final LibUsb usb;
  private final int number;
  private final BlockingQueue<ByteBuffer> inbox = new LinkedBlockingQueue<>(100_000);
  private final AtomicBoolean overflowed = new AtomicBoolean();

  /** By the number that their echoes will carry. */
  private final AtomicReferenceArray<Frame> unconfirmed =
      new AtomicReferenceArray<>(MOST_UNCONFIRMED);

  private final TickCounter clock = new TickCounter(1000);
  private volatile boolean started;
  private UsbPipes pipes;
  private int features;
  private int nextEcho;

  GsUsbLink(LibUsb usb, Request request) {
    super(request);
    this.usb = usb;
    number = channel.channel();
  }

  @Override
  void start() throws BusException {
    GsUsbDevice device;
    try {
      device = GsUsbDevice.acquire(usb, (int) channel.key());
    } catch (BusException e) {
      throw new BusException("the adapter is " + e.getMessage());
    }
    onClose(device::release);
    features = device.features(number);
    pipes = device.attach(number, this::receive);
    onClose(() -> device.detach(number));
    // A program that was killed has left the channel running, with old frames on their way.
    LibUsb.require(usb, device.stop(number), CANNOT_OPEN);
    String refused = "the adapter cannot run at " + settings;
    BitTiming nominal = BitTiming.nominal(settings, device.nominalLimits(number));
    LibUsb.require(usb, device.setNominalTiming(number, nominal), refused);
    if (settings.isFd()) {
      BitTiming data = BitTiming.data(settings, device.dataLimits(number));
      LibUsb.require(usb, device.setDataTiming(number, data), refused);
    }
    int wanted =
        GsUsbDevice.TIME_STAMPS
            | GsUsbDevice.BUS_ERROR_REPORTS
            | (listenOnly ? GsUsbDevice.LISTEN_ONLY : 0)
            | (settings.isFd() ? GsUsbDevice.FD : 0);
    started = true;
    // A channel that is not stopped goes on acknowledging frames.
    onClose(() -> device.stop(number));
    LibUsb.require(usb, device.start(number, wanted & features), CANNOT_OPEN);
  }

  private void receive(ByteBuffer packet) {
    if (started && !inbox.offer(packet)) {
      overflowed.set(true);
    }
  }

  /** A candleLight echoes a frame as soon as its controller has it. */
  @Override
  boolean echoesAfterSending() {
    return false;
  }

  /** No other program can have the device. */
  @Override
  Optional<ChannelRates> rates() {
    return Optional.empty();
  }

  @Override
  boolean write(Frame frame) throws BusException {
    pipes.requireWorking();
    if (!unconfirmed.compareAndSet(nextEcho, null, frame)) {
      return false;
    }
    int size =
        DATA
            + (settings.isFd() ? Frame.MAX_FD_LENGTH : Frame.MAX_LENGTH)
            + ((features & GsUsbDevice.EXTRA_BYTE) != 0 ? 1 : 0);
    int flags = FRAME.of(frame);
    pipes.write(
        FrameFlags.structure(size)
            .putInt(0, nextEcho)
            .putInt(ID, frame.id() | flags & ~Frame.MAX_EXTENDED_ID)
            .put(LENGTH_CODE, (byte) frame.lengthCode())
            .put(GsUsbDevice.CHANNEL, (byte) number)
            .put(FLAGS, (byte) flags)
            .put(DATA, frame.data())
            .array());
    nextEcho = (nextEcho + 1) % MOST_UNCONFIRMED;
    return true;
  }

  @Override
  boolean take(int millis) throws BusException {
    if (overflowed.getAndSet(false)) {
      reportLoss();
    }
    ByteBuffer packet;
    try {
      packet = inbox.poll(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BusException("reading was interrupted");
    }
    if (packet == null) {
      pipes.requireWorking();
      return false;
    }
    interpret(packet);
    return true;
  }

  private void interpret(ByteBuffer packet) {
    int flags = packet.capacity() > FLAGS ? packet.get(FLAGS) & 0xFF : 0;
    int end = DATA + ((flags & FRAME.fd()) != 0 ? Frame.MAX_FD_LENGTH : Frame.MAX_LENGTH);
    if ((flags & OVERRUN) != 0 || packet.capacity() < end) {
      reportLoss();
    }
    if (packet.capacity() < end) {
      return;
    }
    Optional<Duration> time =
        (features & GsUsbDevice.TIME_STAMPS) != 0 && packet.capacity() >= end + 4
            ? Optional.of(clock.timeOf(packet.getInt(end)))
            : Optional.empty();
    int echo = packet.getInt(0);
    int id = packet.getInt(ID);
    if (echo != RECEIVED) {
      // An echo that we do not expect is left over from another program.
      if (echo >= 0 && echo < MOST_UNCONFIRMED) {
        Optional.ofNullable(unconfirmed.getAndSet(echo, null))
            .ifPresent(frame -> deliver(frame, Sender.THIS_CHANNEL, time));
      }
    } else if ((id & Incident.ErrorFrame.FLAG) == 0) {
      int allFlags = flags | id & ~Frame.MAX_EXTENDED_ID;
      deliver(
          FRAME.frame(id, allFlags, packet.get(LENGTH_CODE) & 0xFF, packet, DATA),
          Sender.OTHER,
          time);
    } else if ((id & Frame.MAX_EXTENDED_ID) != LOST_ARBITRATION) {
      report(new Incident.ErrorFrame(id & Frame.MAX_EXTENDED_ID, packet.getLong(DATA)), time);
    }
  }
}
