package org.canbench.model;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Values of entries as people type and read them. Unlike in an EDS, a leading zero does not mean
 * octal.
 */
public final class TypedValue {
  private static final int LONGEST_BRIEF = 100;
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t\\r\\n]]");
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final Map<String, DataType> WORDS =
      Map.of(
          "bool",
          DataType.BOOLEAN,
          "float",
          DataType.REAL32,
          "double",
          DataType.REAL64,
          "string",
          DataType.VISIBLE_STRING,
          "text",
          DataType.VISIBLE_STRING,
          "bytes",
          DataType.OCTET_STRING,
          "hex",
          DataType.OCTET_STRING);

  private TypedValue() {}

  /**
   * The standard's name or a short one, such as u16. Throws an IllegalArgumentException for others.
   */
  public static DataType typeNamed(String text) {
    String word = text.toLowerCase(Locale.ROOT).replace('-', '_');
    String name =
        word.replaceFirst("^u(int)?(?=\\d)", "unsigned")
            .replaceFirst("^(i|int|s)(?=\\d)", "integer")
            .replaceFirst("^(f|r|float)(?=\\d)", "real");
    return Optional.ofNullable(WORDS.get(word))
        .or(
            () ->
                Arrays.stream(DataType.values())
                    .filter(type -> type.name().equalsIgnoreCase(name))
                    .findFirst())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + text
                        + "' is no type; write u8 to u64, i8 to i64, f32, f64, bool, string, bytes,"
                        + " or a name such as UNSIGNED16"));
  }

  /** Throws an IllegalArgumentException unless the type can hold the value as it is. */
  public static byte[] parse(String text, DataType type, int nodeId) {
    if (type.kind() == DataType.Kind.TEXT) {
      return type.encodeText(text)
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      "'" + text + "' has characters that a " + type + " cannot hold"));
    }
    String plain = type.isNumber() ? text.strip().replaceAll("(?<![\\w.,])0+(?=\\d)", "") : text;
    if (type == DataType.BOOLEAN && plain.matches("(?i)true|false")) {
      plain = plain.equalsIgnoreCase("true") ? "1" : "0";
    }
    return Optional.of(plain)
        .filter(value -> ValueText.bare(value).equals(value.strip()))
        .flatMap(value -> ValueText.bytes(value, type, nodeId))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + text
                        + "' is no "
                        + type
                        + (type.isInteger()
                            ? ", which is a whole number from "
                                + type.minimum()
                                + " to "
                                + type.maximum()
                            : type.isNumber() ? "" : "; write pairs of hexadecimal digits")));
  }

  /** For a number, the bytes must be at least as many as its type has. */
  public static String format(byte[] bytes, DataType type) {
    return switch (type.kind()) {
      case TEXT -> CONTROL.matcher(type.decodeText(bytes)).replaceAll("\uFFFD");
      case BYTES -> HEX.formatHex(bytes);
      default ->
          type.decode(bytes)
              .map(
                  number ->
                      Math.abs(number.scale()) > 20
                          ? number.toString()
                          : number.stripTrailingZeros().toPlainString())
              .orElseGet(
                  () ->
                      Double.toString(
                          type == DataType.REAL32
                              ? Float.intBitsToFloat((int) type.patternOf(bytes))
                              : Double.longBitsToDouble(type.patternOf(bytes))));
    };
  }

  /**
   * For a table or a plan: shortened, and in hexadecimal for the wide numbers of the communication
   * area, which are identifiers and codes.
   */
  public static String brief(byte[] bytes, DictionaryEntry entry) {
    DataType type = bytes.length < entry.type().size() ? DataType.OCTET_STRING : entry.type();
    int index = entry.address().index();
    String text =
        type == DataType.UNSIGNED32 && index < 0x2000 && index != 0x1006 && index != 0x1007
            ? hex(bytes, type)
            : format(bytes, type);
    return text.length() > LONGEST_BRIEF
        ? text.substring(0, LONGEST_BRIEF) + "… (" + bytes.length + " bytes)"
        : text;
  }

  public static String hex(byte[] bytes, DataType type) {
    return type.isNumber()
        ? String.format("0x%0" + 2 * type.size() + "X", type.patternOf(bytes))
        : HEX.formatHex(bytes);
  }
}
