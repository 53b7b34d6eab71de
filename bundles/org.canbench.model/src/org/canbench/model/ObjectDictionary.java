package org.canbench.model;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.SubObject;

/** An immutable view of a device file, for the node with one ID. */
public final class ObjectDictionary {
  public static final ObjectDictionary EMPTY = new ObjectDictionary(0);

  private final NavigableMap<Address, DictionaryEntry> entries = new TreeMap<>();
  private final int nodeId;

  private ObjectDictionary(int nodeId) {
    this.nodeId = nodeId;
  }

  public static ObjectDictionary of(DeviceFile file, int nodeId) {
    ObjectDictionary dictionary = new ObjectDictionary(nodeId);
    for (DictionaryObject object : file.getObjects()) {
      if (object.getSubObjects().isEmpty()) {
        dictionary.add(Address.of(object.getIndex()), object);
      }
      for (SubObject sub : object.getSubObjects()) {
        dictionary.add(new Address(object.getIndex(), sub.getSubIndex()), sub);
      }
    }
    return dictionary;
  }

  private void add(Address address, Entry entry) {
    if (entry.getDataType() == null) {
      return;
    }
    // A manufacturer's own type is still a run of bytes on the bus.
    DataType type = DataType.of(entry.getDataType()).orElse(DataType.DOMAIN);
    String configured = Objects.requireNonNullElse(entry.getParameterValue(), "");
    String value =
        configured.isEmpty() ? Objects.requireNonNullElse(entry.getDefaultValue(), "") : configured;
    Optional<BigDecimal> low = limit(entry.getLowLimit(), type);
    Optional<BigDecimal> high = limit(entry.getHighLimit(), type);
    if (low.isPresent()
        && high.isPresent()
        && low.get().signum() == 0
        && high.get().signum() == 0) {
      // Some generators write two zeros for "no limits".
      low = Optional.empty();
      high = Optional.empty();
    }
    entries.put(
        address,
        new DictionaryEntry(
            address,
            Objects.requireNonNullElse(entry.getName(), ""),
            type,
            entry.getAccess(),
            value,
            low,
            high));
  }

  private Optional<BigDecimal> limit(String text, DataType type) {
    return text == null || !type.isNumber()
        ? Optional.empty()
        : ValueText.number(text, type, nodeId);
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
