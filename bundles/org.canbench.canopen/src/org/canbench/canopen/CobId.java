package org.canbench.canopen;

import java.util.HexFormat;
import org.canbench.model.RestrictedIds;
import org.canbench.transport.Frame;

/** An identifier with the three flags that the dictionary keeps above it. */
public record CobId(int bits) {
  private static final int INVALID = 1 << 31;
  private static final int BIT_30 = 1 << 30;
  private static final int EXTENDED = 1 << 29;

  public static CobId of(long bits) {
    return new CobId((int) bits);
  }

  /** Hexadecimal, with or without 0x. Throws an IllegalArgumentException otherwise. */
  public static CobId parse(String text) {
    String digits = text.strip().replaceFirst("^0[xX]", "");
    if (!digits.matches("\\p{XDigit}{1,8}")) {
      throw new IllegalArgumentException("'" + text + "' is no COB-ID; write one such as 0x185");
    }
    return new CobId(HexFormat.fromHexDigits(digits));
  }

  public boolean isValid() {
    return (bits & INVALID) == 0;
  }

  /** For a PDO. */
  public boolean allowsRemoteRequest() {
    return (bits & BIT_30) == 0;
  }

  /** For SYNC and TIME. */
  public boolean isProduced() {
    return (bits & BIT_30) != 0;
  }

  /** For TIME. */
  public boolean isConsumed() {
    return (bits & INVALID) != 0;
  }

  public boolean isExtended() {
    return (bits & EXTENDED) != 0;
  }

  public int canId() {
    return bits & (isExtended() ? Frame.MAX_EXTENDED_ID : Frame.MAX_STANDARD_ID);
  }

  /** Whether a device may be given this identifier: it fits its 11 bits, and no service owns it. */
  public boolean isAssignable() {
    return isExtended()
        || (bits & Frame.MAX_EXTENDED_ID) == canId()
            && RestrictedIds.ALL.stream().noneMatch(range -> range.contains(canId()));
  }

  public CobId withValid(boolean valid) {
    return new CobId(valid ? bits & ~INVALID : bits | INVALID);
  }

  public CobId withoutExtension() {
    return new CobId(bits & ~EXTENDED);
  }

  /** Keeps the flags. */
  public CobId withCanId(int id) {
    return new CobId(bits & ~Frame.MAX_EXTENDED_ID | id);
  }

  public long unsigned() {
    return Integer.toUnsignedLong(bits);
  }

  /** True for remote frames too. */
  public boolean matches(Frame frame) {
    return frame.id() == canId() && frame.isExtended() == isExtended() && !frame.isFd();
  }

  public boolean isCarriedBy(Frame frame) {
    return matches(frame) && !frame.isRemote();
  }

  public Frame frame(byte... data) {
    return Frame.of(canId(), isExtended(), false, data);
  }

  @Override
  public String toString() {
    return String.format("0x%08X", bits);
  }
}
