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

  /** In the order in which a master sends them. */
  List<Long> words() {
    return List.of(vendor, product, lowRevision, highRevision, lowSerial, highSerial);
  }
}
