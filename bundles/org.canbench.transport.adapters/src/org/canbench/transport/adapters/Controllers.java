package org.canbench.transport.adapters;

import org.canbench.transport.BitTiming;
import org.canbench.transport.BusSettings;

/** Bit timing in the two forms that vendors' libraries take, whatever controller they drive. */
final class Controllers {
  static final int FD_CLOCK_HZ = 80_000_000;

  private static final int SJA1000_CLOCK_HZ = 8_000_000;

  /** One quantum after the sample point is too little for a controller to work out the bit. */
  private static final BitTiming.Limits SJA1000 =
      new BitTiming.Limits(SJA1000_CLOCK_HZ, 2, 16, 2, 8, 1, 1, 64, 1);

  private Controllers() {}

  /** Throws an IllegalArgumentException if these forms cannot hold the settings. */
  static void check(BusSettings settings) {
    nominal(settings);
    if (settings.isFd()) {
      data(settings);
    }
  }

  static BitTiming nominal(BusSettings settings) {
    return BitTiming.nominal(
        settings,
        settings.isFd()
            ? new BitTiming.Limits(FD_CLOCK_HZ, 2, 127, 2, 32, 16, 2, 1024, 1)
            : SJA1000);
  }

  static BitTiming data(BusSettings settings) {
    // With a prescaler of 2 both phases have quanta of one length, as CiA 601-3 advises.
    try {
      return BitTiming.data(settings, dataLimits(2));
    } catch (IllegalArgumentException e) {
      return BitTiming.data(settings, dataLimits(1));
    }
  }

  private static BitTiming.Limits dataLimits(int leastPrescaler) {
    return new BitTiming.Limits(FD_CLOCK_HZ, 2, 32, 2, 16, 16, leastPrescaler, 1024, 1);
  }

  /** BTR0 and BTR1 of an SJA1000, the first in the higher byte. For classic settings. */
  static int registers(BusSettings settings) {
    BitTiming timing = nominal(settings);
    return timing.sjw() - 1 << 14
        | timing.prescaler() - 1 << 8
        | timing.tseg2() - 1 << 4
        | timing.tseg1() - 1;
  }

  static ChannelRates ratesOf(int registers) {
    int quanta = 3 + (registers & 0x0F) + (registers >> 4 & 0x07);
    return new ChannelRates(SJA1000_CLOCK_HZ / ((registers >> 8 & 0x3F) + 1) / quanta, 0);
  }
}
