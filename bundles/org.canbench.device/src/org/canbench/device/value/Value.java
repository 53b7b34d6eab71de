package org.canbench.device.value;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.model.ObjectDictionary;

/** What an expression gives. {@code toString} is the form shown to users. */
public sealed interface Value
    permits Quantity,
        Curve,
        Value.Flag,
        Value.Text,
        Value.Bytes,
        Value.Chosen,
        Value.Fields,
        Value.Placed,
        Value.Items,
        Value.Invalid {
  /** True or false. */
  record Flag(boolean set) implements Value {
    @Override
    public String toString() {
      return Boolean.toString(set);
    }
  }

  /** A string. */
  record Text(String text) implements Value {
    @Override
    public String toString() {
      return text;
    }
  }

  /** A run of bytes, kept as hexadecimal text so that it is immutable. */
  record Bytes(String hex) implements Value {
    private static final HexFormat FORMAT = HexFormat.ofDelimiter(" ").withUpperCase();

    public static Bytes of(byte[] bytes) {
      return new Bytes(FORMAT.formatHex(bytes));
    }

    public byte[] toArray() {
      return FORMAT.parseHex(hex);
    }

    @Override
    public String toString() {
      return hex;
    }
  }

  /** One choice of an enumeration. */
  record Chosen(String name, Quantity code) implements Value {
    @Override
    public String toString() {
      return name;
    }
  }

  /** The content of a frame or block, in the order of declaration. */
  record Fields(List<String> names, List<Value> values) implements Value {
    /** Whether each of the named fields has the given value. */
    public boolean has(Map<String, Value> wanted) {
      return wanted.entrySet().stream()
          .allMatch(field -> field.getValue().sameAs(values.get(names.indexOf(field.getKey()))));
    }

    @Override
    public String toString() {
      return IntStream.range(0, names.size())
          .mapToObj(i -> names.get(i) + " = " + values.get(i))
          .collect(Collectors.joining(", "));
    }
  }

  /** A list. */
  record Items(List<Value> values) implements Value {
    public static final int LONGEST = 1_000_000;

    public Items {
      if (values.size() > LONGEST) {
        throw new ValueException("a list may have a million values at most");
      }
      values = List.copyOf(values);
    }

    @Override
    public String toString() {
      return values.stream()
          .limit(100)
          .map(Value::toString)
          .collect(Collectors.joining(", ", "[", values.size() > 100 ? ", …]" : "]"));
    }
  }

  /** A node of the bench, which its name identifies. */
  record Placed(String name, Optional<ObjectDictionary> dictionary) implements Value {
    @Override
    public boolean equals(Object other) {
      return other instanceof Placed node && name.equals(node.name);
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** A code that stands for no value, such as "over range". It never passes a check. */
  record Invalid(String reason) implements Value {
    @Override
    public String toString() {
      return "invalid (" + reason + ")";
    }
  }

  default Quantity quantity() {
    return as(Quantity.class, "a number");
  }

  default List<Value> items() {
    return as(Items.class, "a list").values();
  }

  default boolean isTrue() {
    return as(Flag.class, "true or false").set();
  }

  default <T extends Value> T as(Class<T> kind, String expected) {
    if (!kind.isInstance(this)) {
      throw new ValueException("expected " + expected + ", but the value is " + this);
    }
    return kind.cast(this);
  }

  /** Equality by meaning: 1 kHz is 1000 Hz. */
  default boolean sameAs(Value other) {
    if (this instanceof Items list && other instanceof Items second) {
      return list.values.size() == second.values.size()
          && IntStream.range(0, list.values.size())
              .allMatch(i -> list.values.get(i).sameAs(second.values.get(i)));
    }
    return this instanceof Quantity left && other instanceof Quantity right
        ? left.compareTo(right) == 0
        : equals(other);
  }
}
