package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How a program download ended.
 *
 * @param failure why it did not come to its end
 * @param after empty if the device did not answer any more
 */
public record FirmwareOutcome(
    FirmwarePlan plan,
    Optional<String> failure,
    Damage damage,
    Optional<ProgramState> after,
    List<String> notes) {

  /** How far the work has come, by what that means for the device. */
  public enum Damage {
    NONE("This download has cleared nothing."),
    CLEARED("The device may have no usable program now. Download it again before you use it."),
    SENT("The device has received the whole file, but may not be running it.");

    private final String words;

    Damage(String words) {
      this.words = words;
    }
  }

  public boolean succeeded() {
    return failure.isEmpty();
  }

  public OptionalLong softwareId() {
    return after.map(ProgramState::softwareId).orElse(OptionalLong.empty());
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    failure.ifPresent(lines::add);
    lines.add("Before: " + plan.before());
    lines.add(
        "Now: "
            + after
                .map(ProgramState::toString)
                .orElse("unknown, since the device does not answer"));
    if (failure.isPresent()) {
      lines.add(damage.words);
    }
    notes.forEach(note -> lines.add("note: " + note));
    return lines;
  }
}
