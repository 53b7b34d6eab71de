package org.canbench.eds.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.eds.edit.Compact;
import org.canbench.eds.edit.ObjectList;
import org.canbench.eds.edit.Templates;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Property;
import org.canbench.model.od.Section;

/** Sections and objects that must be there, and the lists and counts that must agree with them. */
final class StructureRules {
  private static final Pattern LINKS =
      Pattern.compile("(\\p{XDigit}{4})ObjectLinks", Pattern.CASE_INSENSITIVE);

  private final Inspection inspection;
  private final DeviceFile file;

  StructureRules(Inspection inspection) {
    this.inspection = inspection;
    file = inspection.file();
  }

  void run() {
    for (String name : List.of(Facts.FILE_INFO, Facts.DEVICE_INFO)) {
      if (Facts.section(file, name).isEmpty()) {
        inspection.report(
            Finding.inText(Rule.MISSING_SECTION, 1, "the section [" + name + "] is missing")
                .withFix("Add [" + name + "]", target -> Templates.addSection(target, name)));
      }
    }
    for (int index : ObjectList.REQUIRED) {
      if (inspection.object(index).isEmpty()) {
        String label = String.format("0x%04X", index);
        inspection.report(
            Finding.inText(
                    Rule.MANDATORY_OBJECT, 1, "the mandatory object " + label + " is missing")
                .withFix("Add " + label, target -> Templates.addMandatory(target, index)));
      }
    }
    inspection
        .object(0x1018)
        .filter(identity -> Entries.sub(identity, 1).isEmpty())
        .ifPresent(
            identity ->
                inspection.report(
                    inspection.at(
                        Rule.MANDATORY_OBJECT,
                        identity,
                        "",
                        "the vendor ID, sub-index 1, is missing")));
    inspection.objects().forEach(this::subObjects);
    if (ObjectList.areKeptIn(file)) {
      objectLists();
    }
    file.getSections().forEach(this::links);
    modules();
  }

  private void subObjects(DictionaryObject object) {
    if (object.isImplied() || Compact.isCompact(object)) {
      return;
    }
    int count = object.getSubObjects().size();
    String stated = Key.SUB_NUMBER.of(object);
    // SubNumber may leave out sub-index 0xFF, and is optional in an XDD.
    int alternative = count - (Entries.sub(object, 0xFF).isPresent() ? 1 : 0);
    int number =
        stated.isEmpty() && ObjectList.areKeptIn(file)
            ? 0
            : ValueText.count(stated, 0x100).orElse(count);
    if (number != count && number != alternative) {
      inspection.report(
          Inspection.fixedBySetting(
              inspection.at(
                  Rule.SUB_NUMBER,
                  object,
                  Key.SUB_NUMBER,
                  "SubNumber is "
                      + (stated.isEmpty() ? "missing" : stated)
                      + ", but there are "
                      + count
                      + " sub-objects"),
              Integer.toString(count)));
    } else if (!Entries.holdsValue(object) && Entries.sub(object, 0).isEmpty()) {
      inspection.report(
          inspection.at(Rule.SUB_NUMBER, object, "", "an array or record needs a sub-index 0"));
    }
  }

  private void objectLists() {
    Set<Integer> listed = new HashSet<>();
    List<Finding> found = new ArrayList<>();
    for (ObjectList list : ObjectList.values()) {
      Facts.section(file, list.heading())
          .ifPresent(
              section -> {
                for (Property item : Facts.listed(section)) {
                  int index = ValueText.count(item.getValue(), 0xFFFF).orElse(-1);
                  if (inspection.object(index).isEmpty()) {
                    found.add(
                        inspection.at(
                            Rule.OBJECT_LIST,
                            section,
                            item.getKey(),
                            "'" + item.getValue() + "' is listed, but has no section"));
                  } else if (!listed.add(index)) {
                    found.add(
                        inspection
                            .at(
                                Rule.OBJECT_LIST,
                                section,
                                item.getKey(),
                                item.getValue() + " is listed twice")
                            .asWarning());
                  }
                }
                int size = Facts.listed(section).size();
                Optional<String> stated = Keys.get(section, ObjectList.COUNT);
                if (!stated
                    .flatMap(text -> ValueText.count(text, 0x10000))
                    .equals(Optional.of(size))) {
                  found.add(
                      inspection.at(
                          Rule.OBJECT_LIST,
                          section,
                          ObjectList.COUNT,
                          ObjectList.COUNT
                              + " is "
                              + stated.orElse("missing")
                              + ", but "
                              + size
                              + " are listed"));
                }
              });
    }
    inspection.objects().stream()
        .filter(
            object ->
                !object.isImplied()
                    && object.getIndex() >= 0x1000
                    && !listed.contains(object.getIndex()))
        .forEach(
            object ->
                found.add(
                    inspection.at(
                        Rule.OBJECT_LIST,
                        object,
                        "",
                        "the object is not listed in ["
                            + ObjectList.of(object.getIndex()).heading()
                            + "]")));
    found.forEach(
        finding ->
            inspection.report(
                finding.withFix(
                    "Rewrite the object lists from the sections", ObjectList::rewriteAll)));
  }

  private void links(Section section) {
    Matcher name = LINKS.matcher(section.getName());
    if (!name.matches()) {
      return;
    }
    if (inspection.object(Integer.parseInt(name.group(1), 16)).isEmpty()) {
      inspection.report(
          inspection.at(Rule.OBJECT_LINK, section, "", "there is no object 0x" + name.group(1)));
    }
    Facts.listed(section).stream()
        .filter(
            link -> ValueText.count(link.getValue(), 0xFFFF).flatMap(inspection::object).isEmpty())
        .forEach(
            link ->
                inspection.report(
                    inspection.at(
                        Rule.OBJECT_LINK,
                        section,
                        link.getKey(),
                        "the linked object '" + link.getValue() + "' does not exist")));
  }

  private void modules() {
    Set<String> headings =
        file.getSections().stream()
            .map(section -> Facts.identity(section.getName()))
            .collect(Collectors.toSet());
    IntPredicate described = number -> headings.contains("m" + number + "moduleinfo");
    Facts.section(file, "SupportedModules")
        .ifPresent(
            section ->
                IntStream.rangeClosed(
                        1, Facts.count(file, section.getName(), "NrOfEntries").orElse(0))
                    .filter(described.negate())
                    .findFirst()
                    .ifPresent(
                        number ->
                            inspection.report(
                                inspection.at(
                                    Rule.MODULE,
                                    section,
                                    "NrOfEntries",
                                    "module "
                                        + number
                                        + " has no section [M"
                                        + number
                                        + "ModuleInfo]"))));
    Facts.section(file, "ConnectedModules")
        .ifPresent(
            section ->
                Facts.listed(section).stream()
                    .filter(
                        slot -> !described.test(ValueText.count(slot.getValue(), 0xFFFF).orElse(0)))
                    .forEach(
                        slot ->
                            inspection.report(
                                inspection.at(
                                    Rule.MODULE,
                                    section,
                                    slot.getKey(),
                                    "the connected module '"
                                        + slot.getValue()
                                        + "' is not described"))));
  }
}
