package org.canbench.transport.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.canbench.transport.BitRate;
import org.canbench.transport.BitTiming;
import org.canbench.transport.BusSettings;
import org.canbench.transport.SamplePoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BitTimingTest {
  private static final BitTiming.Limits BX_CAN =
      new BitTiming.Limits(48_000_000, 1, 16, 1, 8, 4, 1, 1024, 1);

  private static BusSettings sampled(int rate, String point) {
    return new BusSettings(
        Optional.of(new BusSettings.Phase(rate, OptionalDouble.of(SamplePoint.parse(point)))),
        Optional.empty());
  }

  @ParameterizedTest
  @CsvSource({"10000, 300", "20000, 150", "50000, 60", "125000, 24", "250000, 12", "500000, 6"})
  void aClassicControllerGetsTheUsualSixteenQuanta(int rate, int prescaler) {
    assertEquals(
        new BitTiming(prescaler, 13, 2, 2), BitTiming.nominal(BusSettings.classic(rate), BX_CAN));
  }

  @ParameterizedTest
  @CsvSource({
    "1000000, 31, 8",
    "2000000, 15, 4",
    "4000000, 7, 2",
    "5000000, 5, 2",
    "8000000, 3, 1"
  })
  void bothPhasesGetTheFinestQuanta(int dataRate, int tseg1, int tseg2) {
    BusSettings settings = BusSettings.fd(500_000, dataRate);
    assertEquals(
        new BitTiming(1, 63, 16, 16),
        BitTiming.nominal(settings, BitTiming.Limits.upTo(40_000_000, 256, 128, 1024)));
    assertEquals(
        new BitTiming(1, tseg1, tseg2, tseg2),
        BitTiming.data(settings, BitTiming.Limits.upTo(40_000_000, 32, 16, 1024)));
  }

  @Test
  void whatTheClockCannotMakeIsRefused() {
    BitTiming.Limits limits = BitTiming.Limits.upTo(40_000_000, 32, 16, 1024);
    assertEquals(
        "the adapter's clock of 40 MHz cannot make 3 Mbit/s",
        assertThrows(
                IllegalArgumentException.class,
                () -> BitTiming.data(BusSettings.fd(500_000, 3_000_000), limits))
            .getMessage());
    assertEquals(
        "the adapter's clock of 48 MHz cannot make 1000 kbit/s sampled at 79 %; the nearest sample"
            + " point is 81.25 %",
        assertThrows(
                IllegalArgumentException.class,
                () -> BitTiming.nominal(sampled(1_000_000, "79"), BX_CAN))
            .getMessage());
    assertEquals(0.875, BitTiming.nominal(sampled(1_000_000, "0.88"), BX_CAN).samplePoint());
    assertThrows(
        IllegalArgumentException.class,
        () ->
            BitTiming.nominal(
                BusSettings.classic(500_000), new BitTiming.Limits(0, 0, 0, 0, 0, 0, 0, 0, 0)));
  }

  @Test
  void ratesAndSamplePointsAreReadAsPeopleTypeThem() {
    for (String text : List.of("2M", "2", "2000", "2000k", "2000000", "2 Mbit/s")) {
      assertEquals(2_000_000, BitRate.parseData(text), text);
    }
    assertEquals(10_000, BitRate.parse("10"));
    for (String text : List.of("87.5%", "87.5 %", "87.5", "0.875")) {
      assertEquals(0.875, SamplePoint.parse(text), text);
    }
    for (String text : List.of("0.8%", "8", "100", "late", "")) {
      assertThrows(IllegalArgumentException.class, () -> SamplePoint.parse(text), text);
    }
    assertThrows(IllegalArgumentException.class, () -> BitRate.parse("2M"));
    assertThrows(IllegalArgumentException.class, () -> BusSettings.fd(500_000, 250_000));
  }
}
