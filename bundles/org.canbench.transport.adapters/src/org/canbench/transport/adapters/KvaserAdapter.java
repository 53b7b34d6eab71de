package org.canbench.transport.adapters;

import com.sun.jna.Native;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.adapters.VendorChannel.Feature;

/** Kvaser's adapters, through CANlib. */
public final class KvaserAdapter extends VendorAdapter {
  private static final int VIRTUAL = 0x10000;
  private static final int FD = 0x80000;
  private static final int SILENT_MODE = 0x200000;
  private static final int IS_OPEN = 0x02;

  public KvaserAdapter() {
    this(DriverSearch.current());
  }

  public KvaserAdapter(DriverSearch drivers) {
    super(drivers);
  }

  @Override
  public String scheme() {
    return "kvaser";
  }

  @Override
  public String title() {
    return "Kvaser CANlib: kvaser:N or kvaser:SERIAL/CHANNEL, [?listen-only]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "Windows and Linux only. It needs a bit rate.",
        "It tells that frames were lost, but not how many.",
        "Some models, such as the Leaf Light, cannot listen only.");
  }

  @Override
  List<VendorChannel> channels() throws BusException {
    Canlib canlib = drivers.load(DriverLibrary.KVASER, Canlib.class);
    synchronized (KvaserLink.OPEN_HANDLES) {
      int count = countAfresh(canlib);
      List<VendorChannel> channels = new ArrayList<>();
      for (int number = 0; number < count; number++) {
        int capabilities = item(canlib, number, Canlib.CAPABILITIES, 4).getInt();
        long serial = item(canlib, number, Canlib.SERIAL_NUMBER, 8).getLong();
        channels.add(
            new VendorChannel(
                number,
                Native.toString(item(canlib, number, Canlib.PRODUCT_NAME, 256).array()),
                serial == 0 ? "" : Long.toString(serial),
                item(canlib, number, Canlib.CHANNEL_ON_DEVICE, 4).getInt(),
                Feature.of(
                    (capabilities & FD) != 0,
                    (capabilities & SILENT_MODE) != 0,
                    (capabilities & VIRTUAL) != 0,
                    (item(canlib, number, Canlib.CHANNEL_FLAGS, 4).getInt() & IS_OPEN) != 0)));
      }
      return channels;
    }
  }

  /** CANlib keeps the list that it made when it was initialised. */
  private static int countAfresh(Canlib canlib) throws BusException {
    int[] count = new int[1];
    canlib.canInitializeLibrary();
    if (KvaserLink.OPEN_HANDLES.get() == 0) {
      // This would close every handle.
      canlib.canUnloadLibrary();
      canlib.canInitializeLibrary();
    } else {
      try {
        canlib.canEnumHardwareEx(count);
      } catch (UnsatisfiedLinkError e) {
        // An older library sees new devices only once all its channels are closed.
      }
    }
    Canlib.require(canlib, canlib.canGetNumberOfChannels(count), "the driver lists no channels");
    return count[0];
  }

  /** All zero if the driver does not have the item. */
  static ByteBuffer item(Canlib canlib, int number, int item, int size) {
    ByteBuffer value = FrameFlags.structure(size);
    return canlib.canGetChannelData(number, item, value.array(), size) < 0
        ? FrameFlags.structure(size)
        : value;
  }

  @Override
  void check(BusSettings settings) {
    Controllers.check(settings);
  }

  @Override
  VendorLink link(VendorLink.Request request) throws BusException {
    return new KvaserLink(drivers.load(DriverLibrary.KVASER, Canlib.class), request);
  }
}
