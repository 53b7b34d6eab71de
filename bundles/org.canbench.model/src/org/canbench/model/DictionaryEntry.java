package org.canbench.model;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * One value of a dictionary, for a node with a known ID.
 *
 * @param valueText the configured value, or else the default; empty text if there is neither
 */
public record DictionaryEntry(
    Address address,
    String name,
    DataType type,
    Access access,
    boolean mappable,
    String valueText,
    Optional<BigDecimal> lowLimit,
    Optional<BigDecimal> highLimit) {

  public boolean isReadable() {
    return access.isReadable();
  }

  public boolean isWritable() {
    return access.isWritable();
  }

  public boolean isAboveLimit(BigDecimal number) {
    return highLimit.filter(limit -> asStored(number).compareTo(asStored(limit)) > 0).isPresent();
  }

  public boolean isBelowLimit(BigDecimal number) {
    return lowLimit.filter(limit -> asStored(number).compareTo(asStored(limit)) < 0).isPresent();
  }

  /** Why a device would refuse this data, as words to follow the entry's name. */
  public Optional<String> objectionTo(byte[] data) {
    if (!isWritable()) {
      return Optional.of("is read-only");
    }
    return Optional.of(type)
        .filter(DataType::isNumber)
        .flatMap(number -> type.decode(data))
        .flatMap(
            number ->
                isAboveLimit(number)
                    ? Optional.of("takes " + highLimit.orElseThrow().toPlainString() + " at most")
                    : lowLimit
                        .filter(limit -> isBelowLimit(number))
                        .map(limit -> "takes " + limit.toPlainString() + " at least"));
  }

  /** A real is compared after rounding, as the device will see it. */
  private BigDecimal asStored(BigDecimal number) {
    return type.holds(number) ? type.decode(type.encode(number)).orElse(number) : number;
  }
}
