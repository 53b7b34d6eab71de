package org.canbench.device.coding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;

/** Packs and unpacks the fields of a frame or block. Each field lies within its length. */
public abstract sealed class Layout implements DescribedValue permits FrameLayout, BlockLayout {
  private final String name;
  private final int length;
  private final List<Field> fields;
  private final List<String> names;
  private final List<Field> fixedFields;

  Layout(String name, int length, List<Field> fields) {
    this.name = name;
    this.length = length;
    this.fields = List.copyOf(fields);
    names = fields.stream().map(Field::name).toList();
    fixedFields = fields.stream().filter(field -> field.match().isPresent()).toList();
  }

  @Override
  public String name() {
    return name;
  }

  /** In bytes. */
  public int length() {
    return length;
  }

  public List<Field> fields() {
    return fields;
  }

  /** The positions of the fields that carry values, as opposed to marking the layout. */
  public IntStream variablePositions() {
    return IntStream.range(0, fields.size()).filter(i -> fields.get(i).match().isEmpty());
  }

  /** Whether it shares its identifier or object with others, and is told apart by content. */
  public boolean hasFixedFields() {
    return !fixedFields.isEmpty();
  }

  @Override
  public Stream<Formula> formulas() {
    return fields.stream().flatMap(field -> field.slot().coding().formulas());
  }

  /** Whether the bytes are enough, and have the fixed fields. */
  public boolean matches(byte[] bytes, ValueSource source) {
    if (bytes.length < length) {
      return false;
    }
    for (Field field : fixedFields) {
      if (!field.slot().raw(field.partOf(bytes)).sameAs(field.match().get().evaluate(source))) {
        return false;
      }
    }
    return true;
  }

  public Value.Fields read(byte[] bytes, ValueSource source) {
    if (bytes.length < length) {
      throw new ValueException("got " + bytes.length + " bytes, but " + name + " needs " + length);
    }
    List<Value> values = new ArrayList<>(fields.size());
    ValueSource withFields = seeing(values, source);
    for (Field field : fields) {
      values.add(field.slot().read(field.partOf(bytes), withFields));
    }
    return new Value.Fields(names, Collections.unmodifiableList(values));
  }

  /** {@code given} has values by the names of their fields. Bits outside of any field are zero. */
  public byte[] write(Map<String, Value> given, ValueSource source) {
    byte[] bytes = new byte[length];
    List<Value> values = new ArrayList<>(fields.size());
    ValueSource withFields = seeing(values, source);
    for (Field field : fields) {
      Slot slot = field.slot();
      byte[] part;
      if (field.match().isPresent()) {
        part = slot.writeRaw(field.match().get().evaluate(source), () -> field.partOf(bytes));
        values.add(slot.read(part, withFields));
      } else {
        Value value =
            given.containsKey(field.name())
                ? given.get(field.name())
                : field.fallback().orElseThrow(NotKnownException::new).evaluate(withFields);
        values.add(value);
        part = slot.write(field.name(), value, () -> field.partOf(bytes), withFields);
      }
      System.arraycopy(part, 0, bytes, field.start(), part.length);
    }
    return bytes;
  }

  /** Fields may share bits when they are read, but not when they are sent. */
  public void requireDisjointFields() {
    Map<Integer, Field> owners = new HashMap<>();
    for (Field field : fields) {
      for (int bit : field.slot().mask().stream().toArray()) {
        Field other = owners.put(field.start() * 8 + bit, field);
        if (other != null) {
          throw new ValueException(
              String.format(
                  "cannot send %s: its fields %s and %s overlap",
                  name, other.name(), field.name()));
        }
      }
    }
  }

  private static ValueSource seeing(List<Value> earlier, ValueSource source) {
    return input ->
        input instanceof Input.OwnField field && field.position() < earlier.size()
            ? earlier.get(field.position())
            : source.valueOf(input);
  }
}
