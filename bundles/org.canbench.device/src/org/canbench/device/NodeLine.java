package org.canbench.device;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.canbench.device.value.Value;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.file.Location;
import org.canbench.model.od.DeviceFile;

/**
 * What a bench file says of a node, apart from its bus and number.
 *
 * @param length that of its text, for markers
 * @param eds the path of its device file as written, where it names no description
 * @param channel the number of the SDO channel that is ours
 * @param settings those of its description, by name
 * @param serial which device of its kind the bench means
 */
public record NodeLine(
    String name,
    Location location,
    int length,
    Description description,
    Optional<String> eds,
    Optional<ObjectDictionary> dictionary,
    Optional<Config> config,
    int channel,
    Duration timeout,
    Map<String, Value> settings,
    OptionalLong serial) {
  /** The DCF with the wanted state, and its path as written. */
  public record Config(String path, DeviceFile file) {}
}
