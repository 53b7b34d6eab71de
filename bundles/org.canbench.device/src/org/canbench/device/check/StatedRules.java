package org.canbench.device.check;

import java.util.List;
import java.util.Optional;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.formula.Comparison;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.model.ObjectDictionary;

/** Holds the {@code rule} lines of a description against a node's place and wanted state. */
final class StatedRules {
  private StatedRules() {}

  /** A rule that needs a value which the file does not state counts as kept. */
  static List<String> brokenBy(Node node, Bench bench, ObjectDictionary wanted) {
    DeviceValues stated =
        new DeviceValues(
            node,
            entry ->
                entry
                    .type()
                    .bytesOf(wanted.integer(entry.address()).orElseThrow(NotKnownException::new)));
    return node.description().rules().stream()
        .filter(rule -> rule.neighbour().map(kind -> isOn(node.bus(), kind, bench)).orElse(true))
        .flatMap(
            rule ->
                NotKnownException.attempt(() -> rule.condition().compare(stated))
                    .filter(comparison -> !comparison.holds())
                    .map(broken -> node.name() + ": " + rule.text() + detailOf(broken))
                    .stream())
        .toList();
  }

  private static String detailOf(Comparison broken) {
    return broken.value() instanceof Value.Flag
        ? ""
        : " (it is " + broken.value() + ", expected " + broken.expected() + ")";
  }

  private static boolean isOn(Bus bus, String kind, Bench bench) {
    return bench.simulated().stream()
        .anyMatch(
            device ->
                device
                    .node()
                    .filter(
                        node ->
                            node.description().isOrBuildsOn(kind)
                                && (node.bus().equals(bus)
                                    || device.secondBus().equals(Optional.of(bus))))
                    .isPresent());
  }
}
