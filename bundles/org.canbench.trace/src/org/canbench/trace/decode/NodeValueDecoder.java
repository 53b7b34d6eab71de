package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.canbench.device.Description;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.Field;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.coding.Slot;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueType;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;

/**
 * Puts one node's bytes into the names and units of its description. A scale may be another signal
 * that the trace has shown before, so learning such a value gives a new decoder.
 */
final class NodeValueDecoder {
  private static final int LONGEST_TEXT = 256;

  private final NodeLabel nodeLabel;
  private final Optional<Node> node;
  private final Map<Address, List<Signal>> signals = new HashMap<>();
  private final Map<Address, BlockLayout> blocks = new HashMap<>();
  private final Map<Slot, Optional<QuickSlot>> prepared =
      Collections.synchronizedMap(new IdentityHashMap<>());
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

  private Optional<QuickSlot> quick(Slot slot) {
    return prepared.computeIfAbsent(slot, key -> QuickSlot.of(key, values.orElseThrow()));
  }

  private Optional<QuickSlot> quick(Signal signal) {
    return quick(((Signal.Stored) signal.origin()).slot());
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
  Meaning.Words words(Address address, Extract extract) {
    Meaning.Words plain = new ObjectWords(labelOf(address), address, entry(address), extract);
    List<Signal> named = signalsAt(address);
    Meaning.Words words =
        named.isEmpty()
            ? plain
            : named.stream().allMatch(signal -> quick(signal).isPresent())
                ? NumberWords.ofSignals(
                    named, signal -> quick(signal).orElseThrow(), extract, plain)
                : exactWords(named, extract, plain);
    BlockLayout block = blocks.get(address);
    return block == null
        ? words
        : (frame, text) -> {
          byte[] bytes = extract.bytesIn(frame);
          if (block.matches(bytes, node.orElseThrow().words())) {
            text.add(describe(block, bytes));
          } else {
            words.append(frame, text);
          }
        };
  }

  /** For texts and bytes. */
  private Meaning.Words exactWords(List<Signal> named, Extract extract, Meaning.Words otherwise) {
    return (frame, text) -> {
      int start = text.size();
      for (Signal signal : named) {
        read(signal, extract.bytesIn(frame))
            .ifPresent(
                value ->
                    text.add(text.size() == start ? "" : ", ")
                        .add(signal.name())
                        .add(" = ")
                        .add(printable(value.toString())));
      }
      if (text.size() == start) {
        otherwise.append(frame, text);
      }
    };
  }

  Meaning.Words words(FrameLayout layout) {
    Meaning.Words exact = Meaning.Words.of(frame -> describe(layout, frame.bytes()));
    return layout.fields().stream().allMatch(field -> quick(field.slot()).isPresent())
        ? NumberWords.ofFields(layout, field -> quick(field.slot()).orElseThrow(), exact)
        : exact;
  }

  /** A device's text must not break the line, or steer a terminal. */
  static String printable(String text) {
    String shown = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "…" : text;
    return shown.chars().anyMatch(Character::isISOControl)
        ? shown.replaceAll("\\p{Cc}", " ")
        : shown;
  }

  private String describe(Layout layout, byte[] bytes) {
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
        .mapToObj(i -> reading(layout, i, extract))
        .toList();
  }

  private Reading reading(Layout layout, int position, Extract extract) {
    Field field = layout.fields().get(position);
    Reading exact =
        reading(
            layout.name() + "." + field.name(),
            field.type(),
            frame ->
                read(layout, extract.bytesIn(frame))
                    .map(content -> content.values().get(position)));
    return quick(field.slot())
        .map(slot -> quickened(exact, slot, extract, field.start(), layout.length()))
        .orElse(exact);
  }

  private static Reading quickened(
      Reading exact, QuickSlot slot, Extract extract, int start, int size) {
    return new Reading(
        exact.name(),
        exact.unit(),
        frame ->
            extract.sizeIn(frame) < size ? Double.NaN : slot.numberOf(extract.wordIn(frame, start)),
        frame ->
            slot.isSharp(extract.wordIn(frame, start))
                ? Optional.empty()
                : exact.exact().apply(frame).or(() -> slot.decimalOf(extract.wordIn(frame, start))),
        exact.choices());
  }

  List<Reading> readings(Address address, Extract extract) {
    if (blocks.containsKey(address)) {
      return readings(blocks.get(address), extract);
    }
    Optional<DictionaryEntry> entry = entry(address);
    if (entry.isPresent() && !entry.get().type().isNumber()) {
      return List.of();
    }
    ToDoubleFunction<DecodedFrame> raw =
        frame -> numberIn(extract.wordIn(frame, 0), extract.sizeIn(frame), entry);
    List<Reading> readings = new ArrayList<>();
    for (Signal signal : signalsAt(address)) {
      Reading exact =
          reading(signal.name(), signal.type(), frame -> read(signal, extract.bytesIn(frame)));
      readings.add(
          quick(signal).map(slot -> quickened(exact, slot, extract, 0, slot.size())).orElse(exact));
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
                  frame -> entry.flatMap(found -> found.type().decode(extract.bytesIn(frame)))),
              List.of()));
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

  private static double numberIn(long word, int size, Optional<DictionaryEntry> entry) {
    if (entry.isEmpty()) {
      return size == 0 || size > 4 ? Double.NaN : word & (1L << 8 * size) - 1;
    }
    DataType type = entry.get().type();
    if (size < type.size()) {
      return Double.NaN;
    }
    long bits = word & -1L >>> 64 - 8 * type.size();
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
        frame -> Reading.numberOf(value.apply(frame), type),
        frame ->
            value
                .apply(frame)
                .map(type::adopt)
                .filter(Quantity.class::isInstance)
                .map(number -> number.quantity().amount())
                .filter(amount -> Math.abs(amount.doubleValue()) >= Reading.LARGE),
        Reading.choicesOf(type));
  }
}
