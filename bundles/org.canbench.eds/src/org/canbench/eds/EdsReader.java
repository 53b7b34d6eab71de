package org.canbench.eds;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.ValueText;
import org.canbench.model.od.Access;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.Property;
import org.canbench.model.od.Section;
import org.canbench.model.od.SubObject;

/** Builds the model from the sections of an EDS or DCF. */
final class EdsReader {
  private static final Pattern ENTRY =
      Pattern.compile("(\\p{XDigit}{4})(?:sub(\\p{XDigit}{1,2}))?", Pattern.CASE_INSENSITIVE);

  private final DeviceFile file = OdFactory.eINSTANCE.createDeviceFile();
  private final Map<Integer, DictionaryObject> objects = new HashMap<>();
  private final Map<String, IniSection> others = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Findings findings;

  EdsReader(Findings findings) {
    this.findings = findings;
  }

  DeviceFile read(String text) throws IOException {
    Collection<IniSection> sections = IniParser.parse(text, findings);
    Map<Address, IniSection> subSections = new TreeMap<>();
    Map<DictionaryObject, IniSection> origins = new LinkedHashMap<>();
    for (IniSection section : sections) {
      Matcher name = ENTRY.matcher(section.name());
      if (!name.matches()) {
        readFacts(section);
      } else if (name.group(2) == null) {
        origins.put(readObject(Integer.parseInt(name.group(1), 16), section), section);
      } else {
        subSections.put(
            new Address(Integer.parseInt(name.group(1), 16), Integer.parseInt(name.group(2), 16)),
            section);
      }
    }
    if (objects.isEmpty() && !others.containsKey("DeviceInfo")) {
      throw new IOException(
          "this is no device description: it has neither [DeviceInfo] nor any object");
    }
    subSections.forEach(this::readSubObject);
    origins.forEach(this::complete);
    return file;
  }

  private void readFacts(IniSection source) {
    others.put(source.name(), source);
    Section section = OdFactory.eINSTANCE.createSection();
    section.setName(source.name());
    for (IniLine line : source.lines()) {
      Property property = OdFactory.eINSTANCE.createProperty();
      property.setKey(line.key());
      property.setValue(line.value());
      section.getProperties().add(property);
    }
    file.getSections().add(section);
  }

  private DictionaryObject readObject(int index, IniSection section) {
    DictionaryObject object = OdFactory.eINSTANCE.createDictionaryObject();
    object.setIndex(index);
    readEntry(object, section);
    count(section, "CompactSubObj", 0xFE).ifPresent(object::setCompactSubObjects);
    objects.put(index, object);
    file.getObjects().add(object);
    return object;
  }

  private void readSubObject(Address address, IniSection section) {
    DictionaryObject object = objects.get(address.index());
    if (object == null) {
      findings.error(
          section.line(),
          String.format("[%s] has no section [%04X]", section.name(), address.index()));
      return;
    }
    SubObject sub = OdFactory.eINSTANCE.createSubObject();
    sub.setSubIndex(address.subIndex());
    readEntry(sub, section);
    requireDataType(section);
    object.getSubObjects().add(sub);
  }

  private void readEntry(Entry entry, IniSection section) {
    section.get("ParameterName").map(IniLine::value).ifPresent(entry::setName);
    section.get("DefaultValue").map(IniLine::value).ifPresent(entry::setDefaultValue);
    section.get("ParameterValue").map(IniLine::value).ifPresent(entry::setParameterValue);
    section.get("LowLimit").map(IniLine::value).ifPresent(entry::setLowLimit);
    section.get("HighLimit").map(IniLine::value).ifPresent(entry::setHighLimit);
    count(section, "ObjectType", 0xFF).ifPresent(entry::setObjectType);
    count(section, "DataType", 0xFFFF).ifPresent(entry::setDataType);
    count(section, "PDOMapping", 1).ifPresent(flag -> entry.setPdoMappable(flag == 1));
    section
        .get("AccessType")
        .ifPresent(
            line -> {
              Access access = Access.get(ValueText.bare(line.value()).toLowerCase(Locale.ROOT));
              if (access == null) {
                findings.error(
                    line.number(),
                    "AccessType '" + line.value() + "' is none of ro, wo, rw, rwr, rww and const");
              } else {
                entry.setAccess(access);
              }
            });
  }

  private void complete(DictionaryObject object, IniSection section) {
    if (!object.getSubObjects().isEmpty()) {
      return;
    }
    requireDataType(section);
    int count = Objects.requireNonNullElse(object.getCompactSubObjects(), 0);
    for (int subIndex = 0; count > 0 && subIndex <= count; subIndex++) {
      SubObject sub = OdFactory.eINSTANCE.createSubObject();
      sub.setSubIndex(subIndex);
      if (subIndex == 0) {
        sub.setName("NrOfObjects");
        sub.setDataType(DataType.UNSIGNED8.code());
        sub.setAccess(Access.RO);
        sub.setDefaultValue(Integer.toString(count));
      } else {
        sub.setName(listed(section, "Name", subIndex).orElse(object.getName() + subIndex));
        sub.setDataType(object.getDataType());
        sub.setAccess(object.getAccess());
        sub.setDefaultValue(object.getDefaultValue());
        sub.setParameterValue(listed(section, "Value", subIndex).orElse(null));
        sub.setPdoMappable(object.getPdoMappable());
      }
      object.getSubObjects().add(sub);
    }
  }

  private Optional<String> listed(IniSection object, String list, int subIndex) {
    return Optional.ofNullable(others.get(object.name() + list))
        .flatMap(section -> section.get(Integer.toString(subIndex)))
        .map(IniLine::value);
  }

  private void requireDataType(IniSection section) {
    if (section.get("DataType").isEmpty()) {
      findings.error(section.line(), "[" + section.name() + "] has no DataType");
    }
  }

  private Optional<Integer> count(IniSection section, String key, int maximum) {
    return section
        .get(key)
        .filter(line -> !line.value().isEmpty())
        .flatMap(
            line -> {
              Optional<Integer> number = ValueText.count(line.value(), maximum);
              if (number.isEmpty()) {
                findings.error(
                    line.number(),
                    key + " '" + line.value() + "' is no number from 0 to " + maximum);
              }
              return number;
            });
  }
}
