package org.canbench.device.formula;

import org.canbench.model.Address;

/** Something that a formula cannot compute, and asks a {@link ValueSource} for. */
public interface Input {
  /** A signal, frame or block of the same device, by its position in the description. */
  record OwnMember(int position) implements Input {}

  /** An earlier field of the same frame or block. */
  record OwnField(int position) implements Input {}

  /** A setting of the same device, as the bench has it. */
  record OwnSetting(String name) implements Input {}

  /** An object of the same device. */
  record OwnObject(Address address) implements Input {}
}
