package org.canbench.model;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.Property;
import org.canbench.model.od.Section;

/** The sections that a device file has beside its dictionary. */
public final class Facts {
  public static final String FILE_INFO = "FileInfo";
  public static final String DEVICE_INFO = "DeviceInfo";
  public static final String DUMMY_USAGE = "DummyUsage";

  /** The standard's own spelling. The one with two m is read as well. */
  public static final String COMMISSIONING = "DeviceComissioning";

  /** In kbit/s. */
  public static final List<Integer> BITRATES = List.of(10, 20, 50, 125, 250, 500, 800, 1000);

  private static final Pattern NUMBER_KEY =
      Pattern.compile(
          "(Vendor|Product|Revision|Net|LSS_Serial)Number|BaudRate.*|SimpleBootUp.*|Granularity|NrOf[RT]XPDO|LSS_Supported|CompactPDO|NodeID|Dummy\\d+",
          Pattern.CASE_INSENSITIVE);

  private Facts() {}

  /** Whether CiA 306 wants a number for that key of that section. */
  public static boolean isNumber(String section, String key) {
    return Stream.of(DEVICE_INFO, COMMISSIONING, DUMMY_USAGE)
            .map(Facts::identity)
            .anyMatch(identity(section)::equals)
        && NUMBER_KEY.matcher(key).matches();
  }

  /** The same text for all spellings of one section. */
  public static String identity(String name) {
    return (name.equalsIgnoreCase("DeviceCommissioning") ? COMMISSIONING : name)
        .toLowerCase(Locale.ROOT);
  }

  public static Optional<Section> section(DeviceFile file, String name) {
    String wanted = identity(name);
    return file.getSections().stream()
        .filter(section -> identity(section.getName()).equals(wanted))
        .findFirst();
  }

  public static Section addSection(DeviceFile file, String name) {
    Section section = OdFactory.eINSTANCE.createSection();
    section.setName(name);
    file.getSections().add(section);
    return section;
  }

  public static Section sectionOrNew(DeviceFile file, String name) {
    return section(file, name).orElseGet(() -> addSection(file, name));
  }

  public static Optional<String> get(DeviceFile file, String section, String key) {
    return section(file, section).flatMap(found -> Keys.get(found, key));
  }

  public static Optional<Integer> count(DeviceFile file, String section, String key) {
    return get(file, section, key).flatMap(text -> ValueText.count(text, Integer.MAX_VALUE));
  }

  /** The values of the keys 1, 2, 3 and so on, by which CiA 306 writes a list. */
  public static List<Property> listed(Section section) {
    return section.getProperties().stream()
        .filter(property -> ValueText.integer(property.getKey()).isPresent())
        .toList();
  }

  public static Optional<Integer> nodeId(DeviceFile file) {
    return count(file, COMMISSIONING, "NodeID").filter(id -> id >= 1 && id <= 127);
  }

  /** The bit rates that DeviceInfo offers, in kbit/s. */
  public static List<Integer> bitrates(DeviceFile file) {
    return BITRATES.stream()
        .filter(rate -> count(file, DEVICE_INFO, "BaudRate_" + rate).orElse(0) != 0)
        .toList();
  }
}
