package org.canbench.installation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.simulation.SimulatedBench;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.VirtualBus;

/**
 * The channels of one bench, and the loop that drives them.
 *
 * @param simulations those of the simulated buses; they serve only to inject faults
 */
public record Wiring(
    EventLoop loop, Map<Bus, Channel> channels, Map<Bus, SimulatedBench> simulations) {
  static Wiring on(EventLoop loop) {
    return new Wiring(loop, new LinkedHashMap<>(), new HashMap<>());
  }

  /** Puts our channel onto a virtual bus, all of whose frames go to the tap. */
  void simulate(Bus bus, SimulatedBench simulation, VirtualBus virtual, BusTap tap) {
    Channel ours = virtual.connect();
    virtual.monitor(
        (frame, sender) ->
            tap.frame(new TraceRecord(loop.now(), bus.name(), frame, sender == ours)));
    channels.put(bus, ours);
    simulations.put(bus, simulation);
    simulation.warnThrough(tap::warning);
  }

  /** Hands the channels to their owners. Closing the connection closes them. */
  public Connection connect(Bench bench) {
    return new Connection(bench, loop, channels, simulations.keySet());
  }
}
