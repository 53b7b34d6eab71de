package org.canbench.trace.decode;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.model.Address;
import org.canbench.model.Pdo;

/** Names for the objects of CiA 301 and the best known of CiA 402, for a node without an EDS. */
final class StandardNames {
  private static final Map<Integer, String> OBJECTS =
      Map.ofEntries(
          Map.entry(0x1000, "Device type"),
          Map.entry(0x1001, "Error register"),
          Map.entry(0x1003, "Error history"),
          Map.entry(0x1005, "SYNC COB-ID"),
          Map.entry(0x1006, "SYNC period"),
          Map.entry(0x1008, "Device name"),
          Map.entry(0x1009, "Hardware version"),
          Map.entry(0x100A, "Software version"),
          Map.entry(0x100C, "Guard time"),
          Map.entry(0x100D, "Life time factor"),
          Map.entry(0x1010, "Store parameters"),
          Map.entry(0x1011, "Restore defaults"),
          Map.entry(0x1014, "EMCY COB-ID"),
          Map.entry(0x1016, "Consumer heartbeat time"),
          Map.entry(0x1017, "Producer heartbeat time"));
  private static final List<String> IDENTITY =
      List.of("Identity", "Vendor ID", "Product code", "Revision number", "Serial number");
  private static final List<String> COMMUNICATION =
      List.of("settings", "COB-ID", "transmission type", "inhibit time", "settings", "event timer");

  private StandardNames() {}

  static Optional<String> of(Address address) {
    int sub = address.subIndex();
    return Optional.ofNullable(
            address.index() == 0x1018 && sub < IDENTITY.size()
                ? IDENTITY.get(sub)
                : OBJECTS.get(address.index()))
        .or(
            () ->
                Pdo.ofCommunication(address.index())
                    .map(
                        pdo -> pdo + " " + COMMUNICATION.get(sub < COMMUNICATION.size() ? sub : 0)))
        .or(() -> Pdo.ofMapping(address.index()).map(pdo -> pdo + " mapping"));
  }
}
