package org.canbench.device.check;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;

/**
 * The share of a bus that cyclic traffic takes, if every frame has the most stuff bits.
 *
 * @param irregular TPDOs that have no rate, and so are not in the share
 */
public record BusLoad(double share, int irregular) {
  public static BusLoad of(Bench bench, Bus bus, Function<Node, ObjectDictionary> files) {
    List<ObjectDictionary> nodes = bench.canopenNodes(bus).stream().map(files).toList();
    double syncs =
        nodes.stream()
            .mapToDouble(file -> rate(file.integer(Address.of(0x1006)).orElse(0) / 1000.0))
            .max()
            .orElse(0);
    double bits = syncs * bitsOf(0, false);
    for (ObjectDictionary file : nodes) {
      bits += rate(file.integer(Address.of(0x1017)).orElse(0)) * bitsOf(1, false);
    }
    int irregular = 0;
    for (PlannedPdo planned : PlannedPdo.on(bench, bus, files)) {
      if (planned.pdo().transmit() && planned.isActive()) {
        double rate = rateOf(planned, syncs);
        irregular += rate == 0 ? 1 : 0;
        bits +=
            rate
                * bitsOf(
                    planned.settings().mapping().bytes(), planned.settings().cobId().isExtended());
      }
    }
    return new BusLoad(bits / bus.bitsPerSecond(), irregular);
  }

  private static double rateOf(PlannedPdo planned, double syncs) {
    int type = planned.settings().transmissionType();
    if (type <= PdoSettings.LAST_SYNCHRONOUS) {
      return syncs / Math.max(1, type);
    }
    return type < PdoSettings.ON_EVENT || planned.eventMillis() == 0
        ? 0
        : rate(Math.max(planned.eventMillis(), planned.settings().inhibitTime().orElse(0) / 10.0));
  }

  private static double rate(double periodMillis) {
    return periodMillis <= 0 ? 0 : 1000 / periodMillis;
  }

  private static int bitsOf(int bytes, boolean extended) {
    int stuffed = (extended ? 54 : 34) + 8 * bytes;
    return stuffed + (stuffed - 1) / 4 + 13;
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.1f %%", 100 * share)
        + (irregular == 0
            ? ""
            : ", plus " + irregular + (irregular == 1 ? " TPDO" : " TPDOs") + " without a rate");
  }
}
