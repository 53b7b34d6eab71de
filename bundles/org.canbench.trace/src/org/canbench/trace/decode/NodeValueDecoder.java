package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Description;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.Field;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueType;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;
import org.canbench.trace.TextBuffer;

/**
 * Puts one node's bytes into the names and units of its description. A scale may be another signal
 * that the trace has shown before, so learning such a value gives a new decoder.
 */
final class NodeValueDecoder {
  private static final int MOST_SHOWN = 64;

  /** Takes one object's bytes out of a frame; none if it does not carry them. */
  @FunctionalInterface
  interface Extract extends Function<DecodedFrame, byte[]> {}

  private final NodeLabel nodeLabel;
  private final Optional<Node> node;
  private final Map<Address, List<Signal>> signals = new HashMap<>();
  private final Map<Address, BlockLayout> blocks = new HashMap<>();
  private final Set<Address> scaleObjects;
  private final Map<Address, Value.Bytes> known;
  private final Optional<DeviceValues> values;

  NodeValueDecoder(NodeLabel nodeLabel, Optional<Node> node) {
    this(
        nodeLabel,
        node,
        node.map(found -> found.description().scaleObjects()).orElse(Set.of()),
        Map.of());
  }

  private NodeValueDecoder(
      NodeLabel nodeLabel,
      Optional<Node> node,
      Set<Address> scaleObjects,
      Map<Address, Value.Bytes> known) {
    this.nodeLabel = nodeLabel;
    this.node = node;
    this.scaleObjects = scaleObjects;
    this.known = known;
    values = node.map(found -> new DeviceValues(found, new Seen()));
    Description description = node.map(Node::description).orElse(Description.NONE);
    for (Signal signal : description.values(Signal.class)) {
      signal
          .entry()
          .ifPresent(
              entry ->
                  signals.computeIfAbsent(entry.address(), key -> new ArrayList<>()).add(signal));
    }
    description
        .values(BlockLayout.class)
        .forEach(block -> blocks.putIfAbsent(block.entry().address(), block));
  }

  /** The scales that the trace has shown so far. Several threads may decode with them. */
  private final class Seen implements DeviceValues.Source {
    private final Map<Signal, Value> decoded = new ConcurrentHashMap<>();

    @Override
    public byte[] object(DictionaryEntry entry) {
      return Optional.ofNullable(known.get(entry.address()))
          .orElseThrow(NotKnownException::new)
          .toArray();
    }

    @Override
    public Value signal(Signal signal, Supplier<Value> reading) {
      // Not computeIfAbsent, since one scale may need another.
      Value value = decoded.get(signal);
      if (value == null) {
        value = reading.get();
        decoded.put(signal, value);
      }
      return value;
    }
  }

  /** This one, unless the value is news that a scale depends on. */
  NodeValueDecoder learning(Address address, byte[] bytes) {
    if (!scaleObjects.contains(address)
        || bytes.length < entry(address).orElseThrow().type().size()
        || Value.Bytes.of(bytes).equals(known.get(address))) {
      return this;
    }
    Map<Address, Value.Bytes> now = new HashMap<>(known);
    now.put(address, Value.Bytes.of(bytes));
    return new NodeValueDecoder(nodeLabel, node, scaleObjects, now);
  }

  Optional<DictionaryEntry> entry(Address address) {
    return node.flatMap(Node::dictionary).flatMap(dictionary -> dictionary.entry(address));
  }

  /** Empty for a node that the bench lacks. */
  Optional<DeviceValues> deviceValues() {
    return values;
  }

  Optional<BlockLayout> blockAt(Address address) {
    return Optional.ofNullable(blocks.get(address));
  }

  List<Signal> signalsAt(Address address) {
    return signals.getOrDefault(address, List.of());
  }

  Optional<Value> read(Signal signal, byte[] bytes) {
    return NotKnownException.attempt(() -> values.orElseThrow().decode(signal, bytes));
  }

  Optional<Value.Fields> read(Layout layout, byte[] bytes) {
    return NotKnownException.attempt(() -> layout.read(bytes, values.orElseThrow()));
  }

  String nameOf(Address address) {
    if (blocks.containsKey(address) && signalsAt(address).isEmpty()) {
      return blocks.get(address).name();
    }
    return signalsAt(address).size() == 1 ? signalsAt(address).get(0).name() : labelOf(address);
  }

  private String labelOf(Address address) {
    return entry(address)
        .map(ObjectCodec::describe)
        .orElseGet(
            () -> address + StandardNames.of(address).map(name -> " \"" + name + "\"").orElse(""));
  }

