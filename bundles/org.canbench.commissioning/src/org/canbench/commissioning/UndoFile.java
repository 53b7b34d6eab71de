package org.canbench.commissioning;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;

/**
 * The DCF with a node's old values. A section of its own marks it, so that it is applied exactly,
 * and holds the values that a DCF cannot spell, such as an empty text.
 */
final class UndoFile {
  static final String SECTION = "CanbenchOldValues";

  private static final String BYTES = "bytes:";

  private UndoFile() {}

  static Path save(List<Setting<?>> settings, ObjectDictionary device, Path path, int nodeId)
      throws IOException {
    Dcf undo =
        device.entries().isEmpty()
            ? Dcf.of(path, nodeId, recordsOf(settings, nodeId).getBytes(StandardCharsets.US_ASCII))
            : Dcf.blank(device, path, nodeId);
    undo.note(SECTION, "Purpose", "Applying this file undoes one change");
    settings.forEach(setting -> setting.record(undo));
    return undo.save();
  }

  static boolean is(ObjectDictionary file) {
    return Facts.section(file.file(), SECTION).isPresent();
  }

  static void record(Dcf undo, Address address, Value.Bytes value) {
    byte[] bytes = value.toArray();
    if (bytes.length == 0 || !undo.set(address, bytes)) {
      undo.note(SECTION, keyOf(address), BYTES + HexFormat.of().formatHex(bytes));
    }
  }

  /** A value that the file holds as bytes. Throws a ValueException if they are garbled. */
  static Optional<Value.Bytes> unspelled(ObjectDictionary file, Address address) {
    Optional<String> text = Facts.get(file.file(), SECTION, keyOf(address)).map(String::strip);
    if (text.isPresent() && !text.get().matches(BYTES + "(\\p{XDigit}{2})*+")) {
      throw new ValueException(
          Dcf.placeOf(file, address)
              + ": ["
              + SECTION
              + "] has no pairs of hexadecimal digits for "
              + address);
    }
    return text.map(
        given -> Value.Bytes.of(HexFormat.of().parseHex(given.substring(BYTES.length()))));
  }

  private static String keyOf(Address address) {
    return String.format("%04Xsub%X", address.index(), address.subIndex());
  }

  /** For a node without a device file, of which only PDOs can be changed. */
  private static String recordsOf(List<Setting<?>> settings, int nodeId) {
    StringBuilder text =
        new StringBuilder("[" + Facts.COMMISSIONING + "]\nNodeID=" + nodeId + "\n");
    for (Setting<?> setting : settings) {
      if (setting instanceof PdoSetting changed) {
        PdoSettings old = changed.before;
        SortedMap<Integer, DataType> subs = new TreeMap<>();
        subs.put(PdoSettings.COB_ID, DataType.UNSIGNED32);
        subs.put(PdoSettings.TRANSMISSION_TYPE, DataType.UNSIGNED8);
        old.inhibitTime().ifPresent(any -> subs.put(PdoSettings.INHIBIT_TIME, DataType.UNSIGNED16));
        old.eventTimer().ifPresent(any -> subs.put(PdoSettings.EVENT_TIMER, DataType.UNSIGNED16));
        old.syncStart().ifPresent(any -> subs.put(PdoSettings.SYNC_START, DataType.UNSIGNED8));
        appendRecord(text, changed.pdo().communicationIndex(), changed + " communication", subs);
        subs.clear();
        IntStream.rangeClosed(1, old.mapping().items().size())
            .forEach(sub -> subs.put(sub, DataType.UNSIGNED32));
        appendRecord(text, changed.pdo().mappingIndex(), changed + " mapping", subs);
      }
    }
    return text.toString();
  }

  private static void appendRecord(
      StringBuilder text, int index, String name, SortedMap<Integer, DataType> subs) {
    subs.put(0, DataType.UNSIGNED8);
    text.append(
        "\n[%04X]\nParameterName=%s\nObjectType=9\nSubNumber=%d\n"
            .formatted(index, name, subs.size()));
    subs.forEach(
        (sub, type) ->
            text.append(
                "\n[%s]\nParameterName=%s %d\nDataType=%d\nAccessType=rw\n"
                    .formatted(keyOf(new Address(index, sub)), name, sub, type.code())));
  }
}
