package org.canbench.eds;

import java.util.Optional;

/**
 * One way in which two device files differ.
 *
 * @param place such as "[DeviceInfo]" or "0x1018:1"
 * @param key empty if the whole section or entry is in one file only; the texts are then its name
 */
public record Difference(
    String place, String key, Optional<String> before, Optional<String> after) {
  @Override
  public String toString() {
    if (key.isEmpty()) {
      return ((before.isPresent() ? "- " : "+ ")
              + place
              + " "
              + before.or(() -> after).orElseThrow())
          .strip();
    }
    return "~ "
        + place
        + " "
        + key
        + ": "
        + before.orElse("(none)")
        + " -> "
        + after.orElse("(none)");
  }
}
