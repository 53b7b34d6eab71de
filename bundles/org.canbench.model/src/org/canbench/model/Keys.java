package org.canbench.model;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.Property;
import org.canbench.model.od.Section;
import org.canbench.model.od.SubObject;
import org.eclipse.emf.ecore.EAttribute;

/** Reaches the keys of sections and entries by name, in any letter case. */
public final class Keys {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Keys() {}

  private static Optional<EAttribute> attribute(Keyed owner, String key) {
    return owner instanceof Entry ? Key.named(key).flatMap(Key::attribute) : Optional.empty();
  }

  private static Optional<Property> property(Keyed owner, String key) {
    for (Property property : owner.getProperties()) {
      if (property.getKey().equalsIgnoreCase(key)) {
        return Optional.of(property);
      }
    }
    return Optional.empty();
  }

  public static Optional<String> get(Keyed owner, String key) {
    Optional<EAttribute> attribute = attribute(owner, key);
    return attribute.isPresent()
        ? Optional.ofNullable((String) owner.eGet(attribute.get()))
        : property(owner, key).map(Property::getValue);
  }

  /** Null removes the key. */
  public static void set(Keyed owner, String key, String value) {
    Optional<Property> existing = property(owner, key);
    if (existing.isEmpty()) {
      add(owner, key, value);
    } else if (value == null) {
      owner.getProperties().remove(existing.get());
    } else {
      existing.get().setValue(value);
    }
  }

  /** Sets a key that the owner is known not to have, without searching for it. */
  public static void add(Keyed owner, String key, String value) {
    Optional<EAttribute> attribute = attribute(owner, key);
    if (attribute.isPresent()) {
      owner.eSet(attribute.get(), value);
    } else if (value != null) {
      Property property = OdFactory.eINSTANCE.createProperty();
      property.setKey(key);
      property.setValue(value);
      owner.getProperties().add(property);
    }
  }

  /** Every key that is present, in the order of writing. */
  public static Map<String, String> all(Keyed owner) {
    Map<String, String> all = new LinkedHashMap<>();
    if (owner instanceof Entry entry) {
      for (Key key : Key.values()) {
        key.attribute()
            .filter(entry::eIsSet)
            .ifPresent(attribute -> all.put(key.toString(), key.of(entry)));
      }
    }
    owner.getProperties().forEach(property -> all.put(property.getKey(), property.getValue()));
    return all;
  }

  /** The heading that an EDS gives it: DeviceInfo, 1018 or 1018sub1. */
  public static String headingOf(Keyed owner) {
    if (owner instanceof Section section) {
      return section.getName();
    }
    Address address = Entries.addressOf((Entry) owner);
    return HEX.toHexDigits((short) address.index())
        + (owner instanceof SubObject
            ? "sub" + Integer.toHexString(address.subIndex()).toUpperCase(Locale.ROOT)
            : "");
  }

  /** For messages: [DeviceInfo], 0x1018 or 0x1018:1. */
  public static String labelOf(Keyed owner) {
    return owner instanceof Entry entry ? Entries.labelOf(entry) : "[" + headingOf(owner) + "]";
  }

  /** All sections, then each object followed by its sub-objects. */
  public static Stream<Keyed> owners(DeviceFile file) {
    return Stream.concat(
        file.getSections().stream(), file.getObjects().stream().flatMap(Entries::withSubs));
  }

  public static Optional<Keyed> find(DeviceFile file, String heading) {
    return owners(file).filter(owner -> headingOf(owner).equalsIgnoreCase(heading)).findFirst();
  }
}
