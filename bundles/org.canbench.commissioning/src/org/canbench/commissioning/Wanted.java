package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.device.DeviceType;
import org.canbench.device.Dialect;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.model.ValueText;

/**
 * The state that a node should have.
 *
 * @param notes what the file gives, but cannot be applied
 */
public record Wanted(
    ObjectDictionary file,
    Map<Address, Value.Bytes> values,
    Map<Pdo, PdoWish> pdos,
    List<String> notes) {
  private static final Set<Integer> COMMANDS =
      Set.of(0x1003, 0x1010, 0x1011, 0x1023, 0x1F50, 0x1F51);

  /** Writing these sets something off, and reading them gives something else. */
  static boolean isCommand(Address address) {
    return COMMANDS.contains(address.index());
  }

  public boolean isEmpty() {
    return values.isEmpty() && pdos.isEmpty();
  }

  /** The ParameterValues of a DCF. Throws a ValueException if one does not fit its type. */
  public static Wanted of(ObjectDictionary file) {
    Map<Pdo, PdoWish> pdos = new LinkedHashMap<>();
    file.pdos().forEach(pdo -> PdoWish.of(file, pdo).ifPresent(wish -> pdos.put(pdo, wish)));
    Map<Address, Value.Bytes> values = new TreeMap<>();
    List<String> notes = new ArrayList<>();
    for (DictionaryEntry entry : file.entries()) {
      Address address = entry.address();
      UndoFile.unspelled(file, address).ifPresent(value -> values.put(address, value));
      if (!file.isConfigured(address) || !entry.isWritable()) {
        continue;
      }
      Optional<byte[]> bytes = ValueText.bytes(entry.valueText(), entry.type(), file.nodeId());
      boolean ofPdo =
          Pdo.ofCommunication(address.index()).or(() -> Pdo.ofMapping(address.index())).isPresent();
      if (bytes.isEmpty()) {
        throw new ValueException(
            Dcf.placeOf(file, address)
                + ": the value '"
                + entry.valueText()
                + "' of "
                + address
                + " is no "
                + entry.type());
      }
      if (!entry.isReadable() || isCommand(address)) {
        notes.add(
            ObjectCodec.describe(entry)
                + " is left out: it cannot be read back, and may be a command");
      } else if (!ofPdo) {
        values.put(address, Value.Bytes.of(bytes.get()));
      }
    }
    return new Wanted(file, values, pdos, notes);
  }

  public static Wanted of(DeviceType type, Pdo pdo, PdoWish wish) {
    Map<Pdo, PdoWish> pdos = new LinkedHashMap<>(Map.of(pdo, wish));
    if (pdo.transmit()
        && pdo.number() > 0
        && wish.eventTimer().isPresent()
        && type.has(Dialect.SHARES_EVENT_TIMER)) {
      pdos.put(pdo, wish.withoutTimer());
      pdos.put(new Pdo(true, 0), PdoWish.onlyTimer(wish.eventTimer()));
    }
    return new Wanted(type.dictionary(), Map.of(), pdos, List.of());
  }
}
