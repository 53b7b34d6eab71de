package org.canbench.commissioning;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.model.file.Location;

/** The configuration that another master was seen to write to a node. The last value counts. */
public final class ObservedConfiguration {
  private static final int RESTORE = 0x1011;

  private final ObjectDictionary dictionary;
  private final Map<Address, byte[]> values = new TreeMap<>();
  private final Map<Address, String> omitted = new TreeMap<>();
  private final Set<Address> changing = new TreeSet<>();
  private final Set<Address> beforeRestore = new TreeSet<>();
  private final Set<Address> unanswered = new TreeSet<>();

  public ObservedConfiguration(ObjectDictionary dictionary) {
    this.dictionary = dictionary;
  }

  /** A write that waits for the node's answer. */
  public void requested(Address address) {
    unanswered.add(address);
  }

  /** A write that the node has confirmed. */
  public void written(Address address, byte[] data) {
    unanswered.remove(address);
    Optional<DictionaryEntry> entry = dictionary.entry(address);
    if (address.index() == RESTORE) {
      beforeRestore.addAll(values.keySet());
    }
    if (Wanted.isCommand(address) || entry.filter(known -> !known.isReadable()).isPresent()) {
      omitted.put(address, "it is a command, or cannot be read back");
    } else if (entry.filter(DictionaryEntry::isWritable).isEmpty()) {
      omitted.put(address, "the device file has no such writable entry");
    } else if (!fits(entry.get().type(), data)) {
      values.remove(address);
      omitted.put(address, "the value " + Value.Bytes.of(data) + " is no " + entry.get().type());
    } else {
      byte[] value =
          entry.get().type().size() > 0
              ? Arrays.copyOf(data, entry.get().type().size())
              : ValueSetting.normal(entry.get().type(), data).toArray();
      byte[] earlier = values.put(address, value);
      omitted.remove(address);
      beforeRestore.remove(address);
      // A PDO is switched off and on again while it is set up.
      if (earlier != null && !Arrays.equals(earlier, value) && !isOfPdo(address)) {
        changing.add(address);
      }
    }
  }

  /** Some masters send four bytes for every number. */
  private static boolean fits(DataType type, byte[] data) {
    return type.size() == 0 || data.length == type.size() || data.length == 4 && type.size() < 4;
  }

  private static boolean isOfPdo(Address address) {
    return Pdo.ofCommunication(address.index())
        .or(() -> Pdo.ofMapping(address.index()))
        .isPresent();
  }

  /** A confirmed write whose value is not whole in the trace. It makes an earlier one stale. */
  public void writtenUnseen(Address address) {
    unanswered.remove(address);
    values.remove(address);
    omitted.put(address, "the trace lacks a part of its last value");
  }

  public void refused(Address address) {
    unanswered.remove(address);
    if (!values.containsKey(address)) {
      omitted.putIfAbsent(address, "the node refused the write");
    }
  }

  /** Returns lines about what was kept and what was left out. */
  public List<String> saveAs(Path path) throws IOException {
    Dcf file = Dcf.blank(dictionary, path, dictionary.nodeId());
    List<String> remarks = new ArrayList<>();
    omitted.forEach((address, reason) -> remarks.add(address + " is left out: " + reason));
    unanswered.forEach(
        address ->
            remarks.add(
                "the last write of " + address + " does not count: the node did not confirm it"));
    Map<Address, byte[]> mappings =
        dictionary.entries().stream()
            .filter(entry -> Pdo.ofMapping(entry.address().index()).isPresent())
            .collect(Collectors.toMap(DictionaryEntry::address, dictionary::initialValue));
    int kept = Backup.keep(values, mappings, dictionary, file, remarks);
    remark(
        remarks,
        changing,
        "written with several values, as set points and commands are, so check the last one: ");
    remark(
        remarks,
        beforeRestore,
        "written before the defaults were restored, so the node may not have them: ");
    remarks.add(
        0,
        "Recovered "
            + kept
            + " values of node "
            + dictionary.nodeId()
            + " into "
            + Location.nameOf(file.save()));
    return remarks;
  }

  private void remark(List<String> remarks, Set<Address> addresses, String text) {
    List<String> kept =
        addresses.stream().filter(values::containsKey).map(Address::toString).toList();
    if (!kept.isEmpty()) {
      remarks.add(text + String.join(", ", kept));
    }
  }
}
