package org.canbench.runner.engine;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.Sync;
import org.canbench.canopen.TimeOfDay;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.connection.Connection;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedBench;
import org.canbench.transport.Frame;

/** The built-in commands that speak on a bus below the level of signals. */
final class RawBusCommands {
  private final Connection connection;
  private final Map<Bus, SimulatedBench> simulations;
  private boolean injected;

  RawBusCommands(Connection connection, Map<Bus, SimulatedBench> simulations) {
    this.connection = connection;
    this.simulations = simulations;
  }

  /** The first argument of a command: a bus, or a node on one. */
  record Subject(Bus bus, Optional<Node> node) {
    DeviceAccess device(Execution execution) {
      return execution.access(node.orElseThrow().name());
    }
  }

  Subject subjectOf(Expression expression, Evaluator evaluator) {
    Bench bench = connection.bench();
    if (Types.of(expression) instanceof Type.OfBus named) {
      return new Subject(
          bench.buses().stream()
              .filter(bus -> bus.name().equals(named.bus().getName()))
              .findFirst()
              .orElseThrow(),
          Optional.empty());
    }
    Node node = bench.node(evaluator.evaluate(expression).as(Value.Placed.class, "a node").name());
    return new Subject(node.bus(), Optional.of(node));
  }

  private BusAccess bus(Bus bus, Execution execution) {
    return new BusAccess(connection.owner(bus), execution.pacer());
  }

  Optional<Value> call(Call call, Evaluator evaluator, Execution execution) {
    BenchCommand command = BenchCommand.of(call).orElseThrow();
    if (command == BenchCommand.CLEAR_FAULTS) {
      simulations.values().forEach(SimulatedBench::clearFaults);
      return Optional.empty();
    }
    Subject subject = subjectOf(call.getArguments().get(0).getValue(), evaluator);
    CommandArguments arguments = new CommandArguments(call, evaluator);
    BusAccess bus = bus(subject.bus, execution);
    switch (command) {
      case SEND_FRAME, SEND_FD_FRAME -> {
        Frame frame = arguments.frame();
        // Nothing tells whom a raw frame reaches.
        List<Node> nodes = connection.bench().nodesOn(subject.bus);
        nodes.forEach(execution.services().changes()::add);
        bus.send(frame);
        nodes.forEach(node -> connection.link(node).prompted());
      }
      case SEND_REMOTE -> bus.send(arguments.frame());
      case SEND_SYNC -> bus.send(Sync.DEFAULT_ID.frame());
      case AWAIT_SYNC -> {
        return Optional.of(Producers.awaitSync(bus, execution));
      }
      case SEND_TIME -> bus.send(arguments.time().toFrame(TimeOfDay.DEFAULT_ID));
      case INJECT -> inject(subject, arguments.at(1).toString());
      case SDO_WRITE, SDO_WRITE_BLOCK ->
          subject
              .device(execution)
              .write(arguments.address(), arguments.bytesAt(2), modeOf(command));
      default -> {
        return Optional.of(ask(command, subject.device(execution), arguments, execution));
      }
    }
    return Optional.empty();
  }

  private static SdoSettings.Mode modeOf(BenchCommand command) {
    return command == BenchCommand.SDO_READ_BLOCK || command == BenchCommand.SDO_WRITE_BLOCK
        ? SdoSettings.Mode.BLOCK
        : SdoSettings.Mode.NORMAL;
  }

