package org.canbench.app;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.model.file.FileNames;

/** The first text of new files. Each is free of problems, and fits the files beside it. */
final class Starters {
  private Starters() {}

  /** The first such file beside that one, by name. */
  private static Optional<String> sibling(Path file, String extension) {
    return Stream.ofNullable(file.getParent().toFile().list())
        .flatMap(Stream::of)
        .filter(name -> FileNames.extensionOf(name).equals(extension))
        .sorted()
        .findFirst();
  }

  private static String nameOf(Path file) {
    String letters =
        Stream.of(
                file.getFileName().toString().replaceFirst("\\.[^.]*$", "").split("[^A-Za-z0-9]+"))
            .filter(word -> !word.isEmpty())
            .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
            .collect(Collectors.joining());
    return letters.matches("[A-Z].*") ? letters : "My" + letters;
  }

  private static String quoted(String text) {
    return '"' + text.replace('\\', '/').replace("\"", "\\\"") + '"';
  }

  /** Relative, so that the files can move together. Only another drive has no such path. */
  private static String pathFrom(Path file, Path target) {
    return quoted(
        (Objects.equals(file.getRoot(), target.getRoot())
                ? file.getParent().relativize(target)
                : target)
            .toString());
  }

  static String bench(Path file, Optional<Path> device, boolean unconfigured) {
    String node =
        device
            .map(
                eds ->
                    "  node device1: "
                        + pathFrom(file, eds)
                        + " id 1 on main\n"
                        + (unconfigured ? "  simulate device1 unconfigured\n" : ""))
            .orElse(
                "  // A built-in device. One with an EDS reads: node drive: \"drive.eds\" id 5 on"
                    + " main\n"
                    + "  node supply: TopCon id 1 on main\n");
    return "bench " + nameOf(file) + " {\n  bus main 500 kbit/s\n\n" + node + "}\n";
  }

  static String device(Path file) {
    return sibling(file, "eds")
        .map(
            eds ->
                """
                device %s from %s {
                  signal deviceType = object 0x1000

                  // Say how the device becomes safe. It then runs however a test ends:
                  // safe { controlword = 0; await not running timeout 1 s }
                }
                """
                    .formatted(nameOf(file), quoted(eds)))
        .orElse(
            """
            // For a CANopen device, write: device Name from "name.eds"
            device %s {
              frame reading from device id 0x300 + address length 2 {
                field level = uint16 at 0 scale 0.01 V
              }
            }
            """
                .formatted(nameOf(file)));
  }

  static String sequence(Path file, Optional<Path> bench) {
    return bench.map(chosen -> "import " + pathFrom(file, chosen) + "\n\n").orElse("")
        + "test \""
        + nameOf(file)
        + "\" {\n  // Ctrl+Space offers nodes, signals and statements.\n  \n}\n";
  }

  /** Goes with the bench that has no device file. */
  static String firstTest(String bench) {
    return """
    import %s

    test "The supply follows its set point" {
      supply.start()
      sweep level from 10 V to 50 V step 10 V {
        supply.voltage = level
        wait 100 ms
        check supply.actualVoltage within level +- 1 %%
      }
    }
    """
        .formatted(quoted(bench));
  }
}
