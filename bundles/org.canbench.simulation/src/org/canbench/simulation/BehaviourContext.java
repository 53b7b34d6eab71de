package org.canbench.simulation;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.canbench.device.Node;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.simulation.scpi.SimulatedInstrument;
import org.canbench.transport.Channel;
import org.canbench.transport.Scheduler;

/** All that a behaviour can reach: time, its bus, its settings and its wires. */
public final class BehaviourContext {
  private final SimulatedDevice device;
  private final Scheduler scheduler;
  private final Optional<Channel> channel;
  private final Optional<Channel> secondChannel;
  private final Optional<SimulatedNode> node;
  private final Function<String, Net> nets;
  private final Duration powerUp;
  private final Optional<SimulatedInstrument> instrument;

  BehaviourContext(
      SimulatedDevice device,
      Scheduler scheduler,
      Optional<Channel> channel,
      Optional<Channel> secondChannel,
      Optional<SimulatedNode> node,
      Function<String, Net> nets) {
    this.device = device;
    this.scheduler = scheduler;
    this.channel = channel;
    this.secondChannel = secondChannel;
    this.node = node;
    this.nets = nets;
    powerUp = scheduler.now();
    instrument =
        device
            .node()
            .filter(Node::isInstrument)
            .map(any -> new SimulatedInstrument(device, scheduler));
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public Channel channel() {
    return channel.orElseThrow(() -> lacks("a bus; declare it as a node"));
  }

  /** The other side of a gateway. */
  public Channel secondChannel() {
    return secondChannel.orElseThrow(
        () -> lacks("a second bus; add 'simulate " + device.name() + " on BUS'"));
  }

  /** The node ID or address. */
  public int number() {
    return device.node().orElseThrow(() -> lacks("a bus; declare it as a node")).number();
  }

  public SimulatedNode node() {
    return node.orElseThrow(() -> lacks("an EDS"));
  }

  public SimulatedInstrument instrument() {
    return instrument.orElseThrow(() -> lacks("to be a SCPI instrument"));
  }

  public Net port(String name) {
    return nets.apply(name);
  }

  /** A setting in its coherent unit: volts, seconds, hertz. */
  public double number(String setting) {
    return setting(setting).quantity().base().doubleValue();
  }

  /** For a behaviour that also runs without a description. */
  public double numberOr(String setting, double absent) {
    return device.settings().containsKey(setting) ? number(setting) : absent;
  }

  public boolean flagOr(String setting, boolean absent) {
    return device.settings().containsKey(setting) ? flag(setting) : absent;
  }

  public Duration time(String setting) {
    return setting(setting).quantity().toDuration();
  }

  /** The time since the bench was powered. */
  public Duration age() {
    return scheduler.now().minus(powerUp);
  }

  public boolean flag(String setting) {
    return setting(setting).isTrue();
  }

  private Value setting(String name) {
    return Optional.ofNullable(device.settings().get(name))
        .orElseThrow(() -> lacks("the setting " + name));
  }

  private static ValueException lacks(String what) {
    return new ValueException("it needs " + what);
  }
}
