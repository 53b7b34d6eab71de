package org.canbench.installation.live;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.canbench.connection.Sender;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusAddress;
import org.canbench.installation.BusChoice;
import org.canbench.installation.BusTap;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.transport.BusException;
import org.canbench.transport.Timer;

/**
 * A run's hold on the live connection. While it lasts, nothing is sent by hand. The run borrows the
 * connection where that has its buses, and then shares each node's link with the watches. Otherwise
 * the run opens its own, and the watches poll no more until it ends, since two adapters may lead to
 * the same devices.
 */
public final class Reservation implements ConnectionSource, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final LiveConnection live;
  private final String name;
  private final Runnable interrupt;
  private Optional<ConnectionSource> own = Optional.empty();
  private boolean opensAdapters;
  private boolean held;

  /** Has no effect before it is taken. {@code name} is such as "the run of sweep.seq". */
  public Reservation(LiveConnection live, String name, Runnable interrupt) {
    this.live = live;
    this.name = name;
    this.interrupt = interrupt;
  }

  String name() {
    return name;
  }

  void interrupt() {
    interrupt.run();
  }

  /** For a run on the connection itself. */
  public ConnectionSource takeFor(Collection<Bench> benches) throws BadInputException {
    for (Bench bench : benches) {
      for (Node instrument : bench.instruments()) {
        if (!live.addresses.containsKey(instrument.bus())) {
          throw BadInputException.plain(
              "the connection has no address for "
                  + instrument
                  + ". Connect again, and give it one");
        }
      }
      for (Bus bus : bench.buses()) {
        if (!live.addresses.containsKey(bus)) {
          throw BadInputException.plain(
              "the connection has no bus "
                  + bus.name()
                  + " at "
                  + bus.settings()
                  + ". Connect with the bench "
                  + bench.name());
        } else if (live.choice().isListenOnly(bus)) {
          throw BadInputException.plain("the bus " + bus.name() + " is listen-only");
        }
      }
    }
    return take();
  }

  /** For a run that has been given adapters of its own. */
  public ConnectionSource takeBeside(
      ConnectionSource adapters, BusChoice choice, Collection<Bench> benches)
      throws BadInputException {
    own = Optional.of(adapters);
    for (Bus bus :
        benches.stream()
            .filter(this::canBorrow)
            .flatMap(bench -> bench.buses().stream())
            .toList()) {
      if (!choice.settingsOf(bus).equals(live.choice().settingsOf(bus))) {
        throw BadInputException.plain(
            "the bus "
                + bus.name()
                + " is connected at "
                + live.choice().settingsOf(bus)
                + ", and the run wants "
                + choice.settingsOf(bus)
                + ". Disconnect first");
      }
    }
    opensAdapters = !benches.stream().allMatch(this::canBorrow);
    return take();
  }

  boolean opensAdapters() {
    return opensAdapters;
  }

  /** For the connection's own bench. Returns once the last frame sent by hand has left. */
  public ConnectionSource take() throws BadInputException {
    try {
      if (!live.turn.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        throw BadInputException.plain("other work is using the bus. Let that end, or stop it");
      }
      held = true;
      live.setRun(Optional.of(this));
      Runnable leave = live.thread.enter();
      try {
        live.connection.stop(Set.of(Sender.Kind.FRAME));
        live.connection
            .loop()
            .runUntil(
                () -> live.connection.senders().stream().noneMatch(this::isInTheWay), PATIENCE);
        // A poll that is under way ends first.
        live.connection.owners().stream()
            .flatMap(owner -> List.copyOf(owner.canopenLinks().values()).stream())
            .toList()
            .forEach(link -> link.inTurn(() -> false, () -> {}));
        live.connection.drain();
      } finally {
        leave.run();
      }
      return this;
    } catch (BusException e) {
      throw BadInputException.plain(e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw BadInputException.plain("interrupted");
    }
  }

  private boolean isInTheWay(Sender sender) {
    return sender.kind() != Sender.Kind.POLLING;
  }

  private boolean canBorrow(Bench bench) {
    return own.isEmpty()
        || bench.busesAndInstruments().stream()
            .allMatch(
                bus ->
                    addressOf(bench, bus).isPresent()
                        && addressOf(bench, bus).equals(live.addresses.get(bus))
                        && !live.choice().isListenOnly(bus));
  }

  @Override
  public Optional<BusAddress> addressOf(Bench bench, Bus bus) {
    return own.isPresent() ? own.get().addressOf(bench, bus) : live.addresses.get(bus);
  }

  @Override
  public Loan lend(Bench bench, Duration start, BusTap tap) throws BusException {
    if (!canBorrow(bench)) {
      return own.orElseThrow().lend(bench, start, tap);
    }
    Claims.leftOn(this, bench).forEach(tap::warning);
    Runnable leave = live.thread.enter();
    Timer note = live.connection.announce(new Sender(Sender.Kind.RUN, name, interrupt));
    live.lendTo(bench, tap);
    live.publish();
    return new Loan(
        live.connection,
        live.simulations,
        () -> {
          try {
            note.cancel();
            live.takeBack();
            live.publish();
          } finally {
            leave.run();
          }
        });
  }

  @Override
  public void close() {
    if (held) {
      held = false;
      live.setRun(Optional.empty());
      live.turn.release();
    }
  }
}
