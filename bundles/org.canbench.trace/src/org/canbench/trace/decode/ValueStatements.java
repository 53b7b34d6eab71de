package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.device.DeviceValues;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Units;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;

/** Spells the writes and checks of one node's values in the language of sequences. */
final class ValueStatements {
  private static final int MOST_DIGITS = 12;

  private final String node;
  private final NodeValueDecoder values;

  ValueStatements(String node, NodeValueDecoder values) {
    this.node = node;
    this.values = values;
  }

  static String bytes(byte[] data) {
    return IntStream.range(0, data.length)
        .mapToObj(i -> "0x%02X".formatted(data[i]))
        .collect(Collectors.joining(", ", "bytes(", ")"));
  }

  /** A call such as {@code sdoRead(node, "0x1018:1")}, without its closing bracket. */
  String call(String function, Address address) {
    return function + "(" + node + ", \"" + address + "\"";
  }

  /** By the best name that sends the very same bytes. */
  String write(Address address, byte[] data) {
    Optional<DictionaryEntry> entry =
        values
            .entry(address)
            .filter(known -> known.isWritable() && known.objectionTo(data).isEmpty());
    return entry
        .flatMap(
            known ->
                values.signalsAt(address).stream()
                    .filter(signal -> !signal.isPartOfObject())
                    .flatMap(signal -> assignment(signal, data).stream())
                    .findFirst()
                    .or(() -> values.blockAt(address).flatMap(block -> send(block, data)))
                    .or(() -> integer(known, data).map(number -> object(address) + " = " + number)))
        .orElseGet(() -> call("sdoWrite", address) + ", " + bytes(data) + ")");
  }

  private String object(Address address) {
    return node + ".object 0x%04X:%d".formatted(address.index(), address.subIndex());
  }

  private static Optional<String> integer(DictionaryEntry entry, byte[] data) {
    DataType type = entry.type();
    if (!type.isInteger() || type == DataType.BOOLEAN || data.length != type.size()) {
      return Optional.empty();
    }
    return type.kind() == DataType.Kind.UNSIGNED && type.size() > 2
        ? Optional.of("0x%08X".formatted(type.patternOf(data)))
        : type.decode(data).map(BigDecimal::toPlainString);
  }

  /** A write rounds to the nearest raw step, so the fewest digits that give the step will do. */
  private Optional<String> assignment(Signal signal, byte[] data) {
    DeviceValues device = values.deviceValues().orElseThrow();
    return values.read(signal, data).stream()
        .flatMap(
            value ->
                IntStream.rangeClosed(1, MOST_DIGITS).mapToObj(digits -> rounded(value, digits)))
        .filter(value -> gives(data, () -> device.encode(signal, value)))
        .findFirst()
        .flatMap(ValueStatements::literal)
        .map(text -> node + "." + signal.name() + " = " + text);
  }

  private static boolean gives(byte[] data, Supplier<byte[]> encoding) {
    return NotKnownException.attempt(encoding)
        .filter(sent -> Arrays.equals(sent, data))
        .isPresent();
  }

  private static Value rounded(Value value, int digits) {
    return value instanceof Quantity number && !number.isWhole()
        ? number.with(number.amount().round(new MathContext(digits)))
        : value;
  }

  /** Empty if its fields do not give the very same bytes. */
  Optional<String> send(Layout layout, byte[] data) {
    Optional<Value.Fields> content = values.read(layout, data);
    if (content.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    layout
        .variablePositions()
        .forEach(
            i ->
                fields.put(
                    content.get().names().get(i),
                    rounded(content.get().values().get(i), MOST_DIGITS)));
    if (!fields.values().stream().allMatch(value -> literal(value).isPresent())
        || !gives(data, () -> layout.write(fields, values.deviceValues().orElseThrow()))) {
      return Optional.empty();
    }
    return Optional.of(
        fields.entrySet().stream()
            .map(field -> field.getKey() + " = " + literal(field.getValue()).orElseThrow())
            .collect(Collectors.joining(", ", "send " + node + "." + layout.name() + "(", ")")));
  }

  /** One for each signal of the object. */
  List<String> checks(Address address, byte[] data) {
    List<String> checks =
        values.signalsAt(address).stream()
            .flatMap(
                signal ->
                    values
                        .read(signal, data)
                        .flatMap(value -> check(node + "." + signal.name(), value))
                        .stream())
            .toList();
    if (!checks.isEmpty()) {
      return checks;
    }
    return List.of(
        values
            .entry(address)
            .filter(DictionaryEntry::isReadable)
            .flatMap(entry -> integer(entry, data))
            .map(number -> "check " + object(address) + " == " + number)
            .orElseGet(() -> "check " + call("sdoRead", address) + ") == " + bytes(data)));
  }

  /** For the fields of a frame that a variable holds. */
  List<String> checks(String variable, Layout layout, byte[] data) {
    return values.read(layout, data).stream()
        .flatMap(
            content ->
                layout
                    .variablePositions()
                    .boxed()
                    .flatMap(
                        i ->
                            check(variable + "." + content.names().get(i), content.values().get(i))
                                .stream()))
        .toList();
  }

  private static Optional<String> check(String subject, Value value) {
    if (value instanceof Value.Flag flag) {
      return Optional.of("check " + (flag.set() ? "" : "not ") + subject);
    } else if (value instanceof Value.Invalid) {
      return Optional.of("check not valid(" + subject + ")");
    } else if (value instanceof Quantity number && !rounded(value, MOST_DIGITS).sameAs(value)) {
      // A fraction that never ends is equal to no literal.
      BigDecimal near = number.amount().round(new MathContext(MOST_DIGITS / 2));
      return literal(number.with(near))
          .flatMap(
              centre ->
                  literal(new Quantity(near.ulp(), number.unit().difference()))
                      .map(
                          tolerance ->
                              "check " + subject + " within " + centre + " +- " + tolerance));
    }
    return literal(value).map(text -> "check " + subject + " == " + text);
  }

  /** Empty for a value that the language cannot spell. */
  private static Optional<String> literal(Value value) {
    if (value instanceof Quantity number) {
      String symbol = number.unit().symbol();
      String unit = Units.parse(symbol).isPresent() ? symbol : symbol.replace("/", " per ");
      return Optional.of(
              (number.amount().stripTrailingZeros().toPlainString() + " " + unit).strip())
          .filter(text -> unit.isEmpty() || Units.parse(unit).isPresent());
    } else if (value instanceof Value.Text text) {
      return Optional.of('"' + text.text() + '"')
          .filter(any -> text.text().matches("[^\"\\\\\\p{Cc}]*"));
    } else if (value instanceof Value.Bytes run) {
      return Optional.of(bytes(run.toArray()));
    }
    return value instanceof Value.Flag || value instanceof Value.Chosen
        ? Optional.of(value.toString())
        : Optional.empty();
  }
}
