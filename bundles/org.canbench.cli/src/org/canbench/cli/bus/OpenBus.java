package org.canbench.cli.bus;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.canbench.cli.terminal.Terminal;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.ProgressMonitor;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.BusHealth;
import org.canbench.installation.BusTap;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.Connector;
import org.canbench.runner.Cancellation;
import org.canbench.trace.BusIncident;
import org.canbench.transport.BusException;
import org.canbench.transport.Diagnosis;

/** Buses for the length of one command. Closing them tells of error frames and lost frames. */
public final class OpenBus implements AutoCloseable, ProgressMonitor {
  private final Consumer<String> log;
  private final Set<Bus> advised = new HashSet<>();
  private final BusHealth health;
  private final Connection connection;
  private final Cancellation cancellation;

  public OpenBus(BusChoice choice, Bench bench, Terminal terminal)
      throws BusException, BadInputException {
    Connector connector = ChosenBuses.prepare(choice, List.of(bench), terminal.installation());
    if (choice.mode() == BusChoice.Mode.SIMULATED) {
      terminal.err().println("Simulated: no hardware is used, and nothing is kept.");
    }
    terminal.report(json -> json.put("mode", choice.mode()));
    log = terminal.err()::println;
    health = new BusHealth(log);
    connection =
        connector.connect(
            bench,
            Duration.ZERO,
            new BusTap() {
              @Override
              public void incident(BusIncident incident) {
                health.add(incident);
              }

              @Override
              public void warning(String text) {
                terminal.warn(text);
              }
            });
    cancellation = terminal.guardAgainstInterruption("Interrupted.");
  }

  public Connection connection() {
    return connection;
  }

  /** That of the first bus. */
  Master master() {
    return master(connection.bench().buses().get(0));
  }

  public Master master(Bus bus) {
    return new Master(connection.owner(bus), Master.Pace.DEFAULT, this);
  }

  /** The command has given the advice on this bus, so closing does not repeat it. */
  public void noteAdviceOn(Bus bus) {
    advised.add(bus);
  }

  @Override
  public boolean isCancelled() {
    return cancellation.isRequested();
  }

  @Override
  public void close() {
    // The message of a broken bus has the advice already.
    List<String> advice =
        connection.owners().stream()
            .filter(owner -> owner.fault().isEmpty() && !advised.contains(owner.bus()))
            .flatMap(
                owner ->
                    owner
                        .diagnosis()
                        .filter(Diagnosis::isFault)
                        .map(text -> "Bus " + owner.bus().name() + ": " + text + ".")
                        .stream())
            .toList();
    connection.close();
    health.report();
    advice.forEach(log);
  }
}
