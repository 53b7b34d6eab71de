package org.canbench.transport.adapters;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.adapters.VendorChannel.Feature;

/** IXXAT's adapters, through the VCI driver of HMS. */
public final class IxxatAdapter extends VendorAdapter {
  // VCIDEVICEINFO.
  private static final int INFORMATION_SIZE = 304;
  private static final int SERIAL = 32;
  private static final int DESCRIPTION = 48;
  private static final int MAKER = 176;

  private static final int MOST_CONTROLLERS = 32;
  private static final int BUS_CAN = 1;

  public IxxatAdapter() {
    this(DriverSearch.current());
  }

  public IxxatAdapter(DriverSearch drivers) {
    super(drivers);
  }

  @Override
  public String scheme() {
    return "ixxat";
  }

  @Override
  public String title() {
    return "IXXAT VCI: ixxat:N or ixxat:SERIAL/CHANNEL, [?listen-only]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "Windows only. It needs a bit rate.",
        "It tells that frames were lost, but not how many.",
        "It reports error passive as error warning.");
  }

  @Override
  List<VendorChannel> channels() throws BusException {
    Vci vci = Vci.load(drivers, false);
    boolean fd = false;
    try {
      // Only the library for CAN FD is sure to tell which channels can do it.
      vci = Vci.load(drivers, true);
      fd = true;
    } catch (BusException e) {
      // Version 3 of the driver has none, and classic CAN works without it.
    }
    PointerByReference list = new PointerByReference();
    Vci.require(vci, vci.vciEnumDeviceOpen(list), "the driver lists no devices");
    try {
      List<VendorChannel> channels = new ArrayList<>();
      ByteBuffer information = FrameFlags.structure(INFORMATION_SIZE);
      int status;
      while ((status = vci.vciEnumDeviceNext(list.getValue(), information.array())) == 0) {
        channels.addAll(channelsOf(vci, fd, information));
      }
      Vci.require(vci, status == Vci.END_OF_LIST ? 0 : status, "the driver lists no devices");
      return channels;
    } finally {
      vci.vciEnumDeviceClose(list.getValue());
    }
  }

  private static List<VendorChannel> channelsOf(Vci vci, boolean fd, ByteBuffer information) {
    long id = information.getLong(0);
    String name = Native.toString(Arrays.copyOfRange(information.array(), DESCRIPTION, MAKER));
    String serial = serialOf(Arrays.copyOfRange(information.array(), SERIAL, DESCRIPTION));
    PointerByReference device = new PointerByReference();
    if (vci.vciDeviceOpen(new long[] {id}, device) != 0) {
      return List.of(
          new VendorChannel(
              id, name, serial, 0, Set.of(), Optional.of("not answering its driver")));
    }
    try {
      short[] controllers = new short[1 + MOST_CONTROLLERS];
      vci.vciDeviceGetCaps(device.getValue(), controllers);
      long count =
          IntStream.rangeClosed(1, Math.min(controllers[0], MOST_CONTROLLERS))
              .filter(index -> controllers[index] >> 8 == BUS_CAN)
              .count();
      List<VendorChannel> channels = new ArrayList<>();
      for (int number = 0; number < count; number++) {
        Optional<Set<Feature>> features = featuresOf(vci, fd, device.getValue(), number);
        channels.add(
            new VendorChannel(
                id,
                name,
                serial,
                number,
                features.orElse(Set.of()),
                features.isPresent()
                    ? Optional.empty()
                    : Optional.of("in use by a program that does not share it")));
      }
      return channels;
    } finally {
      vci.vciDeviceClose(device.getValue());
    }
  }

  /** Most devices have a text here, and some a GUID. */
  private static String serialOf(byte[] bytes) {
    String text = Native.toString(bytes);
    return text.matches("[\\w-]{4,}") ? text : HexFormat.of().withUpperCase().formatHex(bytes);
  }

  private static Optional<Set<Feature>> featuresOf(
      Vci vci, boolean fd, Pointer device, int number) {
    PointerByReference channel = new PointerByReference();
    if (vci.canChannelOpen(device, number, 0, channel) != 0) {
      return Optional.empty();
    }
    try {
      ByteBuffer capabilities = FrameFlags.structure(Vci.CAPABILITIES_SIZE);
      vci.canChannelGetCaps(channel.getValue(), capabilities.array());
      int features = capabilities.getInt(Vci.FEATURES);
      IxxatLine line = new IxxatLine(fd);
      return Optional.of(
          Feature.of(
              (features & Vci.FD) == Vci.FD,
              (features & Vci.LISTEN_ONLY) != 0,
              false,
              line.ask(vci, channel.getValue()) == 0 && line.isRunning()));
    } finally {
      vci.canChannelClose(channel.getValue());
    }
  }

  /** For CAN FD the driver works the timing out itself. */
  @Override
  void check(BusSettings settings) {
    if (!settings.isFd()) {
      Controllers.check(settings);
    }
  }

  @Override
  VendorLink link(VendorLink.Request request) throws BusException {
    return new IxxatLink(Vci.load(drivers, request.settings().isFd()), request);
  }
}
