package org.canbench.commissioning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.TypedValue;

/** An entry that belongs to no PDO, or several that lock each other. */
final class ValueSetting extends Setting<SortedMap<Address, Value.Bytes>> {
  private final ObjectDictionary file;
  private final SortedMap<Address, Value.Bytes> wanted = new TreeMap<>();

  /** Entries that are to keep their values, but may have to give way for a moment. */
  private final Set<Address> locks = new TreeSet<>();

  ValueSetting(ObjectDictionary file, Map<Address, Value.Bytes> values) {
    this.file = file;
    values.forEach(
        (address, value) -> {
          wanted.put(address, normal(typeOf(address), value.toArray()));
          locks.addAll(WriteOrder.locksOf(address, file));
        });
    locks.removeAll(wanted.keySet());
  }

  /** Without the padding that some devices add. */
  static Value.Bytes normal(DataType type, byte[] bytes) {
    if (type.kind() == DataType.Kind.TEXT) {
      return Value.Bytes.of(type.withoutPadding(bytes));
    }
    return Value.Bytes.of(
        type.isNumber() && bytes.length > type.size() ? Arrays.copyOf(bytes, type.size()) : bytes);
  }

  /** The file need not list a lock. */
  private DataType typeOf(Address address) {
    return file.entry(address).map(DictionaryEntry::type).orElse(DataType.UNSIGNED32);
  }

  @Override
  void begin(RemoteNode node) throws SdoException {
    before = read(node, wanted.keySet());
    for (Address lock : locks) {
      try {
        before.putAll(read(node, Set.of(lock)));
      } catch (SdoException e) {
        // What the device lacks locks nothing.
        if (e.kind() != SdoException.Cause.REFUSED) {
          throw e;
        }
      }
    }
    after = new TreeMap<>(before);
    after.putAll(wanted);
  }

  @Override
  SortedMap<Address, Value.Bytes> read(RemoteNode node) throws SdoException {
    return read(node, before.keySet());
  }

  private SortedMap<Address, Value.Bytes> read(RemoteNode node, Set<Address> addresses)
      throws SdoException {
    SortedMap<Address, Value.Bytes> values = new TreeMap<>();
    for (Address address : addresses) {
      values.put(address, normal(typeOf(address), node.read(address)));
    }
    return values;
  }

  List<Address> changing() {
    return wanted.keySet().stream()
        .filter(address -> !before.get(address).equals(after.get(address)))
        .toList();
  }

  /** Devices do hold values outside their own file's limits, so only a write is judged. */
  List<String> objections() {
    return changing().stream()
        .flatMap(
            address ->
                file
                    .entry(address)
                    .flatMap(entry -> entry.objectionTo(after.get(address).toArray()))
                    .or(() -> secondWatch(address))
                    .map(text -> Dcf.placeOf(file, address) + ": " + nameOf(address) + " " + text)
                    .stream())
        .toList();
  }

  private Optional<String> secondWatch(Address address) {
    int watched = WriteOrder.watchedBy(address, after.get(address));
    return after.keySet().stream()
        .filter(other -> watched != 0 && !other.equals(address))
        .filter(other -> WriteOrder.watchedBy(other, after.get(other)) == watched)
        .map(other -> "cannot watch node " + watched + ", which " + other + " watches")
        .findFirst();
  }

  @Override
  List<Write> writes(SortedMap<Address, Value.Bytes> from, SortedMap<Address, Value.Bytes> to) {
    return WriteOrder.of(from, to);
  }

  @Override
  List<Difference> differences(
      SortedMap<Address, Value.Bytes> from, SortedMap<Address, Value.Bytes> to) {
    return WriteOrder.sorted(to.keySet()).stream()
        .filter(address -> !from.get(address).equals(to.get(address)))
        .map(address -> new Difference(nameOf(address), text(address, from), text(address, to)))
        .toList();
  }

  /** The entries that end as they were, but have another value meanwhile. */
  List<String> pauses() {
    return writes(before, after).stream()
        .map(Write::address)
        .filter(address -> before.get(address).equals(after.get(address)))
        .distinct()
        .map(this::nameOf)
        .toList();
  }

  private String text(Address address, Map<Address, Value.Bytes> values) {
    byte[] bytes = values.get(address).toArray();
    return file.entry(address)
        .map(entry -> TypedValue.brief(bytes, entry))
        .orElseGet(() -> TypedValue.format(bytes, typeOf(address)));
  }

  private String nameOf(Address address) {
    return file.entry(address).map(ObjectCodec::describe).orElse(address.toString());
  }

  @Override
  void record(Dcf undo) {
    writes(before, after)
        .forEach(write -> UndoFile.record(undo, write.address(), before.get(write.address())));
  }

  @Override
  public String toString() {
    return wanted.keySet().stream().map(this::nameOf).collect(Collectors.joining(", "));
  }
}
