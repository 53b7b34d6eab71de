package org.canbench.bench;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.coding.Coding;
import org.canbench.lang.coding.ObjectCodec;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.eval.NotKnownException;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Word;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;

/** Holds the {@code rule} lines of a description against a node's place and wanted state. */
final class StatedRules {
  private final ObjectDictionary wanted;
  private final Evaluator evaluator;

  private StatedRules(Node node, ObjectDictionary wanted) {
    this.wanted = wanted;
    evaluator =
        node.placed(new Evaluator(this::read))
            .with(
                Word.BITRATE,
                new Quantity(
                    BigDecimal.valueOf(node.bus().bitsPerSecond(), 3), Literals.unit("kbit/s")));
  }

  /** A rule that needs a value which the file does not state counts as kept. */
  static List<String> brokenBy(Node node, Bench bench, ObjectDictionary wanted) {
    Evaluator evaluator = new StatedRules(node, wanted).evaluator;
    return node.members(BenchRule.class).stream()
        .filter(rule -> rule.getNeighbour() == null || isOn(node.bus(), rule.getNeighbour(), bench))
        .flatMap(
            rule ->
                Constants.attempt(() -> evaluator.compare(rule.getCondition()))
                    .filter(comparison -> !comparison.holds())
                    .map(
                        broken ->
                            node.name()
                                + ": "
                                + rule.getText()
                                + (broken.value() instanceof Value.Flag
                                    ? ""
                                    : " (it is "
                                        + broken.value()
                                        + ", expected "
                                        + broken.expected()
                                        + ")"))
                    .stream())
        .toList();
  }

  private static boolean isOn(Bus bus, DeviceDecl kind, Bench bench) {
    return bench.simulated().stream()
        .anyMatch(
            device ->
                device
                    .node()
                    .filter(
                        node ->
                            node.declaration().getDevice() == kind
                                && (node.bus().equals(bus)
                                    || device.secondBus().equals(Optional.of(bus))))
                    .isPresent());
  }

  private Value read(Expression expression) {
    if (expression instanceof ObjectAccess access) {
      DictionaryEntry entry = Dictionaries.find(wanted, access.getEntry(), evaluator);
      return ObjectCodec.read(entry, stated(entry));
    }
    SignalDecl signal =
        Syntax.named(expression, SignalDecl.class).orElseThrow(NotKnownException::new);
    if (signal.getSource() instanceof ObjectAccess access) {
      DictionaryEntry entry = Dictionaries.find(wanted, access.getEntry(), evaluator);
      return ObjectCodec.read(signal, entry, stated(entry), evaluator);
    }
    return Coding.of(signal).decode(evaluator.evaluate(signal.getSource()), evaluator);
  }

  private byte[] stated(DictionaryEntry entry) {
    return entry
        .type()
        .bytesOf(wanted.integer(entry.address()).orElseThrow(NotKnownException::new));
  }
}
