package org.canbench.device;

import java.util.List;
import java.util.function.Function;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** A PDO of a node, as the bench wants it. */
public record PlannedPdo(Node node, ObjectDictionary file, Pdo pdo, PdoSettings settings) {
  /** All PDOs on a bus. {@code files} gives the wanted state of each node. */
  public static List<PlannedPdo> on(Bench bench, Bus bus, Function<Node, ObjectDictionary> files) {
    return bench.canopenNodes(bus).stream()
        .flatMap(node -> of(node, files.apply(node)).stream())
        .toList();
  }

  public static List<PlannedPdo> of(Node node, ObjectDictionary file) {
    return file.pdos().stream()
        .map(pdo -> new PlannedPdo(node, file, pdo, PdoSettings.of(file, pdo)))
        .toList();
  }

  public boolean isActive() {
    return settings.cobId().isValid() && settings.mapping().bits() > 0;
  }

  /** Whether this TPDO is what the other one receives. */
  public boolean feeds(PlannedPdo other) {
    return pdo.transmit()
        && !other.pdo.transmit()
        && node != other.node
        && isActive()
        && other.isActive()
        && settings.cobId().matches(other.settings.cobId().frame());
  }

  /** The entry that holds its event timer. */
  public Address timerAddress() {
    return pdo.transmit() && node.type().has(Dialect.SHARES_EVENT_TIMER)
        ? DeviceType.SHARED_TIMER
        : pdo.communication(PdoSettings.EVENT_TIMER);
  }

  /** Zero if it has none. */
  public long eventMillis() {
    return file.integer(timerAddress()).orElse(0);
  }

  @Override
  public String toString() {
    return node.name() + "'s " + pdo;
  }
}
