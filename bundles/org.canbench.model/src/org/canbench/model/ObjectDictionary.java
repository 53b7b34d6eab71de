package org.canbench.model;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.OdFactory;

/** An immutable view of a device file, for the node with one ID. */
public final class ObjectDictionary {
  public static final ObjectDictionary EMPTY =
      new ObjectDictionary(OdFactory.eINSTANCE.createDeviceFile(), 0);

  private final NavigableMap<Address, DictionaryEntry> entries = new TreeMap<>();
  private final Set<Address> configured = new HashSet<>();
  private final Map<Address, String> typeFaults = new HashMap<>();
  private final int nodeId;

  private final DeviceFile file;

  private ObjectDictionary(DeviceFile file, int nodeId) {
    this.file = file;
    this.nodeId = nodeId;
  }

  public static ObjectDictionary of(DeviceFile file, int nodeId) {
    ObjectDictionary dictionary = new ObjectDictionary(file, nodeId);
    for (DictionaryObject object : file.getObjects()) {
      for (Entry leaf : Entries.leavesOf(object)) {
        Entries.dataType(leaf).ifPresent(type -> dictionary.add(leaf, type));
        Entries.typeFault(leaf)
            .ifPresent(fault -> dictionary.typeFaults.put(Entries.addressOf(leaf), fault));
      }
    }
    return dictionary;
  }

  private void add(Entry entry, DataType type) {
    Address address = Entries.addressOf(entry);
    if (!Key.PARAMETER_VALUE.of(entry).isBlank()) {
      configured.add(address);
    }
    Optional<BigDecimal> low = Entries.limit(entry, Key.LOW_LIMIT, nodeId);
    Optional<BigDecimal> high = Entries.limit(entry, Key.HIGH_LIMIT, nodeId);
    // Limits that no value can meet are a fault of the file, and say nothing about the device.
    boolean usable = low.isEmpty() && high.isEmpty() || type.hasValueWithin(low, high);
    // Where the file does not say, the device itself will refuse what it must.
    entries.put(
        address,
        new DictionaryEntry(
            address,
            Key.NAME.of(entry),
            type,
            Entries.access(entry).orElse(Access.RW),
            Entries.isMappable(entry),
            Entries.valueKey(entry).of(entry),
            low.filter(limit -> usable),
            high.filter(limit -> usable)));
  }

  /** Why the type of an object is not known, as words to follow its name. */
  public Optional<String> typeFault(Address address) {
    return Optional.ofNullable(typeFaults.get(address));
  }

  public int nodeId() {
    return nodeId;
  }

  /** Whether the file gives the entry a ParameterValue, rather than only a default. */
  public boolean isConfigured(Address address) {
    return configured.contains(address);
  }

  /** The bits of an integer entry's value, if the file gives one. */
  public OptionalLong integer(Address address) {
    return entry(address)
        .filter(entry -> entry.type().isInteger() && !entry.valueText().isBlank())
        .stream()
        .mapToLong(entry -> entry.type().patternOf(initialValue(entry)))
        .findFirst();
  }

  public boolean isWritable(Address address) {
    return entry(address).filter(DictionaryEntry::isWritable).isPresent();
  }

  /** TPDOs first. */
  public List<Pdo> pdos() {
    return entries.subMap(Address.of(0x1400), Address.of(0x1A00)).keySet().stream()
        .flatMap(address -> Pdo.ofCommunication(address.index()).stream())
        .distinct()
        .sorted(Comparator.comparing(pdo -> !pdo.transmit()))
        .toList();
  }

  public DeviceFile file() {
    return file;
  }

  public ObjectDictionary forNode(int id) {
    return id == nodeId ? this : of(file, id);
  }

  /** In the order of their addresses. */
  public Collection<DictionaryEntry> entries() {
    return Collections.unmodifiableCollection(entries.values());
  }

  public Optional<DictionaryEntry> entry(Address address) {
    return Optional.ofNullable(entries.get(address));
  }

  public boolean hasIndex(int index) {
    Address next = entries.ceilingKey(Address.of(index));
    return next != null && next.index() == index;
  }

  /** Zero if there is no such object. */
  public int highestSubIndex(int index) {
    Address last = entries.floorKey(new Address(index, 0xFF));
    return last != null && last.index() == index ? last.subIndex() : 0;
  }

  /** All entries of that name, in any letter case. */
  public List<DictionaryEntry> named(String name) {
    return entries.values().stream().filter(entry -> entry.name().equalsIgnoreCase(name)).toList();
  }

  /** What the entry holds after power-up; zero or nothing where the file gives no usable value. */
  public byte[] initialValue(DictionaryEntry entry) {
    return ValueText.bytes(entry.valueText(), entry.type(), nodeId)
        .orElseGet(() -> new byte[entry.type().size()]);
  }
}
