package org.canbench.instruments.drive;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Set;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.simulation.SimulatedNode;

/** The profile's objects in a vendor's file, which may lack any of them or leave them blank. */
final class DriveObjects {
  private final SimulatedNode node;
  private final Set<Address> numbers = new HashSet<>();

  DriveObjects(SimulatedNode node) {
    this.node = node;
    node.dictionary().entries().stream()
        .filter(entry -> entry.type().isNumber())
        .forEach(entry -> numbers.add(entry.address()));
    // Sub-index 0 of an array only counts its entries.
    numbers.removeIf(
        address ->
            address.subIndex() == 0 && node.dictionary().highestSubIndex(address.index()) > 0);
  }

  boolean has(Address address) {
    return numbers.contains(address);
  }

  double get(Address address, double absent) {
    double value = has(address) ? node.get(address) : absent;
    return Double.isFinite(value) ? value : absent;
  }

  double get(int index, double absent) {
    return get(Address.of(index), absent);
  }

  /** For speeds, ramps and windows. A blank in the file reads as 0, and would move nothing. */
  double positive(int index, int sub, double otherwise) {
    double value = get(new Address(index, sub), 0);
    return value > 0 ? value : otherwise;
  }

  double positive(int index, double otherwise) {
    return positive(index, 0, otherwise);
  }

  /** A position or speed. Some files declare these unsigned, and mean the same bits. */
  double signed(Address address) {
    double value = get(address, 0);
    if (!has(address) || value <= Byte.MAX_VALUE) {
      return value;
    }
    DataType type = node.dictionary().entry(address).orElseThrow().type();
    double span = Math.pow(2, type.bits());
    return type.isInteger() && value >= span / 2 ? value - span : value;
  }

  double signed(int index) {
    return signed(Address.of(index));
  }

  /** A time that the object holds in milliseconds. */
  double seconds(int index) {
    return get(index, 0) / 1000;
  }

  /** An integer wraps round as a counter does. */
  byte[] bytesOf(Address address, double value) {
    DataType type = node.dictionary().entry(address).orElseThrow().type();
    return type.isInteger()
        ? type.bytesOf(Math.round(value))
        : type.encode(BigDecimal.valueOf(value));
  }

  void set(int index, double value) {
    Address address = Address.of(index);
    if (has(address)) {
      node.setBytes(address, bytesOf(address, value));
    }
  }
}
