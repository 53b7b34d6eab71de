package org.canbench.installation;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.commissioning.Catalog;
import org.canbench.device.Bench;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.eds.DeviceFileResource;
import org.canbench.lang.Language;
import org.canbench.lang.Program;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.compile.Descriptions;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.Location;

/** Collects the kinds of device that a project knows. */
public final class DeviceFinder {
  private static final int DEEPEST = 4;
  private static final int MOST_FILES = 500;

  private DeviceFinder() {}

  /**
   * The bench's own, the descriptions and data sheets at these places, and the built-in devices.
   */
  public static Catalog catalog(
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
        if (FileNames.extensionOf(file.toString()).equals("device")) {
          language
              .load(file)
              .devices()
              .forEach(device -> Descriptions.typeOf(device).ifPresent(types::add));
        } else {
          sheets.add(
              DeviceType.of(ObjectDictionary.of(DeviceFileResource.read(file).deviceFile(), 0)));
        }
      } catch (IOException e) {
        warnings.accept(Location.nameOf(file) + ": " + FileErrors.reason(e));
      }
    }
    language.builtInDevices().forEach(device -> Descriptions.typeOf(device).ifPresent(types::add));
    types.addAll(sheets);
    return new Catalog(types);
  }

  /** A CANopen device by its built-in name, or the first one in a description file. */
  public static DeviceType named(String word, Language language) throws BadInputException {
    List<DeviceDecl> devices =
        language.builtInDevices().stream().filter(device -> device.getName().equals(word)).toList();
    if (FileNames.extensionOf(word).equals("device")) {
      try {
        Program program = language.load(Path.of(word));
        if (program.hasErrors()) {
          throw BadInputException.of(program.problems());
        }
        devices = program.devices();
      } catch (IOException e) {
        throw BadInputException.unreadable(Path.of(word), e);
      }
    }
    return devices.stream()
        .flatMap(device -> Descriptions.typeOf(device).stream())
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.plain(
                    "'"
                        + word
                        + "' is neither a built-in CANopen device nor a .device file that has"
                        + " one"));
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
}
