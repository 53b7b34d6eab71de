package org.canbench.runner.engine;

import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.device.value.ValueException;
import org.canbench.runner.result.Verdict;

/** The serial number of the unit under test. A run has at most one, and may learn it late. */
public final class UnitSerial {
  public static final String QUESTION = "Serial number of the unit?";
  public static final String MISSING = "the unit's serial number is not known; give it with --unit";

  /** More than the largest two-dimensional bar code holds. */
  private static final int LONGEST = 10_000;

  private final Consumer<String> onKnown;
  private Optional<String> serial = Optional.empty();

  public UnitSerial(Consumer<String> onKnown) {
    this.onKnown = onKnown;
  }

  /** Empty text for a serial number that can be used. */
  public static String objection(String typed) {
    return typed.isBlank()
        ? "a serial number cannot be empty"
        : typed.strip().length() > LONGEST
            ? "a serial number has at most " + LONGEST + " characters"
            : "";
  }

  public Optional<String> get() {
    return serial;
  }

  /** Results under the wrong label are worse than none, so a second number fails the test. */
  public void set(String typed) {
    if (!objection(typed).isEmpty()) {
      throw new ValueException(objection(typed));
    }
    String given = typed.strip();
    if (serial.isEmpty()) {
      serial = Optional.of(given);
      onKnown.accept(given);
    } else if (!serial.get().equals(given)) {
      throw new TestEnded(
          Verdict.FAILED,
          "this is the unit '" + given + "', but the run is for '" + serial.get() + "'");
    }
  }
}
