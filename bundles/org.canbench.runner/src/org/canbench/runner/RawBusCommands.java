package org.canbench.runner;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.canbench.canopen.Sync;
import org.canbench.canopen.TimeOfDay;
import org.canbench.canopen.nmt.NmtState;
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
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;

/** The built-in commands that speak on a bus below the level of signals. */
final class RawBusCommands {
  private static final Duration SEND_TIMEOUT = Duration.ofSeconds(2);

  private record Listener(Bus bus, Consumer<Frame> action) {}

  private final Bench bench;
  private final Connector.Connection connection;
  private final Map<String, NodeLink> links;
  private final Changes changes;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();

  private boolean injected;

  RawBusCommands(
      Bench bench, Connector.Connection connection, Map<String, NodeLink> links, Changes changes) {
    this.bench = bench;
    this.connection = connection;
    this.links = links;
    this.changes = changes;
    connection
        .channels()
        .forEach(
            (bus, channel) ->
                channel.listen(
                    frame ->
                        listeners.stream()
                            .filter(listener -> listener.bus.equals(bus))
                            .forEach(listener -> listener.action.accept(frame))));
  }

  /** The first argument of a command: a bus, or a node on one. */
  record Subject(Bus bus, Optional<NodeLink> node) {
    NodeLink link() {
      return node.orElseThrow();
    }
  }

  Subject subjectOf(Expression expression, Evaluator evaluator) {
    if (Types.of(expression) instanceof Type.OfBus named) {
      return new Subject(
          bench.buses().stream()
              .filter(bus -> bus.name().equals(named.bus().getName()))
              .findFirst()
              .orElseThrow(),
          Optional.empty());
    }
    NodeLink link =
        links.get(evaluator.evaluate(expression).as(Value.Placed.class, "a node").name());
    return new Subject(link.node().bus(), Optional.of(link));
  }

  Optional<Value> call(Call call, Evaluator evaluator, Execution execution) {
    BenchCommand command = BenchCommand.of(call).orElseThrow();
    if (command == BenchCommand.CLEAR_FAULTS) {
      connection.simulations().values().forEach(SimulatedBench::clearFaults);
      return Optional.empty();
    }
    Subject subject = subjectOf(call.getArguments().get(0).getValue(), evaluator);
    CommandArguments arguments = new CommandArguments(call, evaluator);
    Pacer pacer = execution.pacer();
    switch (command) {
      case SEND_FRAME -> {
        Frame frame = arguments.frame();
        // Nothing tells whom a raw frame reaches.
        bench.nodes().stream().filter(node -> node.bus().equals(subject.bus)).forEach(changes::add);
        send(subject.bus, frame, pacer);
      }
      case SEND_REMOTE -> send(subject.bus, arguments.frame(), pacer);
      case SEND_SYNC -> send(subject.bus, Sync.DEFAULT_ID.frame(), pacer);
      case SEND_TIME -> send(subject.bus, arguments.time().toFrame(TimeOfDay.DEFAULT_ID), pacer);
      case INJECT -> inject(subject, arguments.at(1).toString());
      case SDO_WRITE, SDO_WRITE_BLOCK ->
          subject
              .link()
              .write(
                  arguments.address(),
                  arguments.bytesAt(2),
                  command == BenchCommand.SDO_WRITE_BLOCK,
                  pacer);
      default -> {
        return Optional.of(ask(command, subject.link(), arguments, execution));
      }
    }
    return Optional.empty();
  }

