package org.canbench.runner;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.SimulatedBench;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.BusException;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;

/** Gives the runner its way onto the buses of a bench, and nothing more. */
@FunctionalInterface
public interface Connector {
  /**
   * The channels of one bench, and the loop that drives them. The simulations serve only to inject
   * faults.
   */
  record Connection(
      EventLoop loop, Map<Bus, Channel> channels, Map<Bus, SimulatedBench> simulations)
      implements AutoCloseable {
    private static final Duration LAST_FRAMES = Duration.ofSeconds(2);

    /** Why one of the buses is broken, if one is. */
    public Optional<String> fault() {
      for (Bus bus : channels.keySet()) {
        if (channels.get(bus).fault().isPresent()) {
          return faultOf(bus);
        }
      }
      return Optional.empty();
    }

    Optional<String> faultOf(Bus bus) {
      return channels.get(bus).fault().map(cause -> "the bus " + bus.name() + " failed: " + cause);
    }

    /** A frame that several nodes on a bus want is sent once. */
    List<Timer> startKeepAlives(Bench bench) {
      record Repeated(Channel channel, Frame frame, Duration period) {}

      return bench.nodes().stream()
          .flatMap(
              node ->
                  node.description().keepAlives().stream()
                      .map(
                          line ->
                              new Repeated(
                                  channels.get(node.bus()),
                                  node.frameOf(line.frame(), Map.of()),
                                  line.period())))
          .distinct()
          .map(
              repeated -> {
                repeated.channel().send(repeated.frame());
                return loop.every(
                    repeated.period(), () -> repeated.channel().send(repeated.frame()));
              })
          .toList();
    }

    /** Queued frames get a moment to leave. */
    @Override
    public void close() {
      loop.runUntil(
          () ->
              channels.values().stream()
                  .allMatch(channel -> channel.isIdle() || channel.fault().isPresent()),
          LAST_FRAMES);
      channels.values().forEach(Channel::close);
    }
  }

  /**
   * Connecting sends nothing.
   *
   * @param start the time at which the trace so far has ended
   * @param tap takes every frame and incident on every bus
   */
  Connection connect(Bench bench, Duration start, RunListener tap) throws BusException;

  /** Fresh simulated devices for each connection, on a virtual clock. */
  static Connector simulated(Map<String, Behaviour> behaviours) {
    return (bench, start, tap) -> {
      VirtualClock clock = new VirtualClock(start);
      SimulatedBench simulation = SimulatedBench.of(bench, behaviours, clock);
      Connection connection = new Connection(clock, new LinkedHashMap<>(), new HashMap<>());
      for (Bus bus : bench.buses()) {
        connection.channels.put(bus, tapped(simulation.bus(bus), bus, clock, tap));
        connection.simulations.put(bus, simulation);
      }
      return connection;
    };
  }

  /** Our channel onto a virtual bus, all of whose frames go to the tap. */
  static Channel tapped(VirtualBus virtual, Bus bus, Scheduler clock, RunListener tap) {
    Channel ours = virtual.connect();
    virtual.monitor(
        (frame, sender) ->
            tap.frame(new TraceRecord(clock.now(), bus.name(), frame, sender == ours)));
    return ours;
  }
}