  /** Writes "name = value" for that object's bytes. */
  BiConsumer<byte[], TextBuffer> describer(Address address) {
    String label = labelOf(address) + " = ";
    Optional<DictionaryEntry> entry = entry(address);
    if (entry.isEmpty()) {
      byte[] encoded = label.getBytes(StandardCharsets.UTF_8);
      boolean isName = address.index() >= 0x1008 && address.index() <= 0x100A;
      return (bytes, text) -> appendUntyped(bytes, isName, text.add(encoded));
    }
    DataType type = entry.get().type();
    BlockLayout block = blocks.get(address);
    return (bytes, text) -> {
      if (block != null && block.matches(bytes, node.orElseThrow().words())) {
        text.add(describe(block, bytes));
      } else if (!appendSignals(address, bytes, text)) {
        if (bytes.length < type.size()
            || type.kind() == DataType.Kind.BYTES
            || type.kind() == DataType.Kind.UNSIGNED
                && bytes.length == type.size()
                && type.size() <= 4) {
          appendUntyped(bytes, false, text.add(label));
        } else {
          text.add(label).add(printable(TypedValue.format(bytes, type)));
        }
      }
    };
  }

  private boolean appendSignals(Address address, byte[] bytes, TextBuffer text) {
    int start = text.size();
    List<Signal> named = signalsAt(address);
    for (Signal signal : named) {
      // Of a word of flags, those that are set say it all.
      read(signal, bytes)
          .filter(value -> named.size() == 1 || !value.equals(new Value.Flag(false)))
          .ifPresent(
              value ->
                  text.add(text.size() == start ? "" : ", ")
                      .add(signal.name())
                      .add(
                          named.size() > 1 && value instanceof Value.Flag
                              ? ""
                              : " = " + printable(value.toString())));
    }
    return text.size() > start;
  }

  /** Up to four bytes are taken as a number. More, or a name, are text if they look like it. */
  private static void appendUntyped(byte[] bytes, boolean isName, TextBuffer text) {
    int shown = Math.min(bytes.length, MOST_SHOWN);
    if (bytes.length >= 1 && bytes.length <= 4 && !(isName && isText(bytes, shown))) {
      long number = 0;
      for (int i = bytes.length - 1; i >= 0; i--) {
        number = number << 8 | bytes[i] & 0xFF;
      }
      text.decimal(number);
      if (number > 9) {
        text.add(" (0x").hex(number, 2 * bytes.length).add(')');
      }
    } else if (isText(bytes, shown)) {
      text.add('"');
      for (int i = 0; i < shown && bytes[i] != 0; i++) {
        text.add(bytes[i] < ' ' ? ' ' : (char) bytes[i]);
      }
      text.add('"');
    } else {
      text.spacedHex(bytes, shown);
    }
    if (shown < bytes.length) {
      text.add(" … (").decimal(bytes.length).add(" bytes)");
    }
  }

  private static boolean isText(byte[] bytes, int length) {
    int end = length;
    while (end > 1 && bytes[end - 1] == 0) {
      end--;
    }
    for (int i = 0; i < end; i++) {
      if (bytes[i] == 0x7F
          || bytes[i] < ' ' && bytes[i] != '\n' && bytes[i] != '\r' && bytes[i] != '\t') {
        return false;
      }
    }
    return true;
  }

  /** A device's text must not break the line, or steer a terminal. */
  static String printable(String text) {
    String shown = text.length() > 4 * MOST_SHOWN ? text.substring(0, 4 * MOST_SHOWN) + "…" : text;
    return shown.chars().anyMatch(Character::isISOControl)
        ? shown.replaceAll("\\p{Cc}", " ")
        : shown;
  }

  String describe(Layout layout, byte[] bytes) {
    String fields =
        read(layout, bytes)
            .map(
                content ->
                    layout
                        .variablePositions()
                        .mapToObj(
                            i ->
                                content.names().get(i)
                                    + " = "
                                    + printable(content.values().get(i).toString()))
                        .collect(Collectors.joining(", ")))
            .orElseGet(() -> printable(Value.Bytes.of(bytes).toString()));
    return fields.isEmpty() ? layout.name() : layout.name() + ": " + fields;
  }

  List<Reading> readings(Layout layout, Extract extract) {
    return layout
        .variablePositions()
        .filter(i -> isNumeric(layout.fields().get(i)))
        .mapToObj(
            i ->
                reading(
                    layout.name() + "." + layout.fields().get(i).name(),
                    layout.fields().get(i).type(),
                    frame ->
                        read(layout, extract.apply(frame)).map(content -> content.values().get(i))))
        .toList();
  }

