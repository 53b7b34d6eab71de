package org.canbench.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The basic data types of CiA 301, and their little-endian encoding. */
public enum DataType {
  BOOLEAN(0x01, Kind.BOOLEAN, 1),
  INTEGER8(0x02, Kind.SIGNED, 8),
  INTEGER16(0x03, Kind.SIGNED, 16),
  INTEGER32(0x04, Kind.SIGNED, 32),
  UNSIGNED8(0x05, Kind.UNSIGNED, 8),
  UNSIGNED16(0x06, Kind.UNSIGNED, 16),
  UNSIGNED32(0x07, Kind.UNSIGNED, 32),
  REAL32(0x08, Kind.REAL, 32),
  VISIBLE_STRING(0x09, Kind.TEXT, 0),
  OCTET_STRING(0x0A, Kind.BYTES, 0),
  UNICODE_STRING(0x0B, Kind.TEXT, 0),
  TIME_OF_DAY(0x0C, Kind.UNSIGNED, 48),
  TIME_DIFFERENCE(0x0D, Kind.UNSIGNED, 48),
  DOMAIN(0x0F, Kind.BYTES, 0),
  INTEGER24(0x10, Kind.SIGNED, 24),
  REAL64(0x11, Kind.REAL, 64),
  INTEGER40(0x12, Kind.SIGNED, 40),
  INTEGER48(0x13, Kind.SIGNED, 48),
  INTEGER56(0x14, Kind.SIGNED, 56),
  INTEGER64(0x15, Kind.SIGNED, 64),
  UNSIGNED24(0x16, Kind.UNSIGNED, 24),
  UNSIGNED40(0x18, Kind.UNSIGNED, 40),
  UNSIGNED48(0x19, Kind.UNSIGNED, 48),
  UNSIGNED56(0x1A, Kind.UNSIGNED, 56),
  UNSIGNED64(0x1B, Kind.UNSIGNED, 64);

  /** What the bytes of a value mean. */
  public enum Kind {
    BOOLEAN,
    SIGNED,
    UNSIGNED,
    REAL,
    TEXT,
    BYTES
  }

  private static final Map<Integer, DataType> BY_CODE =
      Arrays.stream(values()).collect(Collectors.toMap(DataType::code, type -> type));

  private final int code;
  private final Kind kind;
  private final int bits;
  private final BigDecimal maximum;

  DataType(int code, Kind kind, int bits) {
    this.code = code;
    this.kind = kind;
    this.bits = bits;
    if (kind == Kind.REAL) {
      maximum =
          new BigDecimal(
              bits == 32 ? Float.toString(Float.MAX_VALUE) : Double.toString(Double.MAX_VALUE));
    } else {
      int magnitude = kind == Kind.SIGNED ? bits - 1 : bits;
      maximum = new BigDecimal(BigInteger.ONE.shiftLeft(magnitude).subtract(BigInteger.ONE));
    }
  }

  public static Optional<DataType> of(int code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }

  public int code() {
    return code;
  }

  /** The code as an EDS writes it. */
  public String codeText() {
    return "0x" + HexFormat.of().withUpperCase().toHexDigits((short) code);
  }

  public Kind kind() {
    return kind;
  }

  /** Zero for types of any length. */
  public int bits() {
    return bits;
  }

  /** Bytes in a transfer; zero for types of any length. */
  public int size() {
    return (bits + 7) / 8;
  }

  public boolean isNumber() {
    return bits > 0;
  }

  public boolean isInteger() {
    return isNumber() && kind != Kind.REAL;
  }

  /**
   * A text as it goes over the bus; empty if it has half a character. CiA 301 gives a
   * VISIBLE_STRING only ASCII. Beyond that it is Latin-1 where that will do, and else UTF-8.
   */
  public Optional<byte[]> encodeText(String text) {
    return (this == UNICODE_STRING
            ? Stream.of(StandardCharsets.UTF_16LE)
            : Stream.of(StandardCharsets.ISO_8859_1, StandardCharsets.UTF_8))
        .filter(charset -> charset.newEncoder().canEncode(text))
        .findFirst()
        .map(text::getBytes);
  }

