package org.canbench.canopen.lss;

import java.util.List;

/** The devices of one product whose revision and serial number lie within bounds, both included. */
public record IdentityRange(
    long vendor,
    long product,
    long lowRevision,
    long highRevision,
    long lowSerial,
    long highSerial) {
  public static IdentityRange all(long vendor, long product) {
    return new IdentityRange(vendor, product, 0, Identity.HIGHEST, 0, Identity.HIGHEST);
  }

  /**
   * Splits the revisions, and once there is only one, the serial numbers. Empty for a single
   * identity.
   */
  public List<IdentityRange> halves() {
    if (lowRevision < highRevision) {
      long middle = (lowRevision + highRevision) / 2;
      return List.of(
          new IdentityRange(vendor, product, lowRevision, middle, lowSerial, highSerial),
          new IdentityRange(vendor, product, middle + 1, highRevision, lowSerial, highSerial));
    }
    long middle = (lowSerial + highSerial) / 2;
    return lowSerial >= highSerial
        ? List.of()
        : List.of(
            new IdentityRange(vendor, product, lowRevision, highRevision, lowSerial, middle),
            new IdentityRange(vendor, product, lowRevision, highRevision, middle + 1, highSerial));
  }

  public Identity lowest() {
    return new Identity(vendor, product, lowRevision, lowSerial);
  }

  /** In the order in which a master sends them. */
  List<Long> words() {
    return List.of(vendor, product, lowRevision, highRevision, lowSerial, highSerial);
  }
}
