package org.canbench.api;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;

/**
 * One frame. It never changes.
 *
 * @param extended whether the identifier has 29 bits, and not 11
 * @param data of a remote frame, only its length counts
 */
public record CanFrame(int id, boolean extended, Kind kind, byte[] data) {
  private static final Set<Integer> LONG_FD_LENGTHS = Set.of(12, 16, 20, 24, 32, 48, 64);

  /** {@code FD_SWITCHED} sends its data at the data bit rate. */
  public enum Kind {
    DATA,
    REMOTE,
    FD,
    FD_SWITCHED
  }

  /** Throws an IllegalArgumentException for a frame that no bus can carry. */
  public CanFrame {
    Objects.requireNonNull(kind);
    if (id < 0 || id > (extended ? 0x1FFFFFFF : 0x7FF)) {
      throw new IllegalArgumentException(
          "0x%X is no identifier of %d bits".formatted(id, extended ? 29 : 11));
    }
    boolean fd = kind == Kind.FD || kind == Kind.FD_SWITCHED;
    if (data.length > 8 && !(fd && LONG_FD_LENGTHS.contains(data.length))) {
      throw new IllegalArgumentException("no such frame has " + data.length + " bytes");
    }
    data = data.clone();
  }

  /** A classic data frame with an identifier of 11 bits. */
  public static CanFrame of(int id, byte... data) {
    return new CanFrame(id, false, Kind.DATA, data);
  }

  @Override
  public byte[] data() {
    return data.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof CanFrame frame
        && id == frame.id
        && extended == frame.extended
        && kind == frame.kind
        && Arrays.equals(data, frame.data);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, extended, kind, Arrays.hashCode(data));
  }

  @Override
  public String toString() {
    return "%s %X %s".formatted(kind, id, HexFormat.of().withUpperCase().formatHex(data));
  }
}
