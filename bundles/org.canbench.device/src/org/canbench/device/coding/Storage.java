package org.canbench.device.coding;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;

/**
 * How a value lies in bytes.
 *
 * @param size zero for an object of any length
 */
public record Storage(DataType type, int size) {
  private static final Pattern NAME = Pattern.compile("(uint|int|real|text|bytes)([1-9]\\d{0,4})");

  public static Storage of(DictionaryEntry entry) {
    return new Storage(entry.type(), entry.type().size());
  }

  /** A field's type: uint8 to uint64, int8 to int64, real32, real64, text14, bytes6. */
  public static Optional<Storage> named(String name) {
    Matcher parts = NAME.matcher(Objects.requireNonNullElse(name, ""));
    if (!parts.matches()) {
      return Optional.empty();
    }
    int count = Integer.parseInt(parts.group(2));
    return switch (parts.group(1)) {
      case "text" -> Optional.of(new Storage(DataType.VISIBLE_STRING, count));
      case "bytes" -> Optional.of(new Storage(DataType.OCTET_STRING, count));
      case "uint" -> number("UNSIGNED" + count);
      case "int" -> number("INTEGER" + count);
      default -> number("REAL" + count);
    };
  }

  private static Optional<Storage> number(String name) {
    return Arrays.stream(DataType.values())
        .filter(type -> type.name().equals(name))
        .findFirst()
        .map(type -> new Storage(type, type.size()));
  }

  void requireLength(byte[] bytes) {
    if (bytes.length < size) {
      throw new ValueException("got " + bytes.length + " bytes, but " + type + " needs " + size);
    }
  }

  public Value read(byte[] bytes) {
    requireLength(bytes);
    return switch (type.kind()) {
      case BOOLEAN -> new Value.Flag(bytes[0] != 0);
      case TEXT -> new Value.Text(type.decodeText(bytes));
      case BYTES -> Value.Bytes.of(bytes);
      default ->
          type.decode(bytes)
              .<Value>map(Quantity::of)
              .orElse(new Value.Invalid("not a finite number"));
    };
  }

  public byte[] write(Value value) {
    if (type == DataType.BOOLEAN) {
      return type.bytesOf(value.isTrue() ? 1 : 0);
    }
    if (type.isNumber()) {
      Quantity number = value.quantity().in(Unit.NONE);
      if (!type.holds(number.amount())) {
        throw new ValueException(
            type.isInteger() && !number.isWhole()
                ? number + " is no whole number, which " + type + " needs"
                : number
                    + " does not fit "
                    + type
                    + " ("
                    + type.minimum()
                    + " .. "
                    + type.maximum()
                    + ")");
      }
      return type.encode(number.amount());
    }
    byte[] bytes =
        type.kind() == DataType.Kind.TEXT
            ? encode(value.as(Value.Text.class, "a text").text())
            : value.as(Value.Bytes.class, "bytes").toArray();
    if (size > 0
        && (bytes.length > size || bytes.length < size && type.kind() == DataType.Kind.BYTES)) {
      throw new ValueException(bytes.length + " bytes do not fit a field of " + size);
    }
    return size > 0 ? Arrays.copyOf(bytes, size) : bytes;
  }

  private byte[] encode(String text) {
    return type.encodeText(text)
        .orElseThrow(
            () ->
                new ValueException(
                    "\"" + text + "\" has characters that " + type + " cannot hold"));
  }
}
