package org.canbench.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Property;

/** Looks up the keys that a device file has beside its dictionary, in any letter case. */
public final class Facts {
  private Facts() {}

  public static Optional<String> get(DeviceFile file, String section, String key) {
    return file.getSections().stream()
        .filter(candidate -> candidate.getName().equalsIgnoreCase(section))
        .flatMap(found -> found.getProperties().stream())
        .filter(property -> property.getKey().equalsIgnoreCase(key))
        .map(Property::getValue)
        .findFirst();
  }

  /** The bit rates that DeviceInfo offers, in kbit/s. */
  public static List<Integer> bitrates(DeviceFile file) {
    return Stream.of(10, 20, 50, 125, 250, 500, 800, 1000)
        .filter(
            rate ->
                get(file, "DeviceInfo", "BaudRate_" + rate)
                        .flatMap(text -> ValueText.count(text, 1))
                        .orElse(0)
                    == 1)
        .toList();
  }
}