  List<Reading> readings(Address address, Extract extract) {
    if (blocks.containsKey(address)) {
      return readings(blocks.get(address), extract);
    }
    Optional<DictionaryEntry> entry = entry(address);
    if (entry.isPresent() && !entry.get().type().isNumber()) {
      return List.of();
    }
    ToDoubleFunction<DecodedFrame> raw = frame -> numberIn(extract.apply(frame), entry);
    List<Reading> readings = new ArrayList<>();
    for (Signal signal : signalsAt(address)) {
      Reading exact =
          reading(signal.name(), signal.type(), frame -> read(signal, extract.apply(frame)));
      readings.add(
          entry
              .flatMap(found -> linear(signal, found, raw))
              .map(
                  quick ->
                      new Reading(
                          exact.name(), exact.unit(), quick, whereLarge(quick, exact.exact())))
              .orElse(exact));
    }
    if (readings.isEmpty()) {
      String name =
          entry
              .map(DictionaryEntry::name)
              .filter(
                  text ->
                      !text.isBlank()
                          && node.flatMap(Node::dictionary).orElseThrow().named(text).size() == 1)
              .map(text -> text.strip().replaceAll("[^\\p{L}\\p{N}]+", "_"))
              .orElse(address.toString().replace("0x", ""));
      readings.add(
          new Reading(
              nodeLabel.nameOf(name),
              "",
              raw,
              whereLarge(
                  raw,
                  frame -> entry.flatMap(found -> found.type().decode(extract.apply(frame))))));
    }
    return readings;
  }

  private static Function<DecodedFrame, Optional<BigDecimal>> whereLarge(
      ToDoubleFunction<DecodedFrame> quick, Function<DecodedFrame, Optional<BigDecimal>> exact) {
    return frame ->
        Math.abs(quick.applyAsDouble(frame)) < Reading.LARGE
            ? Optional.empty()
            : exact.apply(frame);
  }

  /** Exact decimals cost microseconds, which millions of frames cannot spend on a mere scale. */
  private Optional<ToDoubleFunction<DecodedFrame>> linear(
      Signal signal, DictionaryEntry entry, ToDoubleFunction<DecodedFrame> raw) {
    if (!(signal.origin() instanceof Signal.Stored stored && stored.slot().isLinear())) {
      return Optional.empty();
    }
    double[] ends =
        Stream.of(BigDecimal.ZERO, BigDecimal.ONE)
            .mapToDouble(
                number -> numberOf(read(signal, entry.type().encode(number)), signal.type()))
            .toArray();
    return Optional.of(frame -> ends[0] + raw.applyAsDouble(frame) * (ends[1] - ends[0]));
  }

  private static double numberIn(byte[] bytes, Optional<DictionaryEntry> entry) {
    if (entry.isEmpty()) {
      return bytes.length == 0 || bytes.length > 4
          ? Double.NaN
          : DataType.UNSIGNED32.patternOf(Arrays.copyOf(bytes, 4));
    }
    DataType type = entry.get().type();
    if (bytes.length < type.size()) {
      return Double.NaN;
    }
    long bits = type.patternOf(bytes);
    return switch (type.kind()) {
      case REAL ->
          type == DataType.REAL32
              ? Float.intBitsToFloat((int) bits)
              : Double.longBitsToDouble(bits);
      case SIGNED -> bits << 64 - type.bits() >> 64 - type.bits();
      default -> bits < 0 ? bits + 0x1p64 : bits;
    };
  }

  private static boolean isNumeric(Field field) {
    return field.type() != ValueType.Simple.TEXT && field.type() != ValueType.Simple.BYTES;
  }

  private Reading reading(
      String name, ValueType type, Function<DecodedFrame, Optional<Value>> value) {
    return new Reading(
        nodeLabel.nameOf(name),
        type instanceof ValueType.Measured measured ? measured.unit().symbol() : "",
        frame -> numberOf(value.apply(frame), type),
        frame ->
            value
                .apply(frame)
                .map(type::adopt)
                .filter(Quantity.class::isInstance)
                .map(number -> number.quantity().amount())
                .filter(amount -> Math.abs(amount.doubleValue()) >= Reading.LARGE));
  }

  private static double numberOf(Optional<Value> given, ValueType type) {
    Value value =
        given
            .map(found -> found instanceof Value.Chosen chosen ? chosen.code() : type.adopt(found))
            .orElse(null);
    if (value instanceof Value.Flag flag) {
      return flag.set() ? 1 : 0;
    }
    return value instanceof Quantity quantity ? quantity.amount().doubleValue() : Double.NaN;
  }
}
