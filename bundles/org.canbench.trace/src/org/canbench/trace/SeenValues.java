package org.canbench.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.bench.Node;
import org.canbench.lang.ast.Block;
import org.canbench.lang.ast.Layout;
import org.canbench.lang.ast.Signal;
import org.canbench.lang.coding.LayoutCodec;
import org.canbench.lang.coding.ObjectCodec;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;

/**
 * Puts one node's bytes into its description's names and units. It remembers them, because a scale
 * may be another signal that the trace has shown before.
 */
final class SeenValues {
  private final Node node;
  private final Map<Address, List<Signal>> signals = new HashMap<>();
  private final Map<Address, Block> blocks = new HashMap<>();
  private final Map<Signal, Value> latest = new HashMap<>();
  private final Evaluator evaluator;

  SeenValues(Node node) {
    this.node = node;
    evaluator =
        node.placed(Constants.evaluator())
            .with(expression -> Syntax.named(expression, Signal.class).map(latest::get));
    for (Signal signal : node.members(Signal.class)) {
      ObjectCodec.entryOf(signal)
          .ifPresent(
              entry ->
                  signals.computeIfAbsent(entry.address(), key -> new ArrayList<>()).add(signal));
    }
    for (Block block : node.members(Block.class)) {
      Dictionaries.entryOf(block.getObject())
          .ifPresent(entry -> blocks.putIfAbsent(entry.address(), block));
    }
  }

  private Optional<DictionaryEntry> entry(Address address) {
    return node.dictionary().flatMap(dictionary -> dictionary.entry(address));
  }

  String nameOf(Address address) {
    if (blocks.containsKey(address)) {
      return blocks.get(address).getName();
    }
    List<Signal> named = signals.getOrDefault(address, List.of());
    return named.size() == 1
        ? named.get(0).getName()
        : entry(address).map(ObjectCodec::describe).orElse(address.toString());
  }

  String describe(Address address, byte[] bytes) {
    if (blocks.containsKey(address)) {
      return describe(blocks.get(address), bytes);
    }
    Optional<DictionaryEntry> entry = entry(address);
    List<String> parts = new ArrayList<>();
    List<Signal> named = signals.getOrDefault(address, List.of());
    for (Signal signal : named) {
      Constants.attempt(() -> ObjectCodec.read(signal, entry.orElseThrow(), bytes, evaluator))
          .ifPresent(
              value -> {
                latest.put(signal, value);
                // Of a word of flags, those that are set say it all.
                if (named.size() == 1 || !(value instanceof Value.Flag)) {
                  parts.add(signal.getName() + " = " + value);
                } else if (value.isTrue()) {
                  parts.add(signal.getName());
                }
              });
    }
    if (!parts.isEmpty()) {
      return String.join(", ", parts);
    }
    Value raw =
        entry
            .flatMap(found -> Constants.attempt(() -> ObjectCodec.read(found, bytes)))
            .orElseGet(() -> Value.Bytes.of(bytes));
    return entry.map(ObjectCodec::describe).orElse(address.toString()) + " = " + raw;
  }

  String describe(Layout layout, byte[] bytes) {
    String fields =
        Constants.attempt(() -> new LayoutCodec(layout, evaluator).read(bytes))
            .map(
                content ->
                    Arguments.formalsOf(layout).stream()
                        .map(field -> field.getName() + " = " + content.values().get(field))
                        .collect(Collectors.joining(", ")))
            .orElseGet(() -> Value.Bytes.of(bytes).toString());
    return fields.isEmpty() ? layout.getName() : layout.getName() + ": " + fields;
  }
}
