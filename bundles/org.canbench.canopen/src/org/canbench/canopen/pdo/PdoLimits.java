package org.canbench.canopen.pdo;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.model.od.Entry;
import org.canbench.transport.Frame;

/** What a device file allows for one PDO. An empty dictionary allows whatever CiA 301 does. */
public record PdoLimits(ObjectDictionary dictionary, Pdo pdo) {
  private boolean isDescribed() {
    return !dictionary.entries().isEmpty();
  }

  public boolean exists(Address address) {
    return !isDescribed() || dictionary.entry(address).isPresent();
  }

  public boolean canWrite(Address address) {
    return !isDescribed() || dictionary.isWritable(address);
  }

  /** The compact form of a mapping calls its count read-only, though that is how it is changed. */
  public boolean canWriteCount() {
    return canWrite(pdo.mapping(0))
        || canWrite(pdo.mapping(1))
            && Entries.object(dictionary.file(), pdo.mappingIndex())
                .flatMap(object -> Entries.sub(object, 0))
                .filter(Entry::isImplied)
                .isPresent();
  }

  public boolean isFixed() {
    return !canWrite(pdo.mapping(1));
  }

  /** How many objects the mapping record can name. */
  public int capacity() {
    return isDescribed() ? dictionary.highestSubIndex(pdo.mappingIndex()) : PdoMapping.MOST_BITS;
  }

  /**
   * The step in which lengths are mapped, in bits. A file whose own mappings break its Granularity
   * is not believed, nor one that gives the size of a whole PDO there.
   */
  public int granularity() {
    int stated = Facts.count(dictionary.file(), Facts.DEVICE_INFO, "Granularity").orElse(0);
    return stated > 1
            && stated < PdoMapping.MOST_BITS
            && dictionary.pdos().stream()
                .flatMap(other -> PdoSettings.factoryItems(dictionary, other).stream())
                .allMatch(item -> item.bits() % stated == 0)
        ? stated
        : 1;
  }

  /**
   * All of an entry or a dummy; empty if the address is neither. A BOOLEAN fills its byte where the
   * device maps no single bits.
   */
  public Optional<PdoMapping.Item> itemAt(Address address) {
    return PdoMapping.Item.dummy(address)
        .or(() -> dictionary.entry(address).map(PdoMapping.Item::of))
        .map(
            item ->
                item.bits() == 1
                    ? new PdoMapping.Item(address, Math.min(granularity(), Byte.SIZE))
                    : item);
  }

  public boolean canCarry(DictionaryEntry entry) {
    return entry.mappable() && (pdo.transmit() ? entry.isReadable() : entry.isWritable());
  }

  /** Why the device could not get from one state to the other. */
  public Optional<String> objection(PdoSettings now, PdoSettings wanted) {
    return Stream.of(
            mappingObjection(now.mapping(), wanted.mapping()),
            idObjection(now.cobId(), wanted.cobId()),
            Optional.of("cannot have the transmission type " + wanted.transmissionType())
                .filter(
                    text ->
                        wanted.transmissionType() != now.transmissionType()
                            && !PdoSettings.isTransmissionType(wanted.transmissionType(), pdo)),
            objection(
                PdoSettings.TRANSMISSION_TYPE,
                "transmission type",
                OptionalInt.of(now.transmissionType()),
                OptionalInt.of(wanted.transmissionType())),
            objection(
                PdoSettings.INHIBIT_TIME, "inhibit time", now.inhibitTime(), wanted.inhibitTime()),
            objection(
                PdoSettings.EVENT_TIMER, "event timer", now.eventTimer(), wanted.eventTimer()),
            objection(PdoSettings.SYNC_START, "SYNC start", now.syncStart(), wanted.syncStart()))
        .flatMap(Optional::stream)
        .findFirst()
        .map(text -> pdo + " " + text);
  }

  private Optional<String> idObjection(CobId now, CobId wanted) {
    if (now.equals(wanted)) {
      return Optional.empty();
    }
    if (!canWrite(pdo.communication(PdoSettings.COB_ID))) {
      return Optional.of("has a fixed COB-ID");
    }
    return Optional.of(
            String.format(
                "cannot use the identifier 0x%X, which is reserved or too long",
                wanted.bits() & Frame.MAX_EXTENDED_ID))
        .filter(text -> wanted.isValid() && !wanted.isAssignable());
  }

  private Optional<String> objection(int sub, String name, OptionalInt now, OptionalInt wanted) {
    if (now.equals(wanted)) {
      return Optional.empty();
    }
    if (now.isEmpty() || !exists(pdo.communication(sub))) {
      return Optional.of("has no " + name);
    }
    return dictionary
        .entry(pdo.communication(sub))
        .flatMap(entry -> entry.objectionTo(entry.type().bytesOf(wanted.orElse(0))))
        .map(text -> name + " " + text);
  }

  private Optional<String> mappingObjection(PdoMapping now, PdoMapping wanted) {
    if (now.equals(wanted)) {
      return Optional.empty();
    }
    if (isFixed()) {
      return Optional.of("has a fixed mapping");
    }
    if (wanted.bits() > PdoMapping.MOST_BITS) {
      return Optional.of("would have " + wanted.bits() + " bits; 64 is the most");
    }
    if (wanted.items().size() > capacity()
        || !canWriteCount() && wanted.items().size() != now.items().size()) {
      return Optional.of(
          canWriteCount()
              ? "has room for " + capacity() + " objects"
              : "must have exactly " + now.items().size() + " objects");
    }
    return wanted.items().stream().flatMap(item -> itemObjection(item).stream()).findFirst();
  }

  /** Why a mapping that a device has reported cannot be. */
  public List<String> faultsOf(PdoMapping mapping) {
    return Stream.concat(
            Stream.of("it has " + mapping.bits() + " bits; 64 is the most")
                .filter(text -> mapping.bits() > PdoMapping.MOST_BITS),
            mapping.items().stream()
                .flatMap(item -> itemObjection(item).stream())
                .map(text -> "it " + text))
        .toList();
  }

  private Optional<String> itemObjection(PdoMapping.Item item) {
    Optional<DictionaryEntry> entry = dictionary.entry(item.address());
    String why = "";
    if (item.bits() == 0) {
      why = "its length is not known";
    } else if (item.bits() % granularity() != 0) {
      why =
          "the file's Granularity allows only steps of "
              + granularity()
              + " bits, not "
              + item.bits();
    } else if (item.isDummy() || !isDescribed()) {
      return Optional.empty();
    } else if (entry.isEmpty()) {
      why = "the device has no such object";
    } else if (!canCarry(entry.get())) {
      why =
          !entry.get().mappable()
              ? "it is not mappable"
              : pdo.transmit() ? "it is write-only" : "it is read-only";
    } else if (entry.get().type().isNumber() && item.bits() > entry.get().type().size() * 8) {
      why = "it has only " + entry.get().type().size() * 8 + " bits";
    }
    return why.isEmpty()
        ? Optional.empty()
        : Optional.of("cannot carry " + item.address() + ": " + why);
  }
}
