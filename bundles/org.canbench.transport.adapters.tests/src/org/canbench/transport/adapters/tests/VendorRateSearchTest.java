package org.canbench.transport.adapters.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.OptionalInt;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.BitRateSearch;
import org.canbench.transport.live.Link;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The search for a bit rate, through each vendor's library. */
class VendorRateSearchTest extends Doubles {
  /** Before each read, a tenth of a second passes and a device sends its frame. */
  private static final class BusyBus implements BitRateSearch.Subject {
    private final Vendor vendor;
    private final String frame;
    private long now;

    BusyBus(Vendor vendor, String frame) {
      this.vendor = vendor;
      this.frame = frame;
    }

    @Override
    public Link listen(BusSettings settings) throws BusException {
      return vendor.open(vendor.uri(0) + "?listen-only", settings);
    }

    @Override
    public boolean isCancelled() {
      assertTrue(say("settings 0").endsWith(" silent"), say("settings 0"));
      now += Duration.ofMillis(100).toNanos();
      say("receive " + frame);
      return false;
    }

    @Override
    public long nanoTime() {
      return now;
    }
  }

  private static void assertFound(Vendor vendor, BusSettings truth, String frame)
      throws BusException {
    say("device " + truth.bitRate().getAsInt() + " " + truth.dataBitRate().orElse(0));
    assertEquals(truth, BitRateSearch.find(new BusyBus(vendor, frame), OptionalInt.empty()));
    assertEquals("", say("wire"));
    assertEquals("off", say("settings 0"));
  }

  @ParameterizedTest
  @EnumSource
  void findsTheRatesInSilence(Vendor vendor) throws BusException {
    assertFound(vendor, BusSettings.classic(10_000), "705#05");
    assertFound(vendor, BusSettings.fd(250_000, 4_000_000), "123##1AA");
  }
}