  private Value ask(
      BenchCommand command, DeviceAccess device, CommandArguments arguments, Execution execution) {
    Node node = device.node();
    ObjectDictionary dictionary = node.dictionary().orElseThrow();
    Supplier<DictionaryEntry> entry = () -> node.entry(arguments.address());
    return switch (command) {
      case NODE_ID -> Quantity.of(node.number());
      case LAST_EMCY ->
          Quantity.of(connection.link(node).lastEmergency().map(Emergency::code).orElse(0));
      case ERROR_TEXT ->
          new Value.Text(
              node.explain(arguments.at(1).quantity().toInt("an error code", 0, 0xFFFF)));
      case GUARD_NODE -> {
        bus(node.bus(), execution)
            .send(Frame.remote(NmtState.HEARTBEAT_BASE + node.number(), false, 1));
        yield heartbeat(node, node.endpoint().timeout(), execution);
      }
      case SDO_READ, SDO_READ_BLOCK ->
          Value.Bytes.of(device.read(arguments.address(), modeOf(command)));
      case SDO_ABORT -> abortCode(() -> device.read(arguments.address(), modeOf(command)));
      case SDO_WRITE_ABORT ->
          abortCode(() -> device.write(arguments.address(), arguments.bytesAt(2), modeOf(command)));
      case IN_RPDO ->
          new Value.Flag(
              dictionary
                  .entry(arguments.address())
                  .flatMap(device.pdos().data()::rpdoOf)
                  .isPresent());
      case IN_TPDO ->
          new Value.Flag(
              dictionary
                  .entry(arguments.address())
                  .flatMap(device.pdos().data()::tpdoOf)
                  .isPresent());
      case EDS_HAS -> new Value.Flag(dictionary.entry(arguments.address()).isPresent());
      case EDS_ACCESS -> new Value.Text(entry.get().access().name().toLowerCase(Locale.ROOT));
      case EDS_SIZE -> Quantity.of(entry.get().type().size());
      case EDS_DEFAULT -> Value.Bytes.of(DeviceType.of(dictionary).statedValue(entry.get()));
      default ->
          new Value.Items(
              dictionary.entries().stream()
                  .<Value>map(each -> new Value.Text(each.address().toString()))
                  .toList());
    };
  }

  private static Value abortCode(Runnable transfer) {
    try {
      transfer.run();
      return Quantity.of(0);
    } catch (TestEnded e) {
      if (e.cause() != TestEnded.Cause.ABORT) {
        throw e;
      }
      return Quantity.of(Integer.toUnsignedLong(e.abortCode()));
    }
  }

  private void inject(Subject subject, String text) {
    SimulatedBench simulation =
        Optional.ofNullable(simulations.get(subject.bus))
            .orElseThrow(
                () ->
                    new ValueException(
                        "the bus "
                            + subject.bus.name()
                            + " is not simulated, so it takes no fault"));
    List<Node> nodes =
        subject.node.map(List::of).orElseGet(() -> connection.bench().nodesOn(subject.bus));
    try {
      nodes.forEach(
          node ->
              simulation.inject(
                  Fault.parse(
                      text
                          + " node="
                          + (simulation.knows(node.name()) ? node.name() : node.number())),
                  time -> {}));
    } catch (IllegalArgumentException e) {
      throw new ValueException(e.getMessage());
    }
    injected = true;
    connection.loop().runFor(Duration.ZERO);
  }

  /** Injected faults end with their test. */
  void clearInjected() {
    if (injected) {
      simulations.values().forEach(SimulatedBench::clearFaults);
    }
    injected = false;
  }

  /** What {@code receive} gives for a built-in kind of frame. */
  Value receive(Call call, Evaluator evaluator, Duration timeout, Execution execution) {
    Subject subject = subjectOf(call.getArguments().get(0).getValue(), evaluator);
    return switch (BenchCommand.of(call).orElseThrow()) {
      case HEARTBEAT -> heartbeat(subject.node.orElseThrow(), timeout, execution);
      case EMCY -> Quantity.of(subject.device(execution).nextEmergency(timeout).code());
      default -> {
        Frame like = new CommandArguments(call, evaluator).frame();
        yield Value.Bytes.of(
            bus(subject.bus, execution)
                .next(
                    frame ->
                        frame.id() == like.id()
                            && frame.isExtended() == like.isExtended()
                            && !frame.isRemote(),
                    any -> true,
                    timeout,
                    "no frame 0x" + like.idText() + " came on " + subject.bus.name())
                .data());
      }
    };
  }

  private Value heartbeat(Node node, Duration timeout, Execution execution) {
    return new Value.Text(
        NmtState.in(
                bus(node.bus(), execution)
                    .next(
                        frame -> frame.carries(NmtState.HEARTBEAT_BASE + node.number()),
                        any -> true,
                        timeout,
                        node + " sent no heartbeat"))
            .map(NmtState::toString)
            .orElse("unknown"));
  }
}
