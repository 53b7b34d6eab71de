package org.canbench.simulation;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;

/**
 * The non-volatile memory behind objects 0x1010 and 0x1011. It keeps only what differs from the
 * defaults.
 */
final class Memory {
  private final NodeValues values;
  private final Map<Address, byte[]> stored = new HashMap<>();

  private Predicate<Address> storable = address -> true;

  void limitTo(Predicate<Address> chosen) {
    storable = chosen;
  }

  Memory(NodeValues values) {
    this.values = values;
    for (int group = 1; group <= 0x7F; group++) {
      values.addCommand(new Address(0x1010, group), this::store);
      values.addCommand(new Address(0x1011, group), this::forget);
    }
  }

  Map<Address, byte[]> stored() {
    return Collections.unmodifiableMap(stored);
  }

  /** For devices that keep each write without being told. */
  void keep(Address address, byte[] data) {
    if (isIn(1, address)) {
      stored.put(address, data);
    }
  }

  void forget(Predicate<Address> chosen) {
    stored.keySet().removeIf(chosen);
  }

  private void store(Address command, byte[] signature) throws SdoException {
    require(signature, RemoteNode.SAVE);
    stored.keySet().removeIf(address -> isIn(command.subIndex(), address));
    for (DictionaryEntry entry : values.dictionary().entries()) {
      Address address = entry.address();
      if (entry.isWritable()
          && storable.test(address)
          && isIn(command.subIndex(), address)
          && !Arrays.equals(values.bytes(address), values.defaults().of(entry))) {
        stored.put(address, values.bytes(address));
      }
    }
  }

  private void forget(Address command, byte[] signature) throws SdoException {
    require(signature, RemoteNode.LOAD);
    stored.keySet().removeIf(address -> isIn(command.subIndex(), address));
  }

  private static void require(byte[] signature, long expected) throws SdoException {
    if (NodeValues.bitsOf(signature) != expected) {
      throw SdoException.refusal(AbortCode.CANNOT_STORE);
    }
  }

  private static boolean isIn(int group, Address address) {
    int index = address.index();
    return index != 0x1003
        && index != 0x1023
        && switch (group) {
          case 1 -> true;
          case 2 -> index < 0x2000;
          case 3 -> index >= 0x6000;
          default -> index >= 0x2000 && index < 0x6000;
        };
  }
}
