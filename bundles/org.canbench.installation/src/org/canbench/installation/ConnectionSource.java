package org.canbench.installation;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.BusException;

/** Gives a run its connections: new ones, or one that is open already. */
public interface ConnectionSource {
  /**
   * A connection in the hands of the calling thread.
   *
   * @param simulations those of the simulated buses; they serve only to inject faults
   * @param giveBack closes a connection that was opened for this loan
   */
  record Loan(Connection connection, Map<Bus, SimulatedBench> simulations, Runnable giveBack) {}

  /** Finds the source for a run, once its benches are known. */
  @FunctionalInterface
  interface Finder {
    ConnectionSource find(Collection<Bench> benches) throws BadInputException;
  }

  /**
   * Sends nothing.
   *
   * @param start the time at which the trace so far has ended; an open connection keeps its clock
   */
  Loan lend(Bench bench, Duration start, BusTap tap) throws BusException;

  /** What names a bus's hardware to every process on this machine; empty for a simulated one. */
  default Optional<BusAddress> addressOf(Bench bench, Bus bus) {
    return Optional.empty();
  }
}
