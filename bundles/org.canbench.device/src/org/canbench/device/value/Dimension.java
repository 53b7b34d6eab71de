package org.canbench.device.value;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The powers of the base units in a quantity. */
public record Dimension(Map<Base, Integer> powers) {
  public static final Dimension NONE = new Dimension(Map.of());

  /** Levels and angles count as dimensions, so that they never mix with plain numbers. */
  public enum Base {
    KILOGRAM("kg"),
    METRE("m"),
    AMPERE("A"),
    SECOND("s"),
    CELSIUS("°C"),
    DEGREE("deg"),
    BIT("bit"),
    DECIBEL("dB"),
    DBM("dBm");

    private final String symbol;

    Base(String symbol) {
      this.symbol = symbol;
    }

    Dimension dimension() {
      return new Dimension(Map.of(this, 1));
    }
  }

  public Dimension {
    powers = Map.copyOf(powers);
  }

  public Dimension times(Dimension other) {
    return combine(other, 1);
  }

  public Dimension per(Dimension other) {
    return combine(other, -1);
  }

  private Dimension combine(Dimension other, int sign) {
    Map<Base, Integer> result = new HashMap<>(powers);
    other.powers.forEach((base, power) -> result.merge(base, sign * power, Integer::sum));
    result.values().removeIf(power -> power == 0);
    return new Dimension(result);
  }

  @Override
  public String toString() {
    return new TreeMap<>(powers)
        .entrySet().stream()
            .map(
                power ->
                    power.getKey().symbol + (power.getValue() == 1 ? "" : "^" + power.getValue()))
            .collect(Collectors.joining("·"));
  }
}
