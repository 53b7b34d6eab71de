package org.canbench.model;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The place of a value in an object dictionary. */
public record Address(int index, int subIndex) implements Comparable<Address> {
  /** The index is its first group, and the sub-index its second. */
  public static final Pattern TEXT =
      Pattern.compile(
          "(?:0x)?(\\p{XDigit}{1,4})(?:(?::|sub)(?:0x)?(\\p{XDigit}{1,2}))?",
          Pattern.CASE_INSENSITIVE);

  public Address {
    if (index < 0 || index > 0xFFFF || subIndex < 0 || subIndex > 0xFF) {
      throw new IllegalArgumentException("an index is 0 to 0xFFFF and a sub-index 0 to 0xFF");
    }
  }

  public static Address of(int index) {
    return new Address(index, 0);
  }

  /** Index and sub-index in hexadecimal, with or without 0x: {@code 1018:1}. */
  public static Optional<Address> parse(String text) {
    Matcher match = TEXT.matcher(text);
    return match.matches()
        ? Optional.of(
            new Address(
                Integer.parseInt(match.group(1), 16),
                match.group(2) == null ? 0 : Integer.parseInt(match.group(2), 16)))
        : Optional.empty();
  }

  /** Written out, since a record's own is slow on the quick compiler, and this is a hot key. */
  @Override
  public boolean equals(Object other) {
    return other instanceof Address place && index == place.index && subIndex == place.subIndex;
  }

  @Override
  public int hashCode() {
    return 31 * index + subIndex;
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
