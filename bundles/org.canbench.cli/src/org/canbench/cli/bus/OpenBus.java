package org.canbench.cli.bus;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.canbench.cli.terminal.Terminal;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.installation.BadInputException;
import org.canbench.runner.BusChoice;
import org.canbench.runner.BusHealth;
import org.canbench.runner.Cancellation;
import org.canbench.runner.ChosenBuses;
import org.canbench.runner.Connector;
import org.canbench.runner.RunListener;
import org.canbench.trace.BusIncident;
import org.canbench.transport.BusException;
import org.canbench.transport.Channel;
import org.canbench.transport.EventLoop;
import org.canbench.transport.Frame;

/** A bus for the length of one command. Closing it tells of error frames and lost frames. */
public final class OpenBus implements AutoCloseable {
  private static final Duration SEND_TIME = Duration.ofSeconds(2);

  private final BusHealth health;
  private final Connector.Connection connection;
  private final Channel channel;
  private final Cancellation cancellation;

  private final boolean simulated;

  public OpenBus(BusChoice choice, Bench bench, Terminal terminal)
      throws BusException, BadInputException {
    Connector connector = ChosenBuses.prepare(choice, List.of(bench), terminal.installation());
    simulated = choice.mode() == BusChoice.Mode.SIMULATED;
    if (simulated) {
      terminal.err().println("Simulated: no hardware is used, and nothing is kept.");
    }
    health = new BusHealth(terminal.err()::println);
    connection =
        connector.connect(
            bench,
            Duration.ZERO,
            new RunListener() {
              @Override
              public void incident(BusIncident incident) {
                health.add(incident);
              }
            });
    channel = connection.channels().get(bench.buses().get(0));
    cancellation = terminal.guardAgainstInterruption("Interrupted.");
  }

  public Channel channel() {
    return channel;
  }

  public Channel channel(Bus bus) {
    return connection.channels().get(bus);
  }

  public boolean isSimulated() {
    return simulated;
  }

  public EventLoop loop() {
    return connection.loop();
  }

  boolean isOver() {
    return cancellation.isRequested() || connection.fault().isPresent();
  }

  /** Throws a CancellationException if the user has interrupted the command. */
  void requireRunning() throws BusException {
    if (connection.fault().isPresent()) {
      throw new BusException(channel.fault().or(connection::fault).orElseThrow());
    }
    if (cancellation.isRequested()) {
      throw new CancellationException();
    }
  }

  /** Returns false if the time passed first. */
  public boolean waitUntil(BooleanSupplier condition, Duration time) throws BusException {
    loop().runUntil(() -> condition.getAsBoolean() || isOver(), time);
    if (!condition.getAsBoolean()) {
      requireRunning();
    }
    return condition.getAsBoolean();
  }

  public void send(Frame frame) throws BusException {
    send(channel, frame);
  }

  public void send(Bus bus, Frame frame) throws BusException {
    send(channel(bus), frame);
  }

  private void send(Channel target, Frame frame) throws BusException {
    target.send(frame);
    if (!waitUntil(target::isIdle, SEND_TIME)) {
      throw new BusException("the frame could not be sent: the bus is overloaded");
    }
  }

  @Override
  public void close() {
    connection.close();
    health.report();
  }
}