  /** The text up to its first NUL. A VISIBLE_STRING is UTF-8 if it can be, and else Latin-1. */
  public String decodeText(byte[] bytes) {
    return readingsOf(bytes).get(0);
  }

  /** Each text that the bytes can stand for, the likeliest first. */
  public List<String> readingsOf(byte[] bytes) {
    byte[] text = withoutPadding(bytes);
    if (this == UNICODE_STRING) {
      return List.of(new String(text, StandardCharsets.UTF_16LE));
    }
    String latin = new String(text, StandardCharsets.ISO_8859_1);
    String utf8 = new String(text, StandardCharsets.UTF_8);
    return Arrays.equals(utf8.getBytes(StandardCharsets.UTF_8), text)
        ? List.of(utf8, latin)
        : List.of(latin);
  }

  /** The bytes of a text up to its first NUL. */
  public byte[] withoutPadding(byte[] bytes) {
    int width = this == UNICODE_STRING ? 2 : 1;
    for (int end = 0; end + width <= bytes.length; end += width) {
      if (bytes[end] == 0 && bytes[end + width - 1] == 0) {
        return Arrays.copyOf(bytes, end);
      }
    }
    return bytes;
  }

  public BigDecimal minimum() {
    return switch (kind) {
      case REAL -> maximum().negate();
      case SIGNED -> maximum().negate().subtract(BigDecimal.ONE);
      default -> BigDecimal.ZERO;
    };
  }

  public BigDecimal maximum() {
    return maximum;
  }

  /** Whether the number can be encoded without being cut. Reals may be rounded. */
  public boolean holds(BigDecimal number) {
    return isNumber()
        && number.compareTo(minimum()) >= 0
        && number.compareTo(maximum()) <= 0
        && (kind == Kind.REAL || number.stripTrailingZeros().scale() <= 0);
  }

  /** Whether any number of this type meets both limits. */
  public boolean hasValueWithin(Optional<BigDecimal> low, Optional<BigDecimal> high) {
    return low.map(minimum()::max)
            .orElse(minimum())
            .compareTo(high.map(maximum()::min).orElse(maximum()))
        <= 0;
  }

  public byte[] encode(BigDecimal number) {
    if (!holds(number)) {
      throw new IllegalArgumentException(number + " does not fit " + this);
    }
    long pattern =
        switch (this) {
          case REAL32 -> Float.floatToIntBits(number.floatValue());
          case REAL64 -> Double.doubleToLongBits(number.doubleValue());
          default -> number.longValue();
        };
    return bytesOf(pattern);
  }

  /** The low bytes of a bit pattern. */
  public byte[] bytesOf(long pattern) {
    byte[] bytes = new byte[size()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (pattern >>> 8 * i);
    }
    return bytes;
  }

  /** The bits of the first {@link #size} bytes. */
  public long patternOf(byte[] bytes) {
    long pattern = 0;
    for (int i = size() - 1; i >= 0; i--) {
      pattern = pattern << 8 | bytes[i] & 0xFF;
    }
    return pattern;
  }

  /** The number in the first {@link #size} bytes; empty for a real that is infinite or NaN. */
  public Optional<BigDecimal> decode(byte[] bytes) {
    long pattern = patternOf(bytes);
    if (this == REAL32) {
      // The shortest decimal, so that 21.8 reads back as 21.8.
      float real = Float.intBitsToFloat((int) pattern);
      return Float.isFinite(real)
          ? Optional.of(new BigDecimal(Float.toString(real)))
          : Optional.empty();
    }
    if (this == REAL64) {
      double real = Double.longBitsToDouble(pattern);
      return Double.isFinite(real) ? Optional.of(BigDecimal.valueOf(real)) : Optional.empty();
    }
    if (kind == Kind.SIGNED) {
      return Optional.of(BigDecimal.valueOf(pattern << 64 - bits >> 64 - bits));
    }
    return Optional.of(
        pattern >= 0
            ? BigDecimal.valueOf(pattern)
            : new BigDecimal(Long.toUnsignedString(pattern)));
  }
}
