package org.canbench.eds.concise;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.canbench.model.Access;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.ObjectWrite;
import org.canbench.model.Pdo;
import org.canbench.model.PdoRemapping;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;

/** The writes that give a device its configured values, in an order that it will accept. */
public final class ConfigurationWrites {

  private final NavigableMap<Address, byte[]> configured = new TreeMap<>();
  private final Map<Address, Entry> writable = new HashMap<>();
  private final List<ObjectWrite> writes = new ArrayList<>();
  private final Optional<Integer> nodeId;

  private ConfigurationWrites(Optional<Integer> nodeId) {
    this.nodeId = nodeId;
  }

  /** {@code skipped} is told of each configured value that cannot be written. */
  public static List<ObjectWrite> of(
      DeviceFile file, Optional<Integer> nodeId, Consumer<String> skipped) throws IOException {
    ConfigurationWrites plan = new ConfigurationWrites(nodeId);
    List<String> readOnly = new ArrayList<>();
    for (Entry entry :
        file.getObjects().stream()
            .<Entry>flatMap(object -> Entries.leavesOf(object).stream())
            .toList()) {
      boolean writable =
          Entries.access(entry).map(Access::isWritable).orElse(true) || isCounter(entry);
      if (writable) {
        plan.writable.put(Entries.addressOf(entry), entry);
      }
      if (!Key.PARAMETER_VALUE.of(entry).isEmpty()) {
        if (writable) {
          plan.configured.put(
              Entries.addressOf(entry),
              plan.bytesOf(entry)
                  .orElseThrow(
                      () ->
                          new IOException(
                              "line "
                                  + file.getLayout().lineOf(entry, Key.PARAMETER_VALUE.toString())
                                  + ": the value of "
                                  + Entries.labelOf(entry)
                                  + Entries.typeFault(entry)
                                      .map(fault -> " cannot be read: it " + fault)
                                      .orElse(" does not fit its type"))));
        } else {
          readOnly.add(Entries.labelOf(entry));
        }
      }
    }
    if (!readOnly.isEmpty()) {
      skipped.accept(
          "the values of " + readOnly.size() + " read-only entries, such as " + readOnly.get(0));
    }
    plan.order();
    return plan.writes;
  }

  /** A compact mapping says that its count is read-only, though that is how it is changed. */
  private static boolean isCounter(Entry entry) {
    DictionaryObject object = Entries.objectOf(entry);
    return entry.isImplied()
        && Pdo.ofMapping(object.getIndex()).isPresent()
        && Entries.access(object).filter(Access::isWritable).isPresent();
  }

  private Optional<byte[]> bytesOf(Entry entry) throws IOException {
    String text = Entries.valueKey(entry).of(entry);
    if (nodeId.isEmpty() && ValueText.usesNodeId(text)) {
      throw new IOException(
          Entries.labelOf(entry)
              + " depends on the node ID, which the file does not give; use --node-id");
    }
    return text.isEmpty()
        ? Optional.empty()
        : Entries.dataType(entry).flatMap(type -> ValueText.bytes(text, type, nodeId.orElse(0)));
  }

  private void order() throws IOException {
    while (!configured.isEmpty()) {
      int index = configured.firstKey().index();
      Optional<Pdo> pdo = Pdo.ofCommunication(index).or(() -> Pdo.ofMapping(index));
      if (pdo.isPresent()) {
        remap(pdo.get());
      } else {
        take(index, (address, data) -> writes.add(new ObjectWrite(address, data)));
      }
    }
  }

  /** The COB-ID and the count are written even if the file leaves them at their defaults. */
  private void remap(Pdo pdo) throws IOException {
    PdoRemapping remapping = new PdoRemapping(pdo);
    Address cobId = pdo.communication(1);
    finalValue(cobId)
        .filter(bytes -> bytes.length == DataType.UNSIGNED32.size())
        .ifPresent(id -> remapping.invalidate(DataType.UNSIGNED32.patternOf(id)).set(cobId, id));
    if (!of(pdo.mappingIndex()).isEmpty()) {
      finalValue(pdo.mapping(0)).ifPresent(count -> remapping.set(pdo.mapping(0), count));
    }
    take(pdo.communicationIndex(), remapping::set);
    take(pdo.mappingIndex(), remapping::set);
    writes.addAll(remapping.writes());
  }

  private Optional<byte[]> finalValue(Address address) throws IOException {
    return writable.containsKey(address) ? bytesOf(writable.get(address)) : Optional.empty();
  }

  private Map<Address, byte[]> of(int index) {
    return configured.subMap(Address.of(index), true, new Address(index, 0xFF), true);
  }

  private void take(int index, BiConsumer<Address, byte[]> taker) {
    of(index).forEach(taker);
    of(index).clear();
  }
}
