package org.canbench.trace.decode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.trace.Identifier;

/** A node's PDOs: as its files state them, and then as SDO transfers in the trace show them. */
final class PdoBook {
  private final Map<Address, Long> values = new HashMap<>();
  private final Map<Pdo, CobId> ids = new LinkedHashMap<>();

  PdoBook(ObjectDictionary dictionary) {
    for (Pdo pdo : dictionary.pdos()) {
      ids.put(pdo, PdoSettings.of(dictionary, pdo).cobId());
      IntStream.rangeClosed(0, dictionary.highestSubIndex(pdo.mappingIndex()))
          .mapToObj(pdo::mapping)
          .forEach(
              address ->
                  dictionary.integer(address).ifPresent(value -> values.put(address, value)));
    }
  }

  /** Returns whether that was news about a PDO. */
  boolean learn(Address address, byte[] data) {
    if (address.index() < 0x1400 || address.index() >= 0x1C00 || data.length == 0) {
      return false;
    }
    Long value = DataType.UNSIGNED32.patternOf(Arrays.copyOf(data, 4));
    Optional<Pdo> pdo = Pdo.ofCommunication(address.index());
    if (pdo.isPresent()) {
      return address.subIndex() == PdoSettings.COB_ID
          && !CobId.of(value).equals(ids.put(pdo.get(), CobId.of(value)));
    }
    Long kept = address.subIndex() == 0 ? value & 0xFF : value;
    return !kept.equals(values.put(address, kept));
  }

  /** A PDO that is switched off counts only where {@code valid} is false. */
  Optional<Pdo> on(Identifier identifier, boolean transmit, boolean valid) {
    return ids.entrySet().stream()
        .filter(
            pdo ->
                pdo.getKey().transmit() == transmit
                    && pdo.getValue().isValid() == valid
                    && pdo.getValue().canId() == identifier.id()
                    && pdo.getValue().isExtended() == identifier.extended()
                    && identifier.id() != 0)
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** Empty unless all of it is known. */
  Optional<PdoMapping> mappingOf(Pdo pdo) {
    long count = values.getOrDefault(pdo.mapping(0), 0L);
    List<PdoMapping.Item> items =
        IntStream.rangeClosed(1, (int) Math.min(count, PdoMapping.MOST_BITS))
            .mapToObj(sub -> PdoMapping.Item.of(values.getOrDefault(pdo.mapping(sub), 0L)))
            .toList();
    return Optional.of(new PdoMapping(items))
        .filter(
            mapping ->
                count > 0
                    && mapping.bits() <= PdoMapping.MOST_BITS
                    && items.stream().allMatch(item -> item.bits() > 0));
  }
}
