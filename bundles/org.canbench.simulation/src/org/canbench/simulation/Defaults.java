package org.canbench.simulation;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.Sync;
import org.canbench.canopen.TimeOfDay;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.device.DeviceType;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/**
 * What a node holds when it leaves the factory: the file's values, and what a real device knows
 * besides.
 */
final class Defaults {
  private final ObjectDictionary dictionary;
  private final int nodeId;
  private final OptionalLong serial;

  Defaults(ObjectDictionary dictionary, int nodeId, OptionalLong serial) {
    this.dictionary = dictionary.forNode(nodeId);
    this.nodeId = nodeId;
    this.serial = serial;
  }

  ObjectDictionary dictionary() {
    return dictionary;
  }

  byte[] of(DictionaryEntry entry) {
    byte[] given = dictionary.initialValue(entry);
    return entry.type().isInteger()
        ? entry
            .type()
            .bytesOf(
                completed(
                    entry.address(), entry.type().patternOf(given), entry.valueText().isBlank()))
        : given;
  }

  /** Part 1 to 4 of the identity, which LSS needs even where the file has no such entry. */
  long identity(int part) {
    Address address = new Address(0x1018, part);
    return dictionary
        .entry(address)
        .filter(entry -> entry.type().isInteger())
        .map(entry -> entry.type().patternOf(of(entry)))
        .orElseGet(() -> completed(address, 0, true));
  }

  private long completed(Address address, long given, boolean blank) {
    int index = address.index();
    int sub = address.subIndex();
    Optional<Pdo> pdo = Pdo.ofCommunication(index).filter(found -> sub == PdoSettings.COB_ID);
    if (pdo.isPresent()) {
      return pdo.get().number() < 4
          ? withNodeId(given, pdo.get().defaultBase())
          : given == 0 ? new CobId(0).withValid(false).unsigned() : given;
    }
    if (index == 0x1014 || index == 0x1200 && (sub == 1 || sub == 2)) {
      return withNodeId(given, index == 0x1014 ? Emergency.BASE : sub == 1 ? 0x600 : 0x580);
    }
    if (index == 0x1018 && sub == Identity.PARTS) {
      return serial.orElse(given);
    }
    boolean namesDevice = index == 0x1018 && (sub == 1 || sub == 2);
    return blank || namesDevice && given == 0 ? fallback(address) : given;
  }

  /**
   * Many files give only the base of a predefined identifier, or its sum with the ID that they were
   * made for.
   */
  private long withNodeId(long given, int base) {
    CobId id = CobId.of(given);
    boolean predefined =
        given == 0
            || !id.isExtended()
                && (id.canId() == base
                    || id.canId() == base + Facts.nodeId(dictionary.file()).orElse(0));
    return predefined ? id.withCanId(base + nodeId).unsigned() : given;
  }

  private long fallback(Address address) {
    int index = address.index();
    int sub = address.subIndex();
    if (index == 0x1005 || index == 0x1012) {
      return (index == 0x1005 ? Sync.DEFAULT_ID : TimeOfDay.DEFAULT_ID).unsigned();
    }
    if (index == 0x1018 && sub >= 1 && sub < Identity.PARTS) {
      Identity stated = DeviceType.of(dictionary).identity();
      return List.of(stated.vendor(), stated.product(), stated.revision()).get(sub - 1);
    }
    if (Pdo.ofCommunication(index).isPresent() && sub == PdoSettings.TRANSMISSION_TYPE) {
      return 255;
    }
    boolean countsEntries = sub == 0 && index != 0x1003 && Pdo.ofMapping(index).isEmpty();
    return countsEntries ? dictionary.highestSubIndex(index) : 0;
  }
}
