package org.canbench.transport.adapters;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;

/** candleLight, CANable and other adapters that speak gs_usb, through libusb. */
public final class GsUsbAdapter extends VendorAdapter {
  /** Vendor ID and product ID. */
  private static final Set<Integer> DEVICES =
      Set.of(0x1D50_606F, 0x1209_2323, 0x1CD2_606F, 0x16D0_10B8);

  public GsUsbAdapter() {
    this(DriverSearch.current());
  }

  public GsUsbAdapter(DriverSearch drivers) {
    super(drivers);
  }

  @Override
  public String scheme() {
    return "gsusb";
  }

  @Override
  public String title() {
    return "candleLight (gs_usb): gsusb:N or gsusb:SERIAL/CHANNEL, [?listen-only]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "For Windows and macOS; on Linux, use socketcan. It needs a bit rate.",
        "A CANable with its own firmware is a serial port; use slcan for it.",
        "It confirms a frame before any device has acknowledged it, and may not report a loss.");
  }

  @Override
  List<VendorChannel> channels() throws BusException {
    LibUsb usb = LibUsb.load(drivers);
    List<VendorChannel> channels = new ArrayList<>();
    for (int address : UsbDevice.addresses(usb, DEVICES)) {
      try {
        GsUsbDevice device = GsUsbDevice.acquire(usb, address);
        channels.addAll(device.channels());
        device.release();
      } catch (BusException e) {
        channels.add(new VendorChannel(address, "", "", 0, Set.of(), Optional.of(e.getMessage())));
      }
    }
    // A device in use does not tell how many channels it has, and must not renumber the others.
    channels.sort(Comparator.comparing(channel -> channel.channel() > 0));
    return channels;
  }

  /** Each device has its own clock and limits. */
  @Override
  void check(BusSettings settings) {}

  @Override
  VendorLink link(VendorLink.Request request) throws BusException {
    return new GsUsbLink(LibUsb.load(drivers), request);
  }
}
