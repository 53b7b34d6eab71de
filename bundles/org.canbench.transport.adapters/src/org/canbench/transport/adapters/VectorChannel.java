package org.canbench.transport.adapters;

import com.sun.jna.Native;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.transport.BusException;
import org.canbench.transport.adapters.VendorChannel.Feature;

/** One XLchannelConfig, which is packed without gaps. */
record VectorChannel(ByteBuffer bytes) {
  // XLdriverConfig.
  private static final int COUNT = 4;
  private static final int FIRST = 48;
  private static final int MOST = 64;

  private static final int SIZE = 227;
  private static final int NAME_SIZE = 32;
  private static final int HARDWARE_TYPE = 32;
  private static final int CHANNEL_ON_DEVICE = 34;
  private static final int MASK = 42;
  private static final int CAPABILITIES = 50;
  private static final int BUS_CAPABILITIES = 54;
  private static final int ON_BUS = 58;
  private static final int BIT_RATE = 67;
  private static final int DATA_BIT_RATE = 79;
  private static final int MODE = 83;
  private static final int SERIAL_NUMBER = 147;

  private static final int VIRTUAL = 1;
  private static final int ISO_FD = 0x80000000;
  private static final int USABLE_FOR_CAN = 0x10000;
  private static final int MODE_FD = 0x02;

  /** The CAN channels, which leaves out LIN and the like. The driver must be open. */
  static List<VectorChannel> all(XlDriver xl) throws BusException {
    ByteBuffer all = FrameFlags.structure(FIRST + MOST * SIZE);
    XlDriver.require(xl, xl.xlGetDriverConfig(all.array()), "the driver lists no channels");
    return IntStream.range(0, Math.min(all.getInt(COUNT), MOST))
        .mapToObj(index -> all.slice(FIRST + index * SIZE, SIZE).order(ByteOrder.LITTLE_ENDIAN))
        .filter(bytes -> (bytes.getInt(BUS_CAPABILITIES) & USABLE_FOR_CAN) != 0)
        .map(VectorChannel::new)
        .toList();
  }

  long mask() {
    return bytes.getLong(MASK);
  }

  ChannelRates rates() {
    return new ChannelRates(
        bytes.getInt(BIT_RATE), (bytes.get(MODE) & MODE_FD) == 0 ? 0 : bytes.getInt(DATA_BIT_RATE));
  }

  VendorChannel listed() {
    byte[] name = new byte[NAME_SIZE];
    bytes.get(0, name);
    int serial = bytes.getInt(SERIAL_NUMBER);
    return new VendorChannel(
        mask(),
        Native.toString(name),
        serial == 0 ? "" : Integer.toUnsignedString(serial),
        bytes.get(CHANNEL_ON_DEVICE) & 0xFF,
        Feature.of(
            (bytes.getInt(CAPABILITIES) & ISO_FD) != 0,
            true,
            bytes.get(HARDWARE_TYPE) == VIRTUAL,
            bytes.get(ON_BUS) != 0));
  }
}
