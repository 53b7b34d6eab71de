package org.canbench.installation.live;

import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.Node;
import org.canbench.device.value.Value;

/** What a drive's description and bench say that the drive panel must respect. */
record DriveSettings(Node node) {
  boolean holding() {
    return setting("holding").filter(Value::isTrue).isPresent();
  }

  int vendorBits() {
    return number("vendorBits");
  }

  int startMode() {
    return number("startMode");
  }

  /** The panel cannot run such code, which may work a brake, for example. */
  Optional<String> ownPowerCode() {
    return Stream.of(
            "enable",
            "disable",
            "safe",
            "stop",
            "quickStop",
            "stopAndRemovePower",
            "stopAndHold",
            "brake",
            "control",
            "transition",
            "clearTargets",
            "clearSpeeds",
            "targetThisPosition",
            "copyPosition")
        .filter(node.description().replacedCode()::contains)
        .findFirst()
        .map(name -> "has its own '" + name + "' in its description, which the panel cannot run");
  }

  /** Why power goes only with the user's consent. It follows the name of the drive. */
  Optional<String> reasonToKeepPower() {
    return holding()
        ? Optional.of("is set to holding, so its load may fall without power")
        : ownPowerCode();
  }

  private int number(String name) {
    return setting(name).map(value -> value.quantity().amount().intValue()).orElse(0);
  }

  private Optional<Value> setting(String name) {
    return Optional.ofNullable(node.line().settings().get(name))
        .filter(any -> node.description().isOrBuildsOn("Cia402"));
  }
}
