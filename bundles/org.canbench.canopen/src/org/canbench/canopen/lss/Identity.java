package org.canbench.canopen.lss;

import java.util.List;

/** The four numbers of object 0x1018, by which LSS tells devices apart. Each is unsigned. */
public record Identity(long vendor, long product, long revision, long serial) {
  public static final int PARTS = 4;
  public static final long HIGHEST = 0xFFFFFFFFL;

  public static Identity of(long... parts) {
    return new Identity(parts[0], parts[1], parts[2], parts[3]);
  }

  /** Counted from 0, in the order of the dictionary. */
  public long part(int number) {
    return List.of(vendor, product, revision, serial).get(number);
  }

  @Override
  public String toString() {
    return String.format("0x%X:0x%X:0x%X:0x%X", vendor, product, revision, serial);
  }
}
