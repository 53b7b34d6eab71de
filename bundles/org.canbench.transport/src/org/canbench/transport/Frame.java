package org.canbench.transport;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;

/** An immutable frame of classic CAN or of CAN FD. */
public final class Frame {
  public static final int MAX_STANDARD_ID = 0x7FF;
  public static final int MAX_EXTENDED_ID = 0x1FFFFFFF;
  public static final int MAX_LENGTH = 8;
  public static final int MAX_FD_LENGTH = 64;

  private static final int[] FD_LENGTHS = {0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64};

  // The flags of CAN FD, as Linux and candump logs have them.
  private static final int BIT_RATE_SWITCH = 1;
  private static final int ERROR_PASSIVE = 2;
  private static final int FD = 4;

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final int id;
  private final boolean extended;
  private final boolean remote;
  private final int fdFlags;
  private final byte[] data;

  private Frame(int id, boolean extended, boolean remote, byte[] data) {
    this(id, extended, remote, 0, data);
  }

  private Frame(int id, boolean extended, boolean remote, int fdFlags, byte[] data) {
    if (id < 0 || id > (extended ? MAX_EXTENDED_ID : MAX_STANDARD_ID)) {
      throw new IllegalArgumentException(String.format("0x%X is no CAN identifier", id));
    }
    if (fdFlags == 0 && data.length > MAX_LENGTH) {
      throw new IllegalArgumentException("a frame holds 8 bytes at most, not " + data.length);
    }
    this.id = id;
    this.extended = extended;
    this.remote = remote;
    this.fdFlags = fdFlags;
    this.data =
        fdFlags == 0 ? data.clone() : Arrays.copyOf(data, fdLengthOf(lengthCodeOf(data.length)));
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

  /** A CAN FD frame. Its data is padded with zeros to the next length that CAN FD has. */
  public static Frame fd(
      int id, boolean extended, boolean bitRateSwitch, boolean errorPassive, byte[] data) {
    int flags = FD | (bitRateSwitch ? BIT_RATE_SWITCH : 0) | (errorPassive ? ERROR_PASSIVE : 0);
    return new Frame(id, extended, false, flags, data);
  }

  /** The number of bytes for which a CAN FD frame has this length code. */
  public static int fdLengthOf(int code) {
    return FD_LENGTHS[code & 15];
  }

  /** The code of the shortest frame that holds so many bytes. */
  public static int lengthCodeOf(int length) {
    if (length > MAX_FD_LENGTH) {
      throw new IllegalArgumentException("a CAN FD frame holds 64 bytes at most, not " + length);
    }
    int code = Math.min(length, MAX_LENGTH);
    while (FD_LENGTHS[code] < length) {
      code++;
    }
    return code;
  }

  /** Throws an IllegalArgumentException unless a CAN FD frame can have just so many bytes. */
  public static int requireFdLength(int length) {
    int padded = fdLengthOf(lengthCodeOf(length));
    if (padded != length) {
      throw new IllegalArgumentException(
          "a CAN FD frame has 0 to 8, 12, 16, 20, 24, 32, 48 or 64 bytes; fill these "
              + length
              + " up to "
              + padded);
    }
    return length;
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

  public boolean isFd() {
    return fdFlags != 0;
  }

  /** Whether its data goes at the data bit rate (BRS). */
  public boolean switchesBitRate() {
    return (fdFlags & BIT_RATE_SWITCH) != 0;
  }

  /** Whether its sender was error passive (ESI). Only a CAN FD frame tells. */
  public boolean isErrorPassive() {
    return (fdFlags & ERROR_PASSIVE) != 0;
  }

  /** The frame as it was given to a controller, which sets the ESI flag by itself. */
  public Frame withoutErrorState() {
    return isErrorPassive() ? fd(id, extended, switchesBitRate(), false, data) : this;
  }

  /** The four bits of the length on the wire (DLC). */
  public int lengthCode() {
    return lengthCodeOf(data.length);
  }

  /** Whether this is a classic data frame with that 11-bit identifier. */
  public boolean carries(int standardId) {
    return id == standardId && !extended && !remote && !isFd();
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
        && fdFlags == frame.fdFlags
        && Arrays.equals(data, frame.data);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, extended, remote, fdFlags, Arrays.hashCode(data));
  }

  /** The notation of cansend and candump, such as {@code 601#40001000} or {@code 123##1AABB}. */
  @Override
  public String toString() {
    if (remote) {
      return idText() + "#R" + (data.length == 0 ? "" : Integer.toString(data.length));
    }
    return idText() + (isFd() ? "##" + (fdFlags & ~FD) : "#") + HEX.formatHex(data);
  }
}
