package org.canbench.eds.ini;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;
import org.canbench.eds.edit.Compact;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.Section;
import org.canbench.model.od.SubObject;

/** Builds the model from an EDS or DCF, and binds each line to the key that it gave. */
public final class IniReader {
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?:0x)?(\\p{XDigit}{4})(?:\\s*sub\\s*(?:0x)?0*(\\p{XDigit}{1,2})|\\s*(Name|Value|Denotation))?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern LIKE_AN_ENTRY =
      Pattern.compile("\\p{XDigit}{1,8}(sub.*)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern TEXT_FACT =
      Pattern.compile(
          ".*(name|description|by|line\\d+|code|eds|file|denotation|value)",
          Pattern.CASE_INSENSITIVE);
  private static final int MOST_ENTRIES = 1_000_000;

  private final DeviceFile file = OdFactory.eINSTANCE.createDeviceFile();
  private final Map<Integer, DictionaryObject> objects = new HashMap<>();
  private final Map<String, Section> sections = new HashMap<>();
  private final Map<Keyed, List<Block>> blocksByOwner = new LinkedHashMap<>();
  private final Consumer<Finding> findings;

  private IniReader(Consumer<Finding> findings) {
    this.findings = findings;
  }

  public static DeviceFile read(String text, Consumer<Finding> findings) throws IOException {
    return new IniReader(findings).read(IniScanner.scan(text, findings));
  }

  private DeviceFile read(List<Block> blocks) throws IOException {
    Map<String, List<Block>> lists = new LinkedHashMap<>();
    for (Block block : blocks.subList(1, blocks.size())) {
      Matcher name = ENTRY.matcher(block.name);
      if (!name.matches()) {
        claim(block, section(block));
      } else if (name.group(3) != null) {
        String heading = (name.group(1) + name.group(3)).toLowerCase(Locale.ROOT);
        addVersion(lists.computeIfAbsent(heading, key -> new ArrayList<>(1)), block);
      } else {
        claim(block, entry(name));
      }
    }
    if (objects.isEmpty()
        && !sections.containsKey("deviceinfo")
        && !sections.containsKey("mandatoryobjects")
        && !sections.containsKey(Facts.identity(Facts.COMMISSIONING))) {
      throw new IOException(
          "this is no device description: it has neither [DeviceInfo] nor any object");
    }
    blocksByOwner.forEach(this::bind);
    complete();
    lists.values().forEach(this::bindList);
    file.setLayout(new IniLayout(blocks));
    return file;
  }

  private Section section(Block block) {
    if (LIKE_AN_ENTRY.matcher(block.name).matches()) {
      findings.accept(
          Finding.inText(
              Rule.SECTION_NAME,
              block.line(),
              "["
                  + block.name
                  + "] is not read as an object: an index has four hexadecimal digits, and a"
                  + " sub-index at most two"));
    }
    return sections.computeIfAbsent(
        Facts.identity(block.name), identity -> Facts.addSection(file, block.name));
  }

  private Entry entry(Matcher name) {
    DictionaryObject object =
        objects.computeIfAbsent(
            Integer.parseInt(name.group(1), 16), index -> Entries.addObject(file, index));
    if (name.group(2) == null) {
      return object;
    }
    int subIndex = Integer.parseInt(name.group(2), 16);
    List<SubObject> subs = object.getSubObjects();
    boolean inOrder = subs.isEmpty() || subs.get(subs.size() - 1).getSubIndex() < subIndex;
    return inOrder
        ? Entries.addSub(object, subIndex)
        : Entries.sub(object, subIndex).orElseGet(() -> Entries.addSub(object, subIndex));
  }

  private void claim(Block block, Keyed owner) {
    block.owner = owner;
    addVersion(blocksByOwner.computeIfAbsent(owner, key -> new ArrayList<>(1)), block);
  }

  private void addVersion(List<Block> claimed, Block block) {
    if (!claimed.isEmpty()) {
      findings.accept(
          Finding.inText(
              Rule.DUPLICATE_SECTION,
              block.line(),
              "["
                  + block.name
                  + "] repeats line "
                  + claimed.get(0).line()
                  + "; the two are merged"));
    }
    claimed.add(block);
  }

  private void bind(Keyed owner, List<Block> blocks) {
    Map<String, Line> effective = new LinkedHashMap<>();
    for (Block block : blocks) {
      for (Line line : block.lines) {
        if (!line.key.isEmpty()) {
          line.owner = owner;
          line.ownerKey = line.key.toLowerCase(Locale.ROOT);
          noteRepeat(effective.put(line.ownerKey, line), line);
        }
      }
    }
    Line type = effective.get("datatype");
    boolean textual =
        type != null
            && ValueText.count(type.value, 0xFFFF)
                .flatMap(DataType::of)
                .filter(found -> found.kind() == DataType.Kind.TEXT)
                .isPresent();
    for (Line line : effective.values()) {
      if ((line.value.indexOf(';') >= 0 || line.value.indexOf('#') >= 0)
          && !isText(owner, line, textual)) {
        line.splitComment();
      }
      Keys.add(owner, line.key, line.value);
      line.value = null;
    }
  }

  /** In a name or a string, ';' is part of the text. */
  private static boolean isText(Keyed owner, Line line, boolean textualType) {
    Optional<Key> key = owner instanceof Entry ? Key.named(line.key) : Optional.empty();
    if (key.filter(Key.VALUES::contains).isPresent()) {
      return textualType;
    }
    return TEXT_FACT.matcher(line.key).matches()
        || key.isEmpty() && ValueText.integer(line.value).isEmpty();
  }

  private void noteRepeat(Line earlier, Line later) {
    if (earlier != null) {
      findings.accept(
          Finding.inText(
              Rule.DUPLICATE_KEY,
              later.number,
              later.key + " repeats line " + earlier.number + "; the later value counts"));
    }
  }

  private void complete() throws IOException {
    int entries = 0;
    for (DictionaryObject object : file.getObjects()) {
      if (!blocksByOwner.containsKey(object)) {
        object.setImplied(true);
        Block first = blocksByOwner.get(object.getSubObjects().get(0)).get(0);
        findings.accept(
            Finding.inText(
                Rule.MISSING_SECTION,
                first.line(),
                "["
                    + first.name
                    + "] belongs to a section ["
                    + Keys.headingOf(object)
                    + "], which is missing"));
      }
      Compact.addElements(object);
      entries += object.getSubObjects().size() + 1;
      if (entries > MOST_ENTRIES) {
        throw new IOException(
            "the file describes more than the limit of " + MOST_ENTRIES + " entries");
      }
    }
    Compact.addPdos(file);
    file.getObjects().forEach(object -> objects.put(object.getIndex(), object));
  }

  /** Takes all sections of one heading together, so that a later line overrides an earlier one. */
  private void bindList(List<Block> versions) {
    Block block = versions.get(0);
    Matcher name = ENTRY.matcher(block.name);
    DictionaryObject object =
        name.matches() ? objects.get(Integer.parseInt(name.group(1), 16)) : null;
    if (object == null) {
      findings.accept(
          Finding.inText(
              Rule.MISSING_SECTION,
              block.line(),
              "[" + block.name + "] belongs to an object that is missing"));
      Section orphan = Facts.addSection(file, block.name);
      versions.forEach(version -> version.owner = orphan);
      bind(orphan, versions);
      return;
    }
    Key listedKey =
        Compact.LISTS.keySet().stream()
            .filter(key -> Compact.LISTS.get(key).equalsIgnoreCase(name.group(3)))
            .findFirst()
            .orElseThrow();
    for (Block version : versions) {
      version.owner = object;
      version.listedKey = listedKey;
    }
    Map<SubObject, Line> effective = new LinkedHashMap<>();
    for (Line line : versions.stream().flatMap(version -> version.lines.stream()).toList()) {
      ValueText.count(line.key, 0xFF)
          .ifPresent(
              subIndex ->
                  Entries.sub(object, subIndex)
                      .ifPresentOrElse(
                          sub -> {
                            line.owner = sub;
                            line.ownerKey = listedKey.toString().toLowerCase(Locale.ROOT);
                            noteRepeat(effective.put(sub, line), line);
                          },
                          () ->
                              findings.accept(
                                  Finding.inText(
                                      Rule.SUB_NUMBER,
                                      line.number,
                                      Entries.labelOf(object) + " has no sub-index " + line.key))));
    }
    effective.forEach(
        (sub, line) -> {
          // A sub-object's own section has the last word.
          if (sub.isImplied() || Keys.get(sub, line.ownerKey).isEmpty()) {
            if (listedKey == Key.PARAMETER_VALUE
                && Entries.dataType(sub).filter(DataType::isNumber).isPresent()) {
              line.splitComment();
            }
            listedKey.set(sub, line.value);
            line.value = null;
          }
        });
  }
}
