package org.canbench.runner;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.canbench.bench.Bench;
import org.canbench.bench.Bus;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.SimulatedBench;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.VirtualClock;

/** Gives the runner its way onto the buses of a bench, and nothing more. */
@FunctionalInterface
public interface Connector {
  /** The channels of one bench, and the loop that drives them. */
  record Connection(EventLoop loop, Map<Bus, Channel> channels) {}

  /**
   * Connecting sends nothing.
   *
   * @param start the time at which the trace so far has ended
   * @param trace takes every frame on every bus
   */
  Connection connect(Bench bench, Duration start, Consumer<TraceRecord> trace);

  /** Fresh simulated devices for each connection, on a virtual clock. */
  static Connector simulated(Map<String, Behaviour> behaviours) {
    return (bench, start, trace) -> {
      VirtualClock clock = new VirtualClock(start);
      SimulatedBench simulation = new SimulatedBench(bench, behaviours, clock);
      Map<Bus, Channel> channels = new HashMap<>();
      for (Bus bus : bench.buses()) {
        Channel ours = simulation.bus(bus).connect();
        simulation
            .bus(bus)
            .monitor(
                (frame, sender) ->
                    trace.accept(new TraceRecord(clock.now(), bus.name(), frame, sender == ours)));
        channels.put(bus, ours);
      }
      return new Connection(clock, channels);
    };
  }
}
