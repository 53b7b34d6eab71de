package org.canbench.commissioning;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.model.file.Location;

/** Reads a node into a DCF. */
public final class Backup {
  private static final int MOST_SILENT = 5;

  private Backup() {}

  /**
   * Returns lines about what was read and what was left out. The file is written only if the node
   * kept answering.
   */
  public static List<String> of(Master master, SdoEndpoint endpoint, Path path)
      throws CommissioningException, IOException {
    ObjectDictionary dictionary = endpoint.type().dictionary();
    Dcf file = master.offload(() -> Dcf.blank(dictionary, path, endpoint.nodeId()));
    Map<Address, byte[]> values = new TreeMap<>();
    List<String> remarks = new ArrayList<>();
    List<DictionaryEntry> entries =
        dictionary.entries().stream()
            .filter(
                entry ->
                    entry.isReadable()
                        && !Wanted.isCommand(entry.address())
                        && entry.type() != DataType.DOMAIN)
            .toList();
    int silent = 0;
    for (DictionaryEntry entry : entries) {
      master.progress("Reading " + endpoint, values.size() + remarks.size(), entries.size());
      try {
        values.put(
            entry.address(),
            ValueSetting.normal(entry.type(), master.node(endpoint).read(entry.address()))
                .toArray());
        silent = 0;
      } catch (SdoException e) {
        master.requireRunning();
        String failure = master.explain(endpoint, "the read of " + entry.address(), e);
        if (e.kind() == SdoException.Cause.SILENT
            && (++silent == MOST_SILENT
                || values.isEmpty()
                || entry == entries.get(entries.size() - 1))) {
          throw new CommissioningException(failure + "; no backup was written");
        }
        remarks.add(failure);
      }
    }
    int kept = keep(values, Map.of(), dictionary, file, remarks);
    remarks.add(
        0, "Read " + kept + " values of " + endpoint + " into " + Location.nameOf(file.save()));
    return remarks;
  }

  /**
   * Sets the values that are configuration, and returns their number.
   *
   * @param defaults what the device has where {@code values} says nothing
   */
  static int keep(
      Map<Address, byte[]> values,
      Map<Address, byte[]> defaults,
      ObjectDictionary dictionary,
      Dcf file,
      List<String> remarks) {
    Map<Address, byte[]> state = new TreeMap<>(defaults);
    state.putAll(values);
    List<Address> received = receivedObjects(state);
    List<Address> live =
        values.keySet().stream()
            .filter(
                address -> received.contains(address) || SetPoints.ofProfile(address, dictionary))
            .toList();
    values.keySet().removeAll(live);
    if (!live.isEmpty()) {
      remarks.add(
          "left out, since applying them could switch an output: "
              + live.stream().map(Address::toString).collect(Collectors.joining(", ")));
    }
    int kept = 0;
    for (Map.Entry<Address, byte[]> value : values.entrySet()) {
      if (file.set(value.getKey(), value.getValue())) {
        kept++;
      } else {
        remarks.add("a DCF cannot hold the value of " + value.getKey());
      }
    }
    return kept;
  }

  /** What an RPDO names is a set point or a command, not configuration. */
  private static List<Address> receivedObjects(Map<Address, byte[]> values) {
    return values.entrySet().stream()
        .filter(
            value ->
                value.getValue().length == 4
                    && Pdo.ofMapping(value.getKey().index())
                        .filter(pdo -> !pdo.transmit())
                        .isPresent())
        .map(value -> PdoMapping.Item.of(DataType.UNSIGNED32.patternOf(value.getValue())).address())
        .toList();
  }
}
