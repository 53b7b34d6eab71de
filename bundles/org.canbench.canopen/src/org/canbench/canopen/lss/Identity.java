package org.canbench.canopen.lss;

import java.util.Comparator;
import java.util.stream.Stream;
import org.canbench.model.DataType;
import org.canbench.model.TypedValue;

/** The four numbers of object 0x1018, by which LSS tells devices apart. Each is unsigned. */
public record Identity(long vendor, long product, long revision, long serial) {
  public static final int PARTS = 4;
  public static final long HIGHEST = 0xFFFFFFFFL;

  public static final Comparator<Identity> ORDER =
      Comparator.comparingLong(Identity::vendor)
          .thenComparingLong(Identity::product)
          .thenComparingLong(Identity::revision)
          .thenComparingLong(Identity::serial);

  public static Identity of(long... parts) {
    return new Identity(parts[0], parts[1], parts[2], parts[3]);
  }

  /**
   * Reads four numbers between colons, each decimal or with 0x. Throws an IllegalArgumentException
   * otherwise.
   */
  public static Identity parse(String text) {
    String[] parts = text.split(":", -1);
    if (parts.length != PARTS) {
      throw new IllegalArgumentException(
          "'" + text + "' is no identity; write VENDOR:PRODUCT:REVISION:SERIAL");
    }
    return of(
        Stream.of(parts)
            .mapToLong(
                part ->
                    DataType.UNSIGNED32.patternOf(TypedValue.parse(part, DataType.UNSIGNED32, 0)))
            .toArray());
  }

  /** Counted from 0, in the order of the dictionary. */
  public long part(int number) {
    return new long[] {vendor, product, revision, serial}[number];
  }

  @Override
  public String toString() {
    return String.format("0x%X:0x%X:0x%X:0x%X", vendor, product, revision, serial);
  }
}