  private Value ask(
      BenchCommand command, NodeLink link, CommandArguments arguments, Execution execution) {
    ObjectDictionary dictionary = link.node().dictionary().orElseThrow();
    Supplier<DictionaryEntry> entry =
        () ->
            dictionary
                .entry(arguments.address())
                .orElseThrow(
                    () -> new ValueException("the EDS has no object " + arguments.address()));
    return switch (command) {
      case NODE_ID -> Quantity.of(link.node().number());
      case GUARD_NODE -> {
        send(
            link.node().bus(),
            Frame.remote(NmtState.HEARTBEAT_BASE + link.node().number(), false, 1),
            execution.pacer());
        yield heartbeat(link.node(), link.node().endpoint().timeout(), execution);
      }
      case SDO_READ, SDO_READ_BLOCK ->
          Value.Bytes.of(
              link.read(
                  arguments.address(), command == BenchCommand.SDO_READ_BLOCK, execution.pacer()));
      case SDO_ABORT -> abortCode(() -> link.read(arguments.address(), false, execution.pacer()));
      case SDO_WRITE_ABORT ->
          abortCode(
              () ->
                  link.write(arguments.address(), arguments.bytesAt(2), false, execution.pacer()));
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

  private void send(Bus bus, Frame frame, Pacer pacer) {
    Channel channel = connection.channels().get(bus);
    if (frame.isRemote() && !channel.carriesRemoteFrames()) {
      throw new TestEnded(
          Verdict.DEVICE_ERROR,
          "the adapter of the bus " + bus.name() + " cannot send remote frames");
    }
    channel.send(frame);
    if (!pacer.waitUntil(channel::isIdle, SEND_TIMEOUT)) {
      throw new TestEnded(
          Verdict.DEVICE_ERROR,
          "the frame could not be sent: the bus " + bus.name() + " is overloaded");
    }
  }

  private void inject(Subject subject, String text) {
    SimulatedBench simulation =
        Optional.ofNullable(connection.simulations().get(subject.bus))
            .orElseThrow(
                () ->
                    new ValueException(
                        "the bus "
                            + subject.bus.name()
                            + " is not simulated, so it takes no fault"));
    List<Node> nodes =
        subject
            .node
            .map(link -> List.of(link.node()))
            .orElseGet(
                () ->
                    bench.nodes().stream().filter(node -> node.bus().equals(subject.bus)).toList());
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

  /** Whether a fault has been injected since the last call. */
  boolean takeInjected() {
    boolean any = injected;
    injected = false;
    return any;
  }

  /** What {@code receive} gives for a built-in kind of frame. */
  Value receive(Call call, Evaluator evaluator, Duration timeout, Execution execution) {
    Subject subject = subjectOf(call.getArguments().get(0).getValue(), evaluator);
    return switch (BenchCommand.of(call).orElseThrow()) {
      case HEARTBEAT -> heartbeat(subject.link().node(), timeout, execution);
      case EMCY -> Quantity.of(subject.link().nextEmergency(timeout, execution).code());
      default -> {
        Frame like = new CommandArguments(call, evaluator).frame();
        yield Value.Bytes.of(
            next(
                    subject.bus,
                    frame ->
                        frame.id() == like.id()
                            && frame.isExtended() == like.isExtended()
                            && !frame.isRemote(),
                    timeout,
                    execution,
                    "no frame 0x" + like.idText() + " came on " + subject.bus.name())
                .data());
      }
    };
  }

  private Value heartbeat(Node node, Duration timeout, Execution execution) {
    return new Value.Text(
        NmtState.in(
                next(
                    node.bus(),
                    frame -> frame.carries(NmtState.HEARTBEAT_BASE + node.number()),
                    timeout,
                    execution,
                    node + " sent no heartbeat"))
            .map(NmtState::toString)
            .orElse("unknown"));
  }

  /** Sees each frame, also those that come while a guard is at work. */
  Frame next(
      Bus bus, Predicate<Frame> wanted, Duration timeout, Execution execution, String complaint) {
    Deque<Frame> arrived = new ArrayDeque<>();
    Listener listener = new Listener(bus, arrived::add);
    Duration deadline = execution.pacer().elapsed().plus(timeout);
    listeners.add(listener);
    try {
      while (execution.watchUntil(
          () -> !arrived.isEmpty(), deadline.minus(execution.pacer().elapsed()))) {
        Frame frame = arrived.remove();
        if (wanted.test(frame)) {
          return frame;
        }
      }
      throw TestEnded.silence(complaint + " within " + Quantity.of(timeout));
    } finally {
      listeners.remove(listener);
    }
  }
}
