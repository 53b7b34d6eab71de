package org.canbench.transport.adapters;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.canbench.transport.BitTiming;
import org.canbench.transport.BusSettings;

/** Bit timing as PCAN-Basic has it: two registers for classic CAN, and a text for CAN FD. */
final class PcanTiming {
  /**
   * PEAK's own registers for the usual rates in bit/s, which every version of its library takes.
   */
  private static final Map<Integer, Integer> USUAL =
      Map.of(
          1_000_000, 0x0014, 800_000, 0x0016, 500_000, 0x001C, 250_000, 0x011C, 125_000, 0x031C,
          100_000, 0x432F, 50_000, 0x472F, 20_000, 0x532F, 10_000, 0x672F);

  private static final Pattern PAIR = Pattern.compile("(\\w+)\\s*=\\s*(\\d{1,9})");

  private PcanTiming() {}

  static void check(BusSettings settings) {
    if (settings.isFd()) {
      text(settings);
    } else {
      registers(settings);
    }
  }

  static short registers(BusSettings settings) {
    int rate = settings.bitRate().orElseThrow();
    return (short)
        (USUAL.containsKey(rate) && !settings.hasSamplePoint()
            ? USUAL.get(rate)
            : Controllers.registers(settings));
  }

  static String text(BusSettings settings) {
    return "f_clock="
        + Controllers.FD_CLOCK_HZ
        + phase("nom", Controllers.nominal(settings))
        + phase("data", Controllers.data(settings));
  }

  private static String phase(String name, BitTiming timing) {
    return String.format(
        Locale.ROOT,
        ",%1$s_brp=%2$d,%1$s_tseg1=%3$d,%1$s_tseg2=%4$d,%1$s_sjw=%5$d",
        name,
        timing.prescaler(),
        timing.tseg1(),
        timing.tseg2(),
        timing.sjw());
  }

  static Optional<ChannelRates> ratesOf(String text) {
    Map<String, Long> values = new HashMap<>();
    PAIR.matcher(text)
        .results()
        .forEach(pair -> values.put(pair.group(1), Long.parseLong(pair.group(2))));
    int nominal = rate(values, "nom");
    return nominal == 0
        ? Optional.empty()
        : Optional.of(new ChannelRates(nominal, rate(values, "data")));
  }

  private static int rate(Map<String, Long> values, String phase) {
    long clock = values.getOrDefault("f_clock", values.getOrDefault("f_clock_mhz", 0L) * 1_000_000);
    long cycles =
        values.getOrDefault(phase + "_brp", 0L)
            * (1
                + values.getOrDefault(phase + "_tseg1", 0L)
                + values.getOrDefault(phase + "_tseg2", 0L));
    return cycles == 0 ? 0 : (int) (clock / cycles);
  }
}
