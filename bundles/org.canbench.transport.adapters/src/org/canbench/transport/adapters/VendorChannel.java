package org.canbench.transport.adapters;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A CAN channel as its driver lists it.
 *
 * @param key what the driver calls the channel or its device; it can change with each plugging
 * @param serial of the device, or empty
 * @param channel on the device, from 0
 * @param obstacle why it cannot be opened, where the list already tells
 */
record VendorChannel(
    long key,
    String name,
    String serial,
    int channel,
    Set<Feature> features,
    Optional<String> obstacle) {
  enum Feature {
    FD,
    LISTEN_ONLY,
    VIRTUAL,
    IN_USE;

    /** Those whose condition holds, in the order of their declaration. */
    static Set<Feature> of(boolean fd, boolean listenOnly, boolean virtual, boolean inUse) {
      boolean[] holds = {fd, listenOnly, virtual, inUse};
      return Set.copyOf(
          List.of(values()).stream().filter(feature -> holds[feature.ordinal()]).toList());
    }
  }

  VendorChannel(long key, String name, String serial, int channel, Set<Feature> features) {
    this(key, name, serial, channel, features, Optional.empty());
  }

  boolean has(Feature feature) {
    return features.contains(feature);
  }

  /** A device's label may have leading zeros that its driver leaves out. */
  boolean isAt(String wantedSerial, int wantedChannel) {
    return channel == wantedChannel
        && !serial.isEmpty()
        && serial.replaceFirst("^0+", "").equalsIgnoreCase(wantedSerial.replaceFirst("^0+", ""));
  }

  boolean isSameHardware(VendorChannel other) {
    return name.equals(other.name) && serial.equals(other.serial) && channel == other.channel;
  }

  String description(String scheme) {
    List<String> words = new ArrayList<>();
    words.add(name);
    words.add(has(Feature.VIRTUAL) ? "virtual" : "");
    words.add(has(Feature.FD) ? "CAN FD" : "");
    words.add(obstacle.orElse(has(Feature.IN_USE) ? "in use" : "free"));
    words.add(serial.isEmpty() ? "" : "also " + scheme + ":" + serial + "/" + channel);
    words.removeIf(String::isEmpty);
    return String.join(", ", words);
  }
}
