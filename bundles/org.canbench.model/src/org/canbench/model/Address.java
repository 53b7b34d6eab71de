package org.canbench.model;

/** The place of a value in an object dictionary. */
public record Address(int index, int subIndex) implements Comparable<Address> {
  public Address {
    if (index < 0 || index > 0xFFFF || subIndex < 0 || subIndex > 0xFF) {
      throw new IllegalArgumentException("an index is 0 to 0xFFFF and a sub-index 0 to 0xFF");
    }
  }

  public static Address of(int index) {
    return new Address(index, 0);
  }

  @Override
  public int compareTo(Address other) {
    return Integer.compare(index << 8 | subIndex, other.index << 8 | other.subIndex);
  }

  /** As a sequence would write it: {@code 0x1018:1}, or {@code 0x1003:0x10}. */
  @Override
  public String toString() {
    return String.format(subIndex < 10 ? "0x%04X:%X" : "0x%04X:0x%02X", index, subIndex);
  }
}
