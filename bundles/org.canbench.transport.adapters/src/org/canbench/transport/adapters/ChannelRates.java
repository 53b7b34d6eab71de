package org.canbench.transport.adapters;

import org.canbench.transport.BitRate;
import org.canbench.transport.BusSettings;

/**
 * The bit rates that a driver reports for a channel, in bit/s.
 *
 * @param data zero for classic CAN
 */
record ChannelRates(int nominal, int data) {
  /** A driver reports the rate that its clock can make. */
  private static final double TOLERANCE = 0.005;

  boolean match(BusSettings settings) {
    return isNear(nominal, settings.bitRate().orElseThrow())
        && isNear(data, settings.dataBitRate().orElse(0));
  }

  private static boolean isNear(int rate, int wanted) {
    return Math.abs((long) rate - wanted) <= wanted * TOLERANCE;
  }

  @Override
  public String toString() {
    return BitRate.text(nominal) + (data == 0 ? "" : ", data " + BitRate.text(data));
  }
}
