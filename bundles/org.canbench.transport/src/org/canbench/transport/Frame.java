package org.canbench.transport;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;

/** An immutable classic CAN frame. */
public final class Frame {
  public static final int MAX_STANDARD_ID = 0x7FF;
  public static final int MAX_EXTENDED_ID = 0x1FFFFFFF;
  public static final int MAX_LENGTH = 8;

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final int id;
  private final boolean extended;
  private final boolean remote;
  private final byte[] data;

  private Frame(int id, boolean extended, boolean remote, byte[] data) {
    if (id < 0 || id > (extended ? MAX_EXTENDED_ID : MAX_STANDARD_ID)) {
      throw new IllegalArgumentException(String.format("0x%X is no CAN identifier", id));
    }
    if (data.length > MAX_LENGTH) {
      throw new IllegalArgumentException("a frame holds 8 bytes at most, not " + data.length);
    }
    this.id = id;
    this.extended = extended;
    this.remote = remote;
    this.data = data.clone();
  }

  /** A data frame with an 11-bit identifier. */
  public static Frame of(int id, byte... data) {
    return new Frame(id, false, false, data);
  }

  /** Any frame, as an adapter gives it. Of a remote frame's data only the length counts. */
  public static Frame of(int id, boolean extended, boolean remote, byte[] data) {
    return remote ? remote(id, extended, data.length) : new Frame(id, extended, false, data);
  }

  /** A data frame with a 29-bit identifier. */
  public static Frame extended(int id, byte... data) {
    return new Frame(id, true, false, data);
  }

  /** A request for {@code length} bytes. */
  public static Frame remote(int id, boolean extended, int length) {
    return new Frame(id, extended, true, new byte[length]);
  }

  public int id() {
    return id;
  }

  public boolean isExtended() {
    return extended;
  }

  public boolean isRemote() {
    return remote;
  }

  /** Whether this is a data frame with that 11-bit identifier. */
  public boolean carries(int standardId) {
    return id == standardId && !extended && !remote;
  }

  public int length() {
    return data.length;
  }

  public byte[] data() {
    return remote ? new byte[0] : data.clone();
  }

  /** One data byte, unsigned. */
  public int at(int position) {
    return data[position] & 0xFF;
  }

  /** {@code count} bytes as an unsigned little-endian number. */
  public long unsigned(int position, int count) {
    long value = 0;
    for (int i = count - 1; i >= 0; i--) {
      value = value << 8 | at(position + i);
    }
    return value;
  }

  /** Three hexadecimal digits, or eight for an extended identifier. */
  public String idText() {
    return HEX.toHexDigits(id).substring(extended ? 0 : 5);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Frame frame
        && id == frame.id
        && extended == frame.extended
        && remote == frame.remote
        && Arrays.equals(data, frame.data);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, extended, remote, Arrays.hashCode(data));
  }

  /** The notation of cansend and candump, such as {@code 601#4000100000000000}. */
  @Override
  public String toString() {
    if (remote) {
      return idText() + "#R" + (data.length == 0 ? "" : Integer.toString(data.length));
    }
    return idText() + "#" + HEX.formatHex(data);
  }
}
