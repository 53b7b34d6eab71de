package org.canbench.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * New values for the two records of a PDO, and the order in which CiA 301 lets a device take them:
 * invalidate, settings, count 0, entries, count, COB-ID.
 */
public final class PdoRemapping {
  private static final long INVALID = 1L << 31;

  private final Pdo pdo;
  private final SortedMap<Address, byte[]> values = new TreeMap<>();
  private Optional<byte[]> invalidId = Optional.empty();

  public PdoRemapping(Pdo pdo) {
    this.pdo = pdo;
  }

  /** Begins by writing this COB-ID as invalid. The PDO stays off unless a valid one is set. */
  public PdoRemapping invalidate(long cobId) {
    invalidId = Optional.of(DataType.UNSIGNED32.bytesOf(cobId | INVALID));
    return this;
  }

  /** The value that an entry of either record is to end with. Calls may come in any order. */
  public PdoRemapping set(Address address, byte[] data) {
    if (address.index() != pdo.communicationIndex() && address.index() != pdo.mappingIndex()) {
      throw new IllegalArgumentException(address + " is no part of " + pdo);
    }
    values.put(address, data);
    return this;
  }

  /**
   * The count of the mapping is cleared only if one was set, since some devices have a fixed one.
   */
  public List<ObjectWrite> writes() {
    Address cobId = pdo.communication(1);
    Address counter = pdo.mapping(0);
    List<ObjectWrite> writes = new ArrayList<>();
    invalidId.ifPresent(id -> writes.add(new ObjectWrite(cobId, id)));
    values.forEach(
        (address, data) -> {
          if (!address.equals(cobId)) {
            writes.add(
                new ObjectWrite(address, address.equals(counter) ? new byte[data.length] : data));
          }
        });
    Optional.ofNullable(values.get(counter))
        .filter(count -> !Arrays.equals(count, new byte[count.length]))
        .ifPresent(count -> writes.add(new ObjectWrite(counter, count)));
    Optional.ofNullable(values.get(cobId))
        .filter(id -> !Arrays.equals(id, invalidId.orElse(null)))
        .ifPresent(id -> writes.add(new ObjectWrite(cobId, id)));
    return writes;
  }
}
