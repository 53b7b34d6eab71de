package org.canbench.instruments.io;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;

/** The analogue channels of a simulated module. Each array shows them at its own resolution. */
final class AnalogChannels {
  private static final List<Integer> INPUTS = List.of(0x6401, 0x6402, 0x6403, 0x6400);
  private static final List<Integer> OUTPUTS = List.of(0x6411, 0x6412, 0x6413, 0x6410);
  private static final int TRIGGERS = 0x6421;
  private static final int TRIGGERS_ALLOWED = 0x6423;
  private static final int UPPER_LIMIT = 0x6424;
  private static final int LOWER_LIMIT = 0x6425;
  private static final int DELTA = 0x6426;
  private static final int FALLING_DELTA = 0x6427;
  private static final int RISING_DELTA = 0x6428;
  private static final int ERROR_MODE = 0x6443;
  private static final int ERROR_VALUE = 0x6444;
  private static final int REAL_ERROR_VALUE = 0x6445;
  private static final int HIGHEST_WIRED = 64;

  private final SimulatedNode node;
  private final Terminals terminals;
  private final boolean loopBack;
  private final double fullScale;
  private final List<DictionaryEntry> inputs;
  private final Map<Integer, DictionaryEntry> outputs = new TreeMap<>();
  private final Map<Integer, Net> wiredInputs;
  private final double[] inputVolts = new double[255];
  private final double[] outputVolts = new double[255];
  private final Map<Address, Double> lastSent = new HashMap<>();

  AnalogChannels(BehaviourContext context, boolean loopBack) {
    this.loopBack = loopBack;
    node = context.node();
    terminals = new Terminals(context);
    fullScale = context.numberOr("fullScale", 10);
    inputs = INPUTS.stream().flatMap(index -> terminals.entriesOf(index).stream()).toList();
    for (DictionaryEntry entry : inputs) {
      node.onRead(entry.address(), () -> inputVolts[channelOf(entry)] / voltsPerStep(entry));
    }
    for (int index : OUTPUTS) {
      for (DictionaryEntry entry : terminals.entriesOf(index)) {
        outputs.putIfAbsent(channelOf(entry), entry);
        node.onWrite(entry.address(), steps -> put(entry, steps));
      }
    }
    wiredInputs =
        terminals.wired(
            "analogIn",
            HIGHEST_WIRED,
            channel -> inputs.stream().anyMatch(entry -> channelOf(entry) == channel));
    terminals
        .wired("analogOut", HIGHEST_WIRED, outputs::containsKey)
        .forEach((channel, net) -> net.drive(() -> Waveform.direct(outputVolts[channel])));
  }

  private static int channelOf(DictionaryEntry entry) {
    return entry.address().subIndex();
  }

  /** A real number is in volts. */
  private double voltsPerStep(DictionaryEntry entry) {
    return entry.type().isInteger() ? fullScale / entry.type().maximum().doubleValue() : 1;
  }

  private void put(DictionaryEntry output, double steps) {
    outputVolts[channelOf(output)] = steps * voltsPerStep(output);
  }

  boolean isEmpty() {
    return inputs.isEmpty() && outputs.isEmpty();
  }

  boolean hasFedInputs() {
    return !wiredInputs.isEmpty() || loopBack && !inputs.isEmpty();
  }

  void reset() {
    lastSent.clear();
    terminals.preset(ERROR_MODE, 1);
    terminals.preset(TRIGGERS, 7);
    outputs.values().forEach(entry -> put(entry, node.get(entry.address())));
  }

  void takeErrorValues() {
    outputs.forEach(
        (channel, entry) -> {
          if (terminals.stated(ERROR_MODE, channel, 1) != 0) {
            put(entry, errorValue(entry.type(), channel));
          }
        });
  }

  private double errorValue(DataType type, int channel) {
    Address real = new Address(REAL_ERROR_VALUE, channel);
    if (!type.isInteger() && node.dictionary().entry(real).isPresent()) {
      return node.get(real);
    }
    long value = terminals.stated(ERROR_VALUE, channel, 0);
    if (type.holds(BigDecimal.valueOf(value))) {
      return value;
    }
    // The high bits go as they are, since only one of the two objects may be signed.
    int shift = Math.max(0, 32 - type.bits());
    boolean signed = type.holds(BigDecimal.valueOf(-1));
    return signed ? (int) value >> shift : Integer.toUnsignedLong((int) value) >> shift;
  }

  void scan() {
    List<DictionaryEntry> triggered = new ArrayList<>();
    double[] before = inputVolts.clone();
    for (DictionaryEntry entry : inputs) {
      int channel = channelOf(entry);
      inputVolts[channel] =
          wiredInputs.containsKey(channel)
              ? wiredInputs.get(channel).voltage().dc()
              : loopBack ? outputVolts[channel] : 0;
      if (inputVolts[channel] != before[channel] && triggers(entry, before[channel])) {
        triggered.add(entry);
      }
    }
    // Only now, so that a PDO has the new values of all its channels.
    triggered.forEach(entry -> node.announce(entry.address()));
  }

  /** By default a module sends nothing when an analogue input changes. */
  private boolean triggers(DictionaryEntry entry, double voltsBefore) {
    int channel = channelOf(entry);
    double steps = stepsAt(entry, inputVolts[channel]);
    if (terminals.stated(TRIGGERS_ALLOWED, 0, 0) == 0 || steps == stepsAt(entry, voltsBefore)) {
      return false;
    }
    double change = steps - lastSent.getOrDefault(entry.address(), 0.0);
    long chosen = terminals.stated(TRIGGERS, channel, 7);
    boolean triggers =
        (chosen & 1) != 0 && steps > terminals.stated(UPPER_LIMIT, channel, Long.MAX_VALUE)
            || (chosen & 2) != 0 && steps < terminals.stated(LOWER_LIMIT, channel, Long.MIN_VALUE)
            || (chosen & 4) != 0 && Math.abs(change) > terminals.stated(DELTA, channel, 0)
            || (chosen & 8) != 0 && -change > terminals.stated(FALLING_DELTA, channel, 0)
            || (chosen & 16) != 0 && change > terminals.stated(RISING_DELTA, channel, 0);
    if (triggers) {
      lastSent.put(entry.address(), steps);
    }
    return triggers;
  }

  private double stepsAt(DictionaryEntry entry, double volts) {
    return entry.type().isInteger() ? Math.rint(volts / voltsPerStep(entry)) : volts;
  }
}
