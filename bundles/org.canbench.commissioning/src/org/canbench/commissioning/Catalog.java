package org.canbench.commissioning;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.bench.Bench;
import org.canbench.bench.DeviceType;
import org.canbench.bench.Node;
import org.canbench.bench.SdoEndpoint;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.eds.DeviceFileResource;
import org.canbench.lang.Language;
import org.canbench.lang.model.Imports;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.TypedValue;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;

/** The kinds of device that a project knows, the most telling first. */
public record Catalog(List<DeviceType> types) {
  private static final int DEEPEST = 4;
  private static final int MOST_FILES = 500;

  /**
   * The bench's own, the descriptions and data sheets at these places, and the built-in devices.
   */
  public static Catalog of(
      Bench bench, List<Path> places, Language language, Consumer<String> warnings) {
    List<DeviceType> types =
        new ArrayList<>(
            bench.nodes().stream()
                .filter(node -> node.dictionary().isPresent())
                .map(Node::type)
                .toList());
    List<Path> files = new ArrayList<>();
    places.forEach(place -> collect(place.toFile(), DEEPEST, files));
    if (files.size() > MOST_FILES) {
      warnings.accept(
          "only the first " + MOST_FILES + " of " + files.size() + " device files are compared");
    }
    List<DeviceType> sheets = new ArrayList<>();
    for (Path file : files.subList(0, Math.min(files.size(), MOST_FILES))) {
      try {
        if (Imports.extensionOf(file.toString()).equals("device")) {
          language
              .load(file)
              .devices()
              .forEach(device -> DeviceType.of(device).ifPresent(types::add));
        } else {
          sheets.add(
              DeviceType.of(ObjectDictionary.of(DeviceFileResource.read(file).deviceFile(), 0)));
        }
      } catch (IOException e) {
        warnings.accept(Location.nameOf(file) + ": " + FileErrors.reason(e));
      }
    }
    language.builtInDevices().forEach(device -> DeviceType.of(device).ifPresent(types::add));
    types.addAll(sheets);
    return new Catalog(types);
  }

  /** A DCF counts only if it is named, since it belongs to one node. */
  private static void collect(File place, int depth, List<Path> files) {
    if (!place.isDirectory()) {
      if (depth == DEEPEST || place.getName().matches("(?i).*\\.(device|eds|xdd)")) {
        files.add(place.toPath());
      }
    } else if (depth > 0) {
      Stream.ofNullable(place.listFiles())
          .flatMap(Stream::of)
          .filter(child -> !child.getName().startsWith("."))
          .sorted()
          .forEach(child -> collect(child, depth - 1, files));
    }
  }

  /** By vendor and product. Where a file states no product, the name must not speak against it. */
  public DeviceType typeOf(Identity identity, String name) {
    return types.stream()
        .filter(
            type ->
                type.couldBe(identity)
                    && (isNamed(type, name)
                        || type.identity().vendor() != 0
                            && (type.identity().product() != 0 || name.isBlank())))
        .max(
            Comparator.comparing((DeviceType type) -> type.identity().product() != 0)
                .thenComparing(type -> isNamed(type, name))
                .thenComparing(type -> type.identity().revision() == identity.revision()))
        .orElse(DeviceType.UNKNOWN);
  }

  /** Asks the node what it is. */
  public DeviceType typeAt(Master master, int nodeId) throws CommissioningException {
    SdoEndpoint endpoint = master.endpoint(nodeId, DeviceType.UNKNOWN);
    long[] parts = new long[Identity.PARTS];
    for (int part = 0; part < Identity.PARTS - 1; part++) {
      try {
        parts[part] =
            master.node(endpoint).read(new Address(0x1018, part + 1), DataType.UNSIGNED32);
      } catch (SdoException e) {
        if (e.kind() != SdoException.Cause.REFUSED) {
          throw new CommissioningException(master.explain(endpoint, "the read of its identity", e));
        }
      }
    }
    try {
      return typeOf(
          Identity.of(parts),
          TypedValue.format(master.node(endpoint).read(Address.of(0x1008)), DataType.VISIBLE_STRING)
              .strip());
    } catch (SdoException e) {
      return typeOf(Identity.of(parts), "");
    }
  }

  private static boolean isNamed(DeviceType type, String name) {
    return !name.isBlank()
        && type.dictionary()
            .entry(Address.of(0x1008))
            .map(DictionaryEntry::valueText)
            .or(() -> Facts.get(type.dictionary().file(), Facts.DEVICE_INFO, "ProductName"))
            .filter(name::equalsIgnoreCase)
            .isPresent();
  }
}
