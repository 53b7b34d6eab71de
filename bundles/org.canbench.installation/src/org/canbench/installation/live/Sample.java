package org.canbench.installation.live;

import java.time.Duration;
import java.util.Optional;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;

/**
 * What a watch has shown at one moment.
 *
 * @param time that of the connection
 * @param value empty if there is none; the text then says why
 */
public record Sample(Duration time, Optional<Value> value, String text, Origin origin) {
  /** How the value came. */
  public enum Origin {
    PDO("PDO"),
    FRAME("frame"),
    SDO("SDO"),
    NONE("");

    private final String word;

    Origin(String word) {
      this.word = word;
    }

    @Override
    public String toString() {
      return word;
    }
  }

  static Sample missing(Duration time, String reason) {
    return new Sample(time, Optional.empty(), reason, Origin.NONE);
  }

  /** For the chart: a flag is 0 or 1, and a choice its code. NaN if it is no number. */
  double number() {
    Value known = value.orElse(null);
    if (known instanceof Value.Flag flag) {
      return flag.set() ? 1 : 0;
    } else if (known instanceof Value.Chosen chosen) {
      return chosen.code().amount().doubleValue();
    }
    return known instanceof Quantity quantity ? quantity.amount().doubleValue() : Double.NaN;
  }

  public String unit() {
    return value.orElse(null) instanceof Quantity quantity ? quantity.unit().symbol() : "";
  }
}
