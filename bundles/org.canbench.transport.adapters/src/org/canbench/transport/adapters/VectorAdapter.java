package org.canbench.transport.adapters;

import java.util.List;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;

/** Vector's adapters, through the XL Driver Library. */
public final class VectorAdapter extends VendorAdapter {
  static final String NO_DRIVER = "the driver does not start; install Vector's Driver Setup";

  public VectorAdapter() {
    this(DriverSearch.current());
  }

  public VectorAdapter(DriverSearch drivers) {
    super(drivers);
  }

  @Override
  public String scheme() {
    return "vector";
  }

  @Override
  public String title() {
    return "Vector XL Driver Library: vector:N or vector:SERIAL/CHANNEL, [?listen-only]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "Windows only. It needs a bit rate.",
        "It tells that frames were lost, but not how many.",
        "Channels count from 0, so the socket CH1 is channel 0.");
  }

  @Override
  List<VendorChannel> channels() throws BusException {
    XlDriver xl = drivers.load(DriverLibrary.VECTOR, XlDriver.class);
    XlDriver.require(xl, xl.xlOpenDriver(), NO_DRIVER);
    try {
      return VectorChannel.all(xl).stream().map(VectorChannel::listed).toList();
    } finally {
      xl.xlCloseDriver();
    }
  }

  @Override
  void check(BusSettings settings) {
    Controllers.check(settings);
  }

  @Override
  VendorLink link(VendorLink.Request request) throws BusException {
    return new VectorLink(drivers.load(DriverLibrary.VECTOR, XlDriver.class), request);
  }
}
