package org.canbench.transport.adapters;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.adapters.VendorChannel.Feature;

/** PEAK's USB adapters, through the PCAN-Basic library. */
public final class PcanAdapter extends VendorAdapter {
  private static final int CHANNELS = 16;
  private static final int ABSENT = 0;
  private static final int FREE = 1;
  private static final int FD_CAPABLE = 1;

  public PcanAdapter() {
    this(DriverSearch.current());
  }

  public PcanAdapter(DriverSearch drivers) {
    super(drivers);
  }

  @Override
  public String scheme() {
    return "pcan";
  }

  @Override
  public String title() {
    return "PEAK PCAN-Basic: pcan:usbN[?listen-only]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "USB channels 1 to 16. It needs a bit rate.",
        "It tells that frames were lost, but not how many.",
        "On macOS it reports no error frames, and confirms no frame.");
  }

  @Override
  List<VendorChannel> channels() throws BusException {
    PcanBasic pcan = PcanBasic.load(drivers);
    List<VendorChannel> channels = new ArrayList<>();
    for (int number = 1; number <= CHANNELS; number++) {
      if (value(pcan, number, PcanBasic.CHANNEL_CONDITION, ABSENT) != ABSENT) {
        channels.add(channel(pcan, number, 0));
      }
    }
    return channels;
  }

  /** Not every library tells a channel's features while it is closed. */
  private static VendorChannel channel(PcanBasic pcan, int number, int assumedFeatures) {
    return new VendorChannel(
        handleOf(number),
        "",
        "",
        number,
        Feature.of(
            (value(pcan, number, PcanBasic.CHANNEL_FEATURES, assumedFeatures) & FD_CAPABLE) != 0,
            true,
            false,
            value(pcan, number, PcanBasic.CHANNEL_CONDITION, FREE) != FREE));
  }

  private static int value(PcanBasic pcan, int number, byte parameter, int otherwise) {
    int[] value = new int[1];
    return PcanBasic.succeeded(pcan.getValue(handleOf(number), parameter, value, 4))
        ? value[0]
        : otherwise;
  }

  private static short handleOf(int number) {
    return (short) (number <= 8 ? 0x50 + number : 0x500 + number);
  }

  @Override
  String placeOf(VendorChannel channel, int number) {
    return "usb" + channel.channel();
  }

  @Override
  Finder finder(String place) {
    Matcher match = Pattern.compile("(?i)(?:PCAN_)?usb(?:bus)?([1-9]|1[0-6])").matcher(place);
    if (!match.matches()) {
      throw new IllegalArgumentException("write it as pcan:usb1 to pcan:usb" + CHANNELS);
    }
    return () -> channel(PcanBasic.load(drivers), Integer.parseInt(match.group(1)), FD_CAPABLE);
  }

  /** The library gives the numbers, and tells no serial number to go by. */
  @Override
  VendorChannel again(VendorChannel former) throws BusException {
    return channel(PcanBasic.load(drivers), former.channel(), FD_CAPABLE);
  }

  @Override
  void check(BusSettings settings) {
    PcanTiming.check(settings);
  }

  @Override
  VendorLink link(VendorLink.Request request) throws BusException {
    return new PcanLink(PcanBasic.load(drivers), drivers.system(), request);
  }
}
