package org.canbench.eds;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.eds.concise.ConciseLayout;
import org.canbench.eds.concise.ConfigurationWrites;
import org.canbench.eds.edit.Compact;
import org.canbench.eds.edit.ObjectList;
import org.canbench.eds.edit.Templates;
import org.canbench.eds.ini.IniLayout;
import org.canbench.eds.xdd.XddLayout;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ObjectWrite;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.eclipse.emf.common.util.ECollections;
import org.eclipse.emf.ecore.util.EcoreUtil;

/**
 * A device file in another format.
 *
 * @param losses what the new format could not hold, in words
 */
public record Conversion(byte[] content, List<String> losses) {
  private static final List<Key> CONFIGURED =
      List.of(Key.PARAMETER_VALUE, Key.DENOTATION, Key.UPLOAD_FILE, Key.DOWNLOAD_FILE);

  private static final Set<Key> COUNTS_AND_FLAGS =
      Set.of(Key.SUB_NUMBER, Key.COMPACT_SUB_OBJ, Key.OBJECT_TYPE, Key.OBJ_FLAGS, Key.PDO_MAPPING);

  /** The source's model is used up. {@code nodeId} overrides the source's own. */
  public static Conversion of(
      DeviceFileResource source, Path target, FileFormat format, Optional<Integer> nodeId)
      throws IOException {
    DeviceFile file = source.deviceFile();
    if (format == FileFormat.CONCISE_DCF) {
      return source.format() == format
          ? new Conversion(source.toBytes(), List.of())
          : concise(file, nodeId.or(() -> Facts.nodeId(file)));
    }
    if (format.isConfiguration()) {
      nodeId.ifPresent(
          id ->
              Keys.set(
                  Facts.section(file, Facts.COMMISSIONING)
                      .orElseGet(() -> Templates.addSection(file, Facts.COMMISSIONING)),
                  "NodeID",
                  id.toString()));
    }
    if (format == FileFormat.DCF && (source.format() != format || nodeId.isPresent())) {
      dropBlankNumbers(file);
    }
    if (source.format() == format) {
      return new Conversion(source.toBytes(), List.of());
    }
    Keys.set(
        Facts.sectionOrNew(file, Facts.FILE_INFO), "FileName", target.getFileName().toString());
    DeviceFile wanted = EcoreUtil.copy(file);
    if (!format.isConfiguration()) {
      dropConfiguration(file);
    }
    List<String> losses = new ArrayList<>();
    byte[] content;
    if (source.format().family() == format.family()) {
      content = source.toBytes();
    } else {
      losses.addAll(file.getLayout().extras());
      content = relaidOut(file, format).getBytes(StandardCharsets.UTF_8);
    }
    // Reading the result back finds every loss, also one that nobody thought of.
    losses.addAll(
        0, summary(Diff.between(wanted, DeviceFileResource.read(target, content).deviceFile())));
    return new Conversion(content, losses);
  }

  private static Conversion concise(DeviceFile file, Optional<Integer> nodeId) throws IOException {
    List<String> losses =
        new ArrayList<>(
            List.of(
                "the description: device information, names, types, limits and default values"));
    List<ObjectWrite> writes = ConfigurationWrites.of(file, nodeId, losses::add);
    file.getObjects().stream()
        .flatMap(Entries::withSubs)
        .filter(entry -> !Key.DOWNLOAD_FILE.of(entry).isEmpty())
        .forEach(entry -> losses.add("the DownloadFile of " + Entries.labelOf(entry)));
    if (writes.isEmpty()) {
      losses.add("everything, since no writable entry has a ParameterValue");
    }
    return new Conversion(ConciseLayout.encode(writes), losses);
  }

  /**
   * Other tools take a missing number, but refuse a blank one. Blank limits and values are usual.
   */
  private static void dropBlankNumbers(DeviceFile file) {
    for (Keyed owner : Keys.owners(file).toList()) {
      Keys.all(owner)
          .forEach(
              (key, text) -> {
                if (text.isBlank()
                    && (owner instanceof Entry
                        ? Key.named(key).filter(COUNTS_AND_FLAGS::contains).isPresent()
                        : Facts.isNumber(Keys.headingOf(owner), key))) {
                  Keys.set(owner, key, null);
                }
              });
    }
  }

  private static void dropConfiguration(DeviceFile file) {
    Stream.of(Facts.COMMISSIONING, "ConnectedModules")
        .flatMap(name -> Facts.section(file, name).stream())
        .forEach(file.getSections()::remove);
    file.getObjects().stream()
        .flatMap(Entries::withSubs)
        .forEach(entry -> CONFIGURED.forEach(key -> key.set(entry, null)));
  }

  private static String relaidOut(DeviceFile file, FileFormat format) throws IOException {
    file.getObjects().forEach(Compact::writeOut);
    if (format.family() == FileFormat.Family.XML) {
      file.setLayout(XddLayout.blank());
      Keys.owners(file).forEach(Conversion::respellOctal);
      file.getObjects().stream()
          .flatMap(Entries::withSubs)
          .filter(entry -> Key.OBJECT_TYPE.of(entry).isEmpty())
          .forEach(entry -> entry.setObjectType(Entries.holdsValue(entry) ? "7" : "9"));
    } else {
      file.setLayout(IniLayout.blank());
      Templates.addSection(file, Facts.FILE_INFO);
      Templates.addSection(file, Facts.DEVICE_INFO);
      ECollections.move(file.getSections(), 0, Facts.sectionOrNew(file, Facts.FILE_INFO));
      file.getObjects().stream()
          .filter(object -> !object.getSubObjects().isEmpty())
          .forEach(
              object ->
                  Key.SUB_NUMBER.set(object, Integer.toString(object.getSubObjects().size())));
      ObjectList.rewriteAll(file);
    }
    return file.getLayout().write(file);
  }

  /** Readers of XML would take 010 for ten. */
  private static void respellOctal(Keyed owner) {
    Keys.all(owner)
        .forEach(
            (key, text) -> {
              boolean numeric =
                  owner instanceof Entry entry
                      ? Key.named(key).filter(Key.VALUES::contains).isPresent()
                          && Entries.dataType(entry).filter(DataType::isInteger).isPresent()
                      : key.endsWith("Number");
              if (numeric && text.matches("-?0[0-7]+")) {
                ValueText.integer(text)
                    .ifPresent(number -> Keys.set(owner, key, number.toString()));
              }
            });
  }

  /** One line for each section, and one for each key of the entries. */
  private static List<String> summary(List<Difference> differences) {
    Map<String, List<Difference>> groups =
        differences.stream()
            .filter(difference -> difference.before().isPresent())
            .collect(
                Collectors.groupingBy(
                    difference ->
                        difference.place().startsWith("[") ? difference.place() : difference.key(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return groups.entrySet().stream()
        .map(
            group -> {
              List<Difference> lost = group.getValue();
              if (group.getKey().startsWith("[")) {
                return group.getKey()
                    + " "
                    + lost.stream().limit(8).map(Difference::key).collect(Collectors.joining(", "))
                    + (lost.size() > 8 ? " and " + (lost.size() - 8) + " more keys" : "");
              }
              return (group.getKey().isEmpty() ? "all" : group.getKey())
                  + " of "
                  + (lost.size() == 1 ? "" : lost.size() + " entries, such as ")
                  + lost.get(0).place()
                  + " ("
                  + lost.get(0).before().orElseThrow()
                  + ")";
            })
        .toList();
  }
}
