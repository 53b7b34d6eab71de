package org.canbench.transport.adapters.tests;

import java.util.List;
import java.util.function.Function;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.adapters.DriverSearch;
import org.canbench.transport.adapters.GsUsbAdapter;
import org.canbench.transport.adapters.IxxatAdapter;
import org.canbench.transport.adapters.KvaserAdapter;
import org.canbench.transport.adapters.PcanAdapter;
import org.canbench.transport.adapters.VectorAdapter;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.Link;

/** The adapters under contract, and how each names the three ports of the doubles. */
enum Vendor {
  PCAN(PcanAdapter::new, 1000L << 32, "usb1", "usb2", "usb9"),
  KVASER(KvaserAdapter::new, 10L << 32, "0", "1", "2"),
  VECTOR(VectorAdapter::new, (1L << 32) / 1000, "0", "1", "2"),
  IXXAT(IxxatAdapter::new, 5L << 31, "0", "1", "2"),
  GSUSB(GsUsbAdapter::new, 1L << 32, "0", "2", "1");

  /** When the lowest 32 bits of its time stamp wrap. */
  final long wrapMicros;

  final Function<DriverSearch, Adapter> maker;
  private final List<String> places;

  Vendor(Function<DriverSearch, Adapter> maker, long wrapMicros, String... places) {
    this.maker = maker;
    this.wrapMicros = wrapMicros;
    this.places = List.of(places);
  }

  Adapter adapter() {
    return maker.apply(Doubles.drivers());
  }

  String uri(int port) {
    return adapter().scheme() + ":" + places.get(port);
  }

  LiveBus connect(int port, BusSettings settings) throws BusException {
    return new LiveBus(adapter(), uri(port), settings);
  }

  Link open(String uri, BusSettings settings) throws BusException {
    return adapter().prepare(BusUri.parse(uri), "can0", settings).open();
  }
}
