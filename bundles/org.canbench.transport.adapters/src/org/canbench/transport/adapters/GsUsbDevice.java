package org.canbench.transport.adapters;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.canbench.transport.BitTiming;
import org.canbench.transport.BusException;
import org.canbench.transport.adapters.VendorChannel.Feature;

/**
 * A device that speaks gs_usb. It can be claimed only once and all its channels share one pair of
 * endpoints, so their links share this.
 */
final class GsUsbDevice {
  // Features.
  static final int LISTEN_ONLY = 0x01;
  static final int TIME_STAMPS = 0x10;
  static final int FD = 0x100;
  static final int EXTRA_BYTE = 0x200;
  static final int BUS_ERROR_REPORTS = 0x1000;
  private static final int FD_LIMITS = 0x400;

  /** Where a packet names its channel. */
  static final int CHANNEL = 9;

  // Requests.
  private static final int SET_BYTE_ORDER = 0;
  private static final int SET_TIMING = 1;
  private static final int SET_MODE = 2;
  private static final int GET_LIMITS = 4;
  private static final int GET_DEVICE = 5;
  private static final int SET_DATA_TIMING_OF_CANTACT = 8;
  private static final int SET_DATA_TIMING = 10;
  private static final int GET_FD_LIMITS = 11;

  private static final int LIMITS_SIZE = 40;
  private static final int FD_LIMITS_SIZE = 72;
  private static final String NO_ANSWER = "not answering as gs_usb firmware does";

  private record Key(LibUsb usb, int address) {}

  /** Its lock guards the count of users too. */
  private static final Map<Key, GsUsbDevice> IN_USE = new HashMap<>();

  private final Key key;
  private final UsbDevice device;
  private final String name;
  private final String serial;
  private final boolean earlyCantact;
  private final List<ByteBuffer> limits = new ArrayList<>();
  private final Map<Integer, Consumer<ByteBuffer>> receivers = new ConcurrentHashMap<>();
  private Optional<UsbPipes> pipes = Optional.empty();
  private int users;

  private GsUsbDevice(Key key, UsbDevice device) throws BusException {
    this.key = key;
    this.device = device;
    name = device.productName();
    serial = device.serialNumber();
    LibUsb.require(key.usb(), device.tell(SET_BYTE_ORDER, 1, 0xBEEF), NO_ANSWER);
    ByteBuffer about = device.ask(GET_DEVICE, 1, 12, NO_ANSWER);
    earlyCantact = name.equals("CANtact Pro") && about.getInt(4) <= 2;
    for (int channel = 0; channel <= (about.get(3) & 0xFF); channel++) {
      limits.add(device.ask(GET_LIMITS, channel, LIMITS_SIZE, NO_ANSWER));
    }
  }

  /** Must be released. The message of a failure completes the words "the adapter is". */
  static GsUsbDevice acquire(LibUsb usb, int address) throws BusException {
    synchronized (IN_USE) {
      Key key = new Key(usb, address);
      if (!IN_USE.containsKey(key)) {
        UsbDevice device = UsbDevice.claim(usb, address);
        try {
          IN_USE.put(key, new GsUsbDevice(key, device));
        } catch (BusException e) {
          device.close();
          throw e;
        }
      }
      IN_USE.get(key).users++;
      return IN_USE.get(key);
    }
  }

  void release() {
    synchronized (IN_USE) {
      if (--users == 0) {
        IN_USE.remove(key);
        if (pipes.map(UsbPipes::close).orElse(true)) {
          device.close();
        }
      }
    }
  }

  List<VendorChannel> channels() {
    List<VendorChannel> channels = new ArrayList<>();
    for (int channel = 0; channel < limits.size(); channel++) {
      int features = features(channel);
      channels.add(
          new VendorChannel(
              key.address(),
              name,
              serial,
              channel,
              Feature.of(
                  (features & FD) != 0,
                  (features & LISTEN_ONLY) != 0,
                  false,
                  receivers.containsKey(channel))));
    }
    return channels;
  }

  int features(int channel) {
    return limits.get(channel).getInt(0) | (earlyCantact ? EXTRA_BYTE : 0);
  }

  /** Has the channel's packets given to the receiver, until {@link #detach}. */
  UsbPipes attach(int channel, Consumer<ByteBuffer> receiver) throws BusException {
    synchronized (IN_USE) {
      if (pipes.isEmpty()) {
        pipes = Optional.of(device.openPipes(this::distribute));
      }
      if (receivers.putIfAbsent(channel, receiver) != null) {
        throw new BusException("this channel is open already, and cannot be shared");
      }
      return pipes.get();
    }
  }

  void detach(int channel) {
    receivers.remove(channel);
  }

  private void distribute(ByteBuffer packet) {
    if (packet.capacity() > CHANNEL) {
      receivers.getOrDefault(packet.get(CHANNEL) & 0xFF, unwanted -> {}).accept(packet);
    }
  }

  BitTiming.Limits nominalLimits(int channel) {
    return limitsAt(limits.get(channel), 8);
  }

  BitTiming.Limits dataLimits(int channel) throws BusException {
    return (features(channel) & FD_LIMITS) == 0
        ? nominalLimits(channel)
        : limitsAt(
            device.ask(GET_FD_LIMITS, channel, FD_LIMITS_SIZE, VendorLink.GONE), LIMITS_SIZE);
  }

  private static BitTiming.Limits limitsAt(ByteBuffer answer, int at) {
    return new BitTiming.Limits(
        answer.getInt(4),
        answer.getInt(at),
        answer.getInt(at + 4),
        answer.getInt(at + 8),
        answer.getInt(at + 12),
        answer.getInt(at + 16),
        answer.getInt(at + 20),
        answer.getInt(at + 24),
        answer.getInt(at + 28));
  }

  // These return libusb's result.

  int setNominalTiming(int channel, BitTiming timing) {
    return setTiming(SET_TIMING, channel, timing);
  }

  int setDataTiming(int channel, BitTiming timing) {
    return setTiming(earlyCantact ? SET_DATA_TIMING_OF_CANTACT : SET_DATA_TIMING, channel, timing);
  }

  private int setTiming(int request, int channel, BitTiming timing) {
    int propagation = timing.tseg1() / 2;
    return device.tell(
        request,
        channel,
        propagation,
        timing.tseg1() - propagation,
        timing.tseg2(),
        timing.sjw(),
        timing.prescaler());
  }

  int start(int channel, int features) {
    return device.tell(SET_MODE, channel, 1, features);
  }

  int stop(int channel) {
    return device.tell(SET_MODE, channel, 0, 0);
  }
}
