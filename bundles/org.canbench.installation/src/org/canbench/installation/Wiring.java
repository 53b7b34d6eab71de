package org.canbench.installation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.canbench.connection.Connection;
import org.canbench.connection.InstrumentLink;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.simulation.SimulatedBench;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.scpi.InstrumentMessage;
import org.canbench.transport.scpi.InstrumentWay;

/**
 * The channels of one bench, and the loop that drives them.
 *
 * @param simulations those of the simulated buses; they serve only to inject faults
 */
public record Wiring(
    EventLoop loop,
    Map<Bus, Channel> channels,
    Map<Bus, SimulatedBench> simulations,
    List<Attachment> instruments) {
  /** The way to one instrument, and the tap for its traffic. */
  public record Attachment(Node instrument, InstrumentWay way, BusTap tap)
      implements InstrumentLink.Observer {
    @Override
    public void message(InstrumentMessage message) {
      tap.message(message);
    }

    @Override
    public void warning(String text) {
      tap.warning(text);
    }
  }

  static Wiring on(EventLoop loop) {
    return new Wiring(loop, new LinkedHashMap<>(), new HashMap<>(), new ArrayList<>());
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

  void simulate(Node instrument, SimulatedBench simulation, BusTap tap) {
    instruments.add(
        new Attachment(instrument, simulation.instruments().get(instrument.name()).way(), tap));
    simulation.warnThrough(tap::warning);
  }

  /** Hands the channels to their owners. Closing the connection closes them. */
  public Connection connect(Bench bench) {
    Connection connection = new Connection(bench, loop, channels, simulations.keySet());
    instruments.forEach(each -> connection.attach(each.instrument, each.way, each));
    return connection;
  }
}
