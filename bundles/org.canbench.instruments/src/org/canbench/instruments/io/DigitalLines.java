package org.canbench.instruments.io;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;

/** The digital lines of a simulated module. The groups of 8, 16 and 32 all show the same lines. */
final class DigitalLines {
  private static final int INPUTS = 0x6000;
  private static final int OUTPUTS = 0x6200;
  private static final int POLARITY = 2;
  private static final int ERROR_MODE = 6;
  private static final int ERROR_VALUE = 7;
  private static final int OUTPUT_FILTER = 8;
  private static final int ON_ANY_EDGE = 6;
  private static final int ON_RISING_EDGE = 7;
  private static final int ON_FALLING_EDGE = 8;
  private static final int TRIGGERS_ALLOWED = 0x6005;
  private static final int HIGHEST_WIRED = 256;

  /** One entry. Its lowest bit is the line {@code first}, counted from 0. */
  private record Group(Address address, int first, int width) {
    long all() {
      return (1L << width) - 1;
    }

    long in(BitSet lines) {
      BitSet own = lines.get(first, first + width);
      return own.isEmpty() ? 0 : own.toLongArray()[0];
    }

    void put(BitSet lines, long bits, long mask) {
      for (int bit = 0; bit < width; bit++) {
        if ((mask >> bit & 1) == 1) {
          lines.set(first + bit, (bits >> bit & 1) == 1);
        }
      }
    }
  }

  private final SimulatedNode node;
  private final Terminals terminals;
  private final boolean loopBack;
  private final double highLevel;
  private final List<Group> inputs;
  private final List<Group> outputs;
  private final Map<Integer, Net> wiredInputs;
  private final BitSet inputLevels = new BitSet();
  private final BitSet outputLevels = new BitSet();

  DigitalLines(BehaviourContext context, boolean loopBack) {
    this.loopBack = loopBack;
    node = context.node();
    terminals = new Terminals(context);
    highLevel = context.numberOr("highLevel", 24);
    inputs = groupsAt(INPUTS);
    outputs = groupsAt(OUTPUTS);
    wiredInputs = terminals.wired("digitalIn", HIGHEST_WIRED, channel -> has(inputs, channel));
    terminals
        .wired("digitalOut", HIGHEST_WIRED, channel -> has(outputs, channel))
        .forEach(
            (channel, net) ->
                net.drive(() -> Waveform.direct(outputLevels.get(channel - 1) ? highLevel : 0)));
    for (Group group : inputs) {
      node.onRead(group.address, () -> group.in(inputLevels) ^ beside(group, POLARITY, 0));
    }
    for (Group group : outputs) {
      node.onWrite(group.address, bits -> written(group, (long) bits));
    }
  }

  private List<Group> groupsAt(int index) {
    List<Group> groups = new ArrayList<>();
    for (int width : List.of(8, 16, 32)) {
      for (DictionaryEntry entry :
          terminals.entriesOf(index + (width == 8 ? 0 : width == 16 ? 0x100 : 0x120))) {
        groups.add(new Group(entry.address(), (entry.address().subIndex() - 1) * width, width));
      }
    }
    return groups;
  }

  private static boolean has(List<Group> groups, int channel) {
    return groups.stream()
        .anyMatch(group -> channel > group.first && channel <= group.first + group.width);
  }

  /** The group's entry in one of the optional arrays that follow its own. */
  private long beside(Group group, int offset, long otherwise) {
    return terminals.stated(group.address.index() + offset, group.address.subIndex(), otherwise);
  }

  boolean isEmpty() {
    return inputs.isEmpty() && outputs.isEmpty();
  }

  boolean hasFedInputs() {
    return !wiredInputs.isEmpty() || loopBack && !inputs.isEmpty();
  }

  void reset() {
    inputLevels.clear();
    outputLevels.clear();
    for (Group group : firstOfEachArray(inputs)) {
      terminals.preset(group.address.index() + ON_ANY_EDGE, group.all());
    }
    for (Group group : firstOfEachArray(outputs)) {
      terminals.preset(group.address.index() + ERROR_MODE, group.all());
      terminals.preset(group.address.index() + OUTPUT_FILTER, group.all());
    }
    for (Group group : outputs) {
      if (group.width == outputs.get(0).width) {
        written(group, (long) node.get(group.address));
      }
    }
  }

  private static List<Group> firstOfEachArray(List<Group> groups) {
    return groups.stream().filter(group -> group.first == 0).toList();
  }

  private void written(Group group, long bits) {
    group.put(
        outputLevels, bits ^ beside(group, POLARITY, 0), beside(group, OUTPUT_FILTER, group.all()));
    for (Group other : outputs) {
      if (other.width != group.width
          && other.first < group.first + group.width
          && group.first < other.first + other.width) {
        BitSet told = new BitSet();
        other.put(told, (long) node.get(other.address), other.all());
        group.put(told, bits, group.all());
        node.set(other.address, other.in(told));
      }
    }
  }

  /** The objects keep what was written, and a line keeps its error value until the next write. */
  void takeErrorValues() {
    for (Group group : outputs) {
      if (group.width == outputs.get(0).width) {
        group.put(
            outputLevels, beside(group, ERROR_VALUE, 0), beside(group, ERROR_MODE, group.all()));
      }
    }
  }

  void scan() {
    BitSet now = loopBack ? (BitSet) outputLevels.clone() : new BitSet();
    wiredInputs.forEach((channel, net) -> now.set(channel - 1, net.voltage().dc() > highLevel / 2));
    if (now.equals(inputLevels)) {
      return;
    }
    BitSet before = (BitSet) inputLevels.clone();
    inputLevels.clear();
    inputLevels.or(now);
    for (Group group : inputs) {
      long changed = group.in(before) ^ group.in(now);
      long shown = group.in(now) ^ beside(group, POLARITY, 0);
      long triggering =
          beside(group, ON_ANY_EDGE, group.all())
              | shown & beside(group, ON_RISING_EDGE, 0)
              | ~shown & beside(group, ON_FALLING_EDGE, 0);
      if ((changed & triggering) != 0 && terminals.stated(TRIGGERS_ALLOWED, 0, 1) != 0) {
        node.announce(group.address);
      }
    }
  }
}
