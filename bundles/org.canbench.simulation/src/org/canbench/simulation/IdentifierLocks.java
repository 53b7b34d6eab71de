package org.canbench.simulation;

import org.canbench.canopen.CobId;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;

/**
 * Real stacks keep the identifiers of SYNC, TIME and consumed emergencies while they are in use.
 */
record IdentifierLocks(NodeValues values, boolean locksConsumers) implements NodeValues.Rule {
  @Override
  public void check(Address address, byte[] data) throws SdoException {
    CobId wanted = CobId.of(NodeValues.bitsOf(data));
    CobId now = CobId.of(values.integer(address).orElse(0));
    if (isInUse(address, now) && isInUse(address, wanted) && !now.matches(wanted.frame())) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
  }

  private boolean isInUse(Address address, CobId id) {
    return switch (address.index()) {
      case 0x1005 -> id.isProduced();
      case 0x1012 -> locksConsumers && (id.isProduced() || id.isConsumed());
      case 0x1028 -> locksConsumers && id.isValid();
      default -> false;
    };
  }
}
