package org.canbench.installation;

import java.time.Duration;
import java.util.Map;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.BusException;
import org.canbench.transport.VirtualClock;

/** Opens the buses of a bench. */
@FunctionalInterface
public interface Connector extends ConnectionSource {
  /**
   * Opening sends nothing.
   *
   * @param start the time at which the trace so far has ended
   */
  Wiring open(Bench bench, Duration start, BusTap tap) throws BusException;

  default Connection connect(Bench bench, Duration start, BusTap tap) throws BusException {
    return open(bench, start, tap).connect(bench);
  }

  @Override
  default Loan lend(Bench bench, Duration start, BusTap tap) throws BusException {
    Wiring wiring = open(bench, start, tap);
    Connection connection = wiring.connect(bench);
    return new Loan(connection, wiring.simulations(), connection::close);
  }

  /** Fresh simulated devices for each connection, on a virtual clock. */
  static Connector simulated(Map<String, Behaviour> behaviours) {
    return (bench, start, tap) -> {
      Wiring wiring = Wiring.on(new VirtualClock(start));
      SimulatedBench simulation = SimulatedBench.of(bench, behaviours, wiring.loop());
      bench.buses().forEach(bus -> wiring.simulate(bus, simulation, simulation.bus(bus), tap));
      bench.instruments().forEach(instrument -> wiring.simulate(instrument, simulation, tap));
      return wiring;
    };
  }
}
