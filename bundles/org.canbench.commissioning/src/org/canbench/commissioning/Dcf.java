package org.canbench.commissioning;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.eds.Conversion;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.FileFormat;
import org.canbench.eds.edit.Edits;
import org.canbench.model.Access;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.model.TypedValue;
import org.canbench.model.ValueText;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileNames;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Entry;

/** A DCF whose ParameterValues are being set. All else in it stays as it is. */
public final class Dcf {
  private final Path path;
  private final int nodeId;
  private final DeviceFileResource resource;

  private Dcf(Path path, int nodeId, byte[] content) throws IOException {
    this.path = path;
    this.nodeId = nodeId;
    resource = DeviceFileResource.read(path, content);
  }

  public static Dcf of(Path path, int nodeId, byte[] content) throws IOException {
    return new Dcf(path, nodeId, content);
  }

  /** A new file for a device, with no value configured. */
  public static Dcf blank(ObjectDictionary device, Path path, int nodeId) throws IOException {
    DeviceFileResource source = (DeviceFileResource) device.file().eResource();
    FileFormat format =
        FileFormat.ofName(path.toString())
            .filter(found -> found.isConfiguration() && found != FileFormat.CONCISE_DCF)
            .orElseThrow(() -> new IOException("its name must end in .dcf or .xdc"));
    DeviceFileResource copy =
        DeviceFileResource.read(
            Path.of("copy." + source.getURI().fileExtension()), source.toBytes());
    Facts.section(copy.deviceFile(), UndoFile.SECTION)
        .ifPresent(copy.deviceFile().getSections()::remove);
    copy.deviceFile().getObjects().stream()
        .flatMap(Entries::withSubs)
        .filter(entry -> !Key.PARAMETER_VALUE.of(entry).isEmpty())
        .toList()
        .forEach(entry -> Edits.set(entry, Key.PARAMETER_VALUE.toString(), null));
    return new Dcf(path, nodeId, Conversion.of(copy, path, format, Optional.of(nodeId)).content());
  }

  private static Optional<Entry> find(DeviceFile file, Address address) {
    return Entries.object(file, address.index()).stream()
        .<Entry>flatMap(object -> Entries.leavesOf(object).stream())
        .filter(entry -> Entries.addressOf(entry).equals(address))
        .findFirst();
  }

  /** The file and line of an entry's value. */
  static String placeOf(ObjectDictionary dictionary, Address address) {
    return FileNames.nameOf(dictionary.file().eResource().getURI())
        + find(dictionary.file(), address)
            .map(
                entry ->
                    ":"
                        + dictionary
                            .file()
                            .getLayout()
                            .lineOf(entry, Key.PARAMETER_VALUE.toString()))
            .orElse("");
  }

  /** Returns false if the file has no such entry, or cannot hold these bytes. */
  public boolean set(Address address, byte[] bytes) {
    Optional<Entry> entry = find(resource.deviceFile(), address);
    Optional<DataType> type =
        entry.flatMap(Entries::dataType).filter(found -> bytes.length >= found.size());
    Optional<String> text =
        type.stream()
            .flatMap(found -> spellings(address, bytes, found))
            .filter(
                given ->
                    given.equals(given.strip())
                        && resource.canEncode(given)
                        && given.lines().count() <= 1
                        && ValueText.bytes(given, type.get(), nodeId)
                            .filter(back -> Arrays.equals(back, bytes))
                            .isPresent())
            .findFirst();
    text.filter(given -> !given.isEmpty())
        .filter(
            given ->
                Key.PARAMETER_VALUE.of(entry.get()).isBlank()
                    || ValueText.bytes(Key.PARAMETER_VALUE.of(entry.get()), type.get(), nodeId)
                        .filter(old -> Arrays.equals(old, bytes))
                        .isEmpty())
        .ifPresent(given -> Edits.set(entry.get(), Key.PARAMETER_VALUE.toString(), given));
    return text.isPresent();
  }

  /** A backup must give the same bytes back, which the likeliest reading of a text may not. */
  private static Stream<String> spellings(Address address, byte[] bytes, DataType type) {
    return switch (type.kind()) {
      case TEXT ->
          type.readingsOf(bytes).stream()
              .filter(text -> !text.matches("(?s).*[\\p{Cntrl}&&[^\\t]].*"));
      case BYTES -> Stream.of(HexFormat.of().withUpperCase().formatHex(bytes));
      default ->
          Stream.of(
              type.kind() == DataType.Kind.UNSIGNED && type.size() > 2 && address.index() < 0x2000
                  ? TypedValue.hex(bytes, type)
                  : TypedValue.format(bytes, type));
    };
  }

  public void set(Address address, long bits) {
    find(resource.deviceFile(), address)
        .filter(
            entry ->
                Entries.access(entry).map(Access::isWritable).orElse(true) || entry.isImplied())
        .flatMap(Entries::dataType)
        .ifPresent(type -> set(address, type.bytesOf(bits)));
  }

  void note(String section, String key, String value) {
    Edits.set(Facts.sectionOrNew(resource.deviceFile(), section), key, value);
  }

  /** Sets what can be written of the PDO. */
  public void set(Pdo pdo, PdoSettings settings) {
    set(pdo.communication(PdoSettings.COB_ID), settings.cobId().unsigned());
    set(pdo.communication(PdoSettings.TRANSMISSION_TYPE), settings.transmissionType());
    settings
        .inhibitTime()
        .ifPresent(steps -> set(pdo.communication(PdoSettings.INHIBIT_TIME), steps));
    settings
        .eventTimer()
        .ifPresent(millis -> set(pdo.communication(PdoSettings.EVENT_TIMER), millis));
    settings.syncStart().ifPresent(start -> set(pdo.communication(PdoSettings.SYNC_START), start));
    List<PdoMapping.Item> items = settings.mapping().items();
    set(pdo.mapping(0), items.size());
    for (int i = 0; i < items.size(); i++) {
      set(pdo.mapping(i + 1), items.get(i).entry());
    }
  }

  public ObjectDictionary dictionary() {
    return ObjectDictionary.of(resource.deviceFile(), nodeId);
  }

  public byte[] content() throws IOException {
    return resource.toBytes();
  }

  public Path save() throws IOException {
    AtomicFile.write(path, content());
    return path;
  }
}
