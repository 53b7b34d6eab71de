package org.canbench.device.value;

import java.math.BigDecimal;

/** A unit of measure: {@code factor} times the coherent unit of its dimension. */
public record Unit(String symbol, Dimension dimension, BigDecimal factor) {
  public static final Unit NONE = new Unit("", Dimension.NONE, BigDecimal.ONE);
  public static final Unit PERCENT = new Unit("%", Dimension.NONE, new BigDecimal("0.01"));

  public boolean isLike(Unit other) {
    return dimension == other.dimension || dimension.equals(other.dimension);
  }

  /** Nearly every operation compares units, and mostly one with itself. */
  @Override
  public boolean equals(Object other) {
    return this == other
        || other instanceof Unit unit
            && symbol.equals(unit.symbol)
            && isLike(unit)
            && factor.equals(unit.factor);
  }

  @Override
  public int hashCode() {
    return symbol.hashCode();
  }

  /** The unit of a product. A percentage of a voltage is a voltage; twice one is a percentage. */
  public Unit times(Unit other) {
    if (equals(NONE) || other.equals(NONE)) {
      return equals(NONE) ? other : this;
    }
    if (isLike(NONE) != other.isLike(NONE)) {
      return isLike(NONE) ? other : this;
    }
    return Units.coherent(dimension.times(other.dimension));
  }

  /** The unit of a step from one value to another: levels in dBm differ by dB. */
  public Unit difference() {
    return equals(Units.DBM) ? Units.DECIBEL : this;
  }

  /** The unit of a quotient. */
  public Unit per(Unit other) {
    return other.equals(NONE) || other.isLike(NONE) && !isLike(NONE)
        ? this
        : Units.coherent(dimension.per(other.dimension));
  }
}
