package org.canbench.trace.decode;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.bench.Node;
import org.canbench.lang.ast.AsOption;
import org.canbench.lang.ast.BigEndianOption;
import org.canbench.lang.ast.BitsOption;
import org.canbench.lang.ast.BlockDecl;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DecodeOption;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.InvalidOption;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Option;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.coding.Coding;
import org.canbench.lang.coding.LayoutCodec;
import org.canbench.lang.coding.ObjectCodec;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.trace.TextBuffer;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.xtext.EcoreUtil2;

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
  private final Map<Address, List<SignalDecl>> signals = new HashMap<>();
  private final Map<Address, BlockDecl> blocks = new HashMap<>();
  private final Set<SignalDecl> scales = new HashSet<>();
  private final Map<SignalDecl, Value> known;
  private final Evaluator evaluator;

  NodeValueDecoder(NodeLabel nodeLabel, Optional<Node> node, Map<SignalDecl, Value> known) {
    this.nodeLabel = nodeLabel;
    this.node = node;
    this.known = known;
    evaluator =
        node.map(found -> found.placed(Constants.evaluator()))
            .orElse(Constants.evaluator())
            .with(expression -> Syntax.named(expression, SignalDecl.class).map(known::get));
    node.ifPresent(this::index);
  }

  private void index(Node described) {
    for (SignalDecl signal : described.members(SignalDecl.class)) {
      ObjectCodec.entryOf(signal)
          .ifPresent(
              entry ->
                  signals.computeIfAbsent(entry.address(), key -> new ArrayList<>()).add(signal));
    }
    for (BlockDecl block : described.members(BlockDecl.class)) {
      Dictionaries.entryOf(block.getObject())
          .ifPresent(entry -> blocks.putIfAbsent(entry.address(), block));
    }
    // This also links every name in the options, before another thread can need one.
    described.members(DeviceMember.class).stream()
        .flatMap(member -> EcoreUtil2.getAllContentsOfType(member, Option.class).stream())
        .forEach(
            option -> {
              EcoreUtil.resolveAll(option);
              option
                  .eAllContents()
                  .forEachRemaining(
                      part -> Syntax.named(part, SignalDecl.class).ifPresent(scales::add));
            });
  }

  /** This one, unless the value is news that a scale depends on. */
  NodeValueDecoder learning(Address address, byte[] bytes) {
    if (scales.isEmpty()) {
      return this;
    }
    Map<SignalDecl, Value> now = new HashMap<>(known);
    signalsAt(address).stream()
        .filter(scales::contains)
        .forEach(signal -> read(signal, address, bytes).ifPresent(value -> now.put(signal, value)));
    return now.equals(known) ? this : new NodeValueDecoder(nodeLabel, node, now);
  }

  Optional<DictionaryEntry> entry(Address address) {
    return node.flatMap(Node::dictionary).flatMap(dictionary -> dictionary.entry(address));
  }

  private List<SignalDecl> signalsAt(Address address) {
    return signals.getOrDefault(address, List.of());
  }

  private Optional<Value> read(SignalDecl signal, Address address, byte[] bytes) {
    return entry(address)
        .flatMap(
            entry -> Constants.attempt(() -> ObjectCodec.read(signal, entry, bytes, evaluator)));
  }

  String nameOf(Address address) {
    if (blocks.containsKey(address) && signalsAt(address).isEmpty()) {
      return blocks.get(address).getName();
    }
    return signalsAt(address).size() == 1 ? signalsAt(address).get(0).getName() : labelOf(address);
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
    BlockDecl block = blocks.get(address);
    return (bytes, text) -> {
      if (block != null && codec(block).matches(bytes)) {
        text.add(describe(block, bytes));
      } else if (!appendSignals(address, bytes, text)) {
        if (bytes.length < type.size()
            || type.kind() == DataType.Kind.BYTES
            || type.kind() == DataType.Kind.UNSIGNED
                && bytes.length == type.size()
                && type.size() <= 4) {
          appendUntyped(bytes, false, text.add(label));
        } else {
          text.add(label).add(printable(ObjectCodec.read(entry.get(), bytes).toString()));
        }
      }
    };
  }

  private boolean appendSignals(Address address, byte[] bytes, TextBuffer text) {
    int start = text.size();
    List<SignalDecl> named = signalsAt(address);
    for (SignalDecl signal : named) {
      // Of a word of flags, those that are set say it all.
      read(signal, address, bytes)
          .filter(value -> named.size() == 1 || !value.equals(new Value.Flag(false)))
          .ifPresent(
              value ->
                  text.add(text.size() == start ? "" : ", ")
                      .add(signal.getName())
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

  private LayoutCodec codec(LayoutDecl layout) {
    return new LayoutCodec(layout, evaluator);
  }

  String describe(LayoutDecl layout, byte[] bytes) {
    String fields =
        Constants.attempt(() -> codec(layout).read(bytes))
            .map(
                content ->
                    Arguments.formalsOf(layout).stream()
                        .map(
                            field ->
                                field.getName()
                                    + " = "
                                    + printable(String.valueOf(content.values().get(field))))
                        .collect(Collectors.joining(", ")))
            .orElseGet(() -> printable(Value.Bytes.of(bytes).toString()));
    return fields.isEmpty() ? layout.getName() : layout.getName() + ": " + fields;
  }

  List<Reading> readings(LayoutDecl layout, Extract extract) {
    return Syntax.all(Arguments.formalsOf(layout), FieldDecl.class).stream()
        .filter(NodeValueDecoder::isNumeric)
        .map(
            field ->
                reading(
                    layout.getName() + "." + field.getName(),
                    field,
                    frame ->
                        Constants.attempt(
                            () -> codec(layout).read(extract.apply(frame)).values().get(field))))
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
    for (SignalDecl signal : signalsAt(address)) {
      Reading exact =
          reading(signal.getName(), signal, frame -> read(signal, address, extract.apply(frame)));
      readings.add(
          entry
              .flatMap(found -> linear(signal, found, raw))
              .map(quick -> new Reading(exact.name(), exact.unit(), quick))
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
      readings.add(new Reading(nodeLabel.nameOf(name), "", raw));
    }
    return readings;
  }

  /** Exact decimals cost microseconds, which millions of frames cannot spend on a mere scale. */
  private Optional<ToDoubleFunction<DecodedFrame>> linear(
      SignalDecl signal, DictionaryEntry entry, ToDoubleFunction<DecodedFrame> raw) {
    if (Stream.of(
            BitsOption.class,
            DecodeOption.class,
            InvalidOption.class,
            AsOption.class,
            BigEndianOption.class)
        .anyMatch(Coding.of(signal)::has)) {
      return Optional.empty();
    }
    double[] ends =
        Stream.of(BigDecimal.ZERO, BigDecimal.ONE)
            .mapToDouble(
                number ->
                    numberOf(read(signal, entry.address(), entry.type().encode(number)), signal))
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

  private static boolean isNumeric(FieldDecl field) {
    return Types.of(field) != Type.Simple.TEXT && Types.of(field) != Type.Simple.BYTES;
  }

  private Reading reading(
      String name, Converted owner, Function<DecodedFrame, Optional<Value>> value) {
    return new Reading(
        nodeLabel.nameOf(name),
        Types.of(owner) instanceof Type.OfQuantity quantity ? quantity.unit().symbol() : "",
        frame -> numberOf(value.apply(frame), owner));
  }

  private static double numberOf(Optional<Value> given, Converted owner) {
    Value value =
        given
            .flatMap(
                found ->
                    found instanceof Value.Chosen chosen
                        ? Constants.of(chosen.choice().getCode())
                        : Optional.of(Types.of(owner).adopt(found)))
            .orElse(null);
    if (value instanceof Value.Flag flag) {
      return flag.set() ? 1 : 0;
    }
    return value instanceof Quantity quantity ? quantity.amount().doubleValue() : Double.NaN;
  }
}
