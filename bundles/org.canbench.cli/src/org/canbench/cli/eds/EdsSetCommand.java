package org.canbench.cli.eds;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import org.canbench.cli.terminal.Terminal;
import org.canbench.eds.DeviceFileResource;
import org.canbench.eds.Diff;
import org.canbench.eds.Difference;
import org.canbench.eds.FileFormat;
import org.canbench.eds.check.Checker;
import org.canbench.eds.check.Finding;
import org.canbench.eds.edit.Compact;
import org.canbench.eds.edit.Edits;
import org.canbench.installation.BadInputException;
import org.canbench.model.Address;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.Spelling;
import org.canbench.model.file.Location;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.runner.result.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench eds set}. */
@Command(
    name = "set",
    description = "Changes keys of one entry or section, and nothing else.",
    footer = {"%nExample:", "  canbench eds set drive.dcf 1800:5 ParameterValue=100"})
public final class EdsSetCommand implements Callable<Integer> {

  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "FILE")
  private Path path;

  @Parameters(
      index = "1",
      paramLabel = "INDEX[:SUB]",
      description = "Both hexadecimal; or the name of a section, such as DeviceInfo.")
  private String place;

  @Parameters(
      index = "2..*",
      arity = "1..*",
      paramLabel = "KEY=VALUE",
      description = "Keys as an EDS names them, in any format.")
  private List<String> settings;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes the result here, and leaves FILE as it is.")
  private Path out;

  public EdsSetCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException {
    DeviceFileResource resource = EdsCommand.read(path);
    Path target = out == null ? path : out;
    if (out != null
        && FileFormat.ofName(out.toString())
            .filter(format -> format.family() != resource.format().family())
            .isPresent()) {
      throw BadInputException.plain(
          "--out keeps the format; use 'canbench eds convert' to change it");
    }
    Set<String> known = resource.findings().stream().map(Finding::text).collect(Collectors.toSet());
    Keyed owner = find(resource.deviceFile());
    Map<String, String> values = values();
    requireSubIndexForValues(owner, values.keySet());
    values.forEach(
        (key, value) -> {
          if (owner instanceof Entry
              && Key.named(key).isEmpty()
              && Keys.get(owner, key).isEmpty()) {
            terminal
                .err()
                .println(
                    "warning: "
                        + key
                        + " is no standard key"
                        + Spelling.hint(
                            key, Arrays.stream(Key.values()).map(Key::toString).toList()));
          }
          Edits.set(owner, key, value);
        });
    // Judged once all are set, since a new type and a new value may come together.
    for (Map.Entry<String, String> value : values.entrySet()) {
      Optional<String> objection = Checker.objection(owner, value.getKey(), value.getValue());
      if (objection.isPresent()) {
        throw BadInputException.plain(objection.get() + "; nothing was changed");
      }
    }
    DeviceFileResource result;
    try {
      byte[] content = resource.toBytes();
      result = DeviceFileResource.read(path, content);
      Optional<Difference> lost =
          Diff.between(resource.deviceFile(), result.deviceFile()).stream()
              .filter(
                  difference ->
                      difference.place().equals(Keys.labelOf(owner))
                          && values.containsKey(difference.key()))
              .findFirst();
      if (lost.isPresent()) {
        throw new IOException(
            "as "
                + resource.format()
                + ", it cannot hold "
                + lost.get().key()
                + "="
                + lost.get().before().orElse("")
                + "; nothing was changed");
      }
      EdsCommand.write(target, content);
    } catch (IOException e) {
      throw BadInputException.unreadable(path, e);
    }
    terminal.report(
        json ->
            json.put("file", target.toString())
                .put("place", Keys.labelOf(owner))
                .object("values", set -> values.forEach(set::put)));
    result.findings().stream()
        .filter(finding -> !known.contains(finding.text()))
        .forEach(
            finding ->
                terminal.err().println(finding.asWarning().toProblem(Location.nameOf(target))));
    return ExitStatus.DONE.code();
  }

  private void requireSubIndexForValues(Keyed owner, Set<String> keys) throws BadInputException {
    if (owner instanceof DictionaryObject object
        && !Entries.holdsValue(object)
        && !Compact.isCompact(object)
        && keys.stream()
            .anyMatch(
                key ->
                    Keys.get(owner, key).isEmpty()
                        && Key.named(key).filter(Key.VALUES::contains).isPresent())) {
      throw BadInputException.plain(
          Entries.labelOf(object)
              + " is an array or record, so its values need a sub-index, as in "
              + place
              + ":1");
    }
  }

  private Map<String, String> values() throws BadInputException {
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2 || !parts[0].strip().matches("\\w[\\w .-]*")) {
        throw BadInputException.plain("expected KEY=VALUE, not '" + setting + "'");
      }
      values.put(parts[0].strip(), parts[1].strip());
    }
    return values;
  }

  private Keyed find(DeviceFile file) throws BadInputException {
    Matcher address = Address.TEXT.matcher(place);
    Optional<? extends Keyed> found;
    if (!address.matches()) {
      found = Facts.section(file, place);
    } else {
      Optional<Integer> subIndex =
          Optional.ofNullable(address.group(2)).map(digits -> Integer.parseInt(digits, 16));
      found =
          Entries.object(file, Integer.parseInt(address.group(1), 16))
              .<Keyed>flatMap(
                  object ->
                      subIndex.isEmpty() || subIndex.get() == 0 && Entries.holdsValue(object)
                          ? Optional.of(object)
                          : Entries.sub(object, subIndex.get()));
    }
    return found.orElseThrow(
        () ->
            BadInputException.plain(
                path + " has no " + (address.matches() ? "object " : "section ") + place));
  }
}
