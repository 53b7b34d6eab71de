package org.canbench.instruments.io;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ValueText;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;

/**
 * What the digital and the analogue side of a simulated module share: its entries and its wires.
 */
record Terminals(BehaviourContext context) {
  /** The numeric entries of an array, without its count. */
  List<DictionaryEntry> entriesOf(int index) {
    return IntStream.rangeClosed(1, 254)
        .mapToObj(sub -> context.node().dictionary().entry(new Address(index, sub)))
        .flatMap(Optional::stream)
        .filter(entry -> entry.type().isNumber())
        .toList();
  }

  /** The value of an optional entry, or else the profile's default. */
  long stated(int index, int sub, long otherwise) {
    Address address = new Address(index, sub);
    return context
            .node()
            .dictionary()
            .entry(address)
            .filter(entry -> entry.type().isNumber())
            .isPresent()
        ? (long) context.node().get(address)
        : otherwise;
  }

  /**
   * Gives the entries of an array the profile's default, where the file has none that can be read.
   */
  void preset(int index, long value) {
    for (DictionaryEntry entry : entriesOf(index)) {
      if (ValueText.integer(entry.valueText()).isEmpty()
          && context.node().get(entry.address()) == 0) {
        context.node().set(entry.address(), value);
      }
    }
  }

  /** The wired terminals of a port, by channel. A wire to a channel that it lacks is refused. */
  Map<Integer, Net> wired(String port, int highest, IntPredicate exists) {
    Map<Integer, Net> nets = new TreeMap<>();
    for (int channel = 0; channel <= highest; channel++) {
      Net net = context.port(port + "[" + channel + "]");
      if (net.isWired() && !exists.test(channel)) {
        throw new ValueException(
            "a wire leads to "
                + port
                + "["
                + channel
                + "], but "
                + (channel == 0 ? "channels count from 1" : "its EDS has no such channel"));
      } else if (net.isWired()) {
        nets.put(channel, net);
      }
    }
    return nets;
  }
}
