package org.canbench.runner.engine;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Master;
import org.canbench.commissioning.NodeStates;
import org.canbench.connection.FrameHistory;
import org.canbench.connection.NmtOrder;
import org.canbench.connection.NodeLink;
import org.canbench.device.DeviceValues;
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.device.SdoEndpoint;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Dictionaries;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;

/** One task's reads and writes of one node, as values, with failures in the user's words. */
final class DeviceAccess extends SignalAccess {
  private static final Duration LEAST_PATIENCE = Duration.ofMillis(250);
  private static final Duration BOOT_TIME = Duration.ofSeconds(10);

  /** The outputs of other devices cannot wait long for one that may be dead. */
  private static final Duration BOOT_TIME_IN_CLEANUP = Duration.ofSeconds(2);

  private final NodeLink link;
  private final Node node;
  private final Execution execution;
  private final Pacer pacer;
  private final DeviceValues values;

  DeviceAccess(NodeLink link, Execution execution) {
    this.link = link;
    this.execution = execution;
    node = link.node().orElseThrow();
    pacer = execution.pacer();
    values =
        new DeviceValues(node, execution.tap().map(tap -> tap.sourceOf(this, link)).orElse(this));
  }

  @Override
  Node node() {
    return node;
  }

  @Override
  DeviceValues values() {
    return values;
  }

  @Override
  public byte[] object(DictionaryEntry entry) {
    return (execution.pdos().covers(link) ? pdos().read(entry) : Optional.<byte[]>empty())
        .orElseGet(() -> read(entry.address(), SdoSettings.Mode.NORMAL));
  }

  PdoAccess pdos() {
    return new PdoAccess(this, link, execution);
  }

  /** By RPDO where the task uses one that carries the object. */
  private void write(DictionaryEntry entry, Function<Supplier<byte[]>, byte[]> encoding) {
    if (!execution.pdos().covers(link) || !pdos().write(entry, encoding)) {
      Address address = entry.address();
      write(
          address,
          encoding.apply(() -> read(address, SdoSettings.Mode.NORMAL)),
          SdoSettings.Mode.NORMAL);
    }
  }

  @Override
  public byte[] frame(FrameLayout layout) {
    FrameHistory history = link.history(layout);
    boolean confirming = execution.evidence().concerns(link);
    return awaitFresh(
        history,
        () -> history.fresh(pacer.now()).isPresent() && !(confirming && history.isPrompted()),
        "the frame '" + layout.name() + "'",
        () -> "");
  }

  /** The newest frame, once it counts. {@code hint} follows the complaint if none comes. */
  byte[] awaitFresh(
      FrameHistory history, BooleanSupplier fresh, String frame, Supplier<String> hint) {
    Supplier<String> missing = () -> node + " did not send " + frame;
    if (!fresh.getAsBoolean()) {
      String staleness = stalenessOf(history);
      Duration patience =
          Collections.max(
              List.of(
                  history.life(),
                  execution.isWatching() && history.period().isPresent()
                      ? LEAST_PATIENCE
                      : FrameHistory.DEFAULT_LIFE));
      if (!pacer.waitUntil(fresh, patience)) {
        throw TestEnded.silence(
            missing.get() + " within " + Quantity.of(patience) + staleness + hint.get());
      }
      if (!staleness.isEmpty()) {
        execution.log("Waited for " + frame + " of " + node + staleness);
      }
    }
    noteReading(link.commands());
    execution.freshness().note(history, () -> missing.get() + " any more" + stalenessOf(history));
    return history.newest();
  }

  private String stalenessOf(FrameHistory history) {
    return history
        .staleAge(pacer.now())
        .map(
            age ->
                "; the last one was stale, at an age of "
                    + Quantity.of(age)
                    + history
                        .period()
                        .map(period -> " and a period of " + Quantity.of(period))
                        .orElse(""))
        .orElse("");
  }

  /** A fixed signal says nothing of the device's state, so it is no evidence. */
  @Override
  public Value signal(Signal signal, Supplier<Value> reading) {
    if (!signal.isFixed()) {
      return reading.get();
    }
    long outer = execution.evidence().begin();
    Value value = link.fixedValue(signal, reading);
    execution.evidence().discard(outer);
    return value;
  }

  private void noteReading(long stamp) {
    if (execution.evidence().concerns(link)) {
      execution.evidence().use(stamp);
    }
  }

  /** Answers a command that asks what has been sent. */
  Value lookBack(BenchCommand command, List<Named> frames) {
    FrameLayout first = (FrameLayout) compiled(frames.get(0));
    Optional<Value> answer =
        switch (command) {
          case WAS_SENT ->
              Optional.of(new Value.Flag(execution.services().changes().mayHaveSent(link, first)));
          case LAST_SENT -> link.sent().last(first).map(frame -> first.read(frame.data(), values));
          default ->
              link.sent()
                  .between(first, (FrameLayout) compiled(frames.get(1)), pacer.now())
                  .map(Quantity::of);
        };
    return answer.orElseGet(() -> new Value.Invalid("'" + first.name() + "' has not been sent"));
  }

  Value read(ObjectAccess access, Evaluator caller) {
    DictionaryEntry entry = entry(access, caller);
    ObjectCodec.requireReadable(entry);
    return values.read(entry);
  }

  @Override
  void write(SignalDecl declared, Value value) {
    Signal signal = writable(declared);
    DictionaryEntry entry = node.entry(signal.entry().orElseThrow().address());
    Runnable writing = () -> write(entry, before -> signal.encode(value, entry, before, values));
    if (signal.isPartOfObject()) {
      inOneTurn(writing);
    } else {
      writing.run();
    }
  }

  /** No other task's transfer to this node comes between those of the work. */
  void inOneTurn(Runnable work) {
    if (!link.inTurn(pacer::isOver, work)) {
      pacer.waited();
    }
  }

  void write(ObjectAccess access, Value value, Evaluator caller) {
    DictionaryEntry entry = entry(access, caller);
    ObjectCodec.requireWritable(entry);
    write(entry, before -> ObjectCodec.write(entry, value));
  }

  private DictionaryEntry entry(ObjectAccess access, Evaluator evaluator) {
    return Dictionaries.find(node.dictionary().orElseThrow(), access.getEntry(), evaluator);
  }

  void send(LayoutDecl declared, Map<String, Value> fields) {
    Layout layout = (Layout) compiled(declared);
    byte[] bytes = layout.write(fields, values);
    if (layout instanceof BlockLayout block) {
      write(block.entry(), before -> bytes);
    } else {
      send(((FrameLayout) layout).frame(bytes, values));
    }
  }

  void command(NmtCommand command) {
    // A second reset needs no running node, and may be meant for one that hangs.
    if (!command.isReset()) {
      awaitBoot();
    }
    transmit(command.to(node.number()));
  }

  /**
   * A node that is restarting would lose what is sent now. A guard goes on watching, and an {@code
   * expect} may be after that very silence.
   */
  void awaitBoot() {
    if (link.nmtOrder().filter(NmtOrder::isBooting).isEmpty()
        || execution.isWatching()
        || execution.isSurvivable()
        || node.type().has(Dialect.RESET_UNCONFIGURES)) {
      return;
    }
    try {
      NodeStates.awaitBoot(
              new Master(link.bus(), Master.Pace.DEFAULT, pacer::isOver),
              node.endpoint(),
              execution.cleanup().isPresent() ? BOOT_TIME_IN_CLEANUP : BOOT_TIME)
          .ifPresent(execution.services().log()::warning);
    } catch (CommissioningException e) {
      pacer.waited();
      throw TestEnded.commandFailed(e.getMessage());
    }
    pacer.waited();
  }

  private void send(Frame frame) {
    awaitBoot();
    transmit(frame);
  }

  void transmit(Frame frame) {
    Changes changes = execution.services().changes();
    changes.add(node);
    link.bus().receiversOf(frame).forEach(other -> changes.add(other.node().orElseThrow()));
    new BusAccess(link.bus(), pacer).send(frame);
  }

  /** The next such frame whose fields have the given values. */
  Value receive(FrameDecl declared, Map<String, Value> wanted, Duration timeout) {
    FrameLayout layout = (FrameLayout) compiled(declared);
    long stamp = link.commands();
    Frame frame =
        new BusAccess(link.bus(), pacer)
            .next(
                candidate -> node.layoutsOf(candidate).contains(layout),
                candidate -> wanted.isEmpty() || layout.read(candidate.data(), values).has(wanted),
                timeout,
                node + " did not send the frame '" + layout.name() + "'");
    noteReading(stamp);
    return layout.read(frame.data(), values);
  }

  /** The oldest error since the last command that has not been taken yet, or else the next. */
  Emergency nextEmergency(Duration timeout) {
    Queue<Emergency> errors = link.untakenEmergencies();
    if (!pacer.waitUntil(() -> !errors.isEmpty(), timeout)) {
      throw TestEnded.silence(node + " sent no EMCY within " + Quantity.of(timeout));
    }
    return errors.remove();
  }

  /** A read that gets no answer is tried a second time. */
  byte[] read(Address address, SdoSettings.Mode mode) {
    awaitBoot();
    pdos().awaitOutputs();
    long stamp = link.commands();
    try {
      RemoteNode remote = sdo(mode).withSecondTries();
      byte[] answer = remote.read(address);
      byte[] bytes = remote.leftSizeOpen() ? withoutPadding(address, answer) : answer;
      pacer.waited();
      noteReading(stamp);
      return bytes;
    } catch (SdoException e) {
      throw failure("read of", address, e, "");
    }
  }

  private byte[] withoutPadding(Address address, byte[] answer) {
    return node.dictionary()
        .flatMap(known -> known.entry(address))
        .map(entry -> entry.type().size())
        .filter(size -> size > 0 && size < answer.length)
        .map(size -> Arrays.copyOf(answer, size))
        .orElse(answer);
  }

  /** Never repeated, since a write may be a command. */
  void write(Address address, byte[] data, SdoSettings.Mode mode) {
    pacer.waited();
    execution.services().changes().add(node);
    awaitBoot();
    pdos().awaitOutputs();
    try {
      sdo(mode).write(address, data);
      link.processData().setOutput(address, data);
      pacer.waited();
    } catch (SdoException e) {
      throw failure("write to", address, e, node.type().refusalHint());
    }
  }

  RemoteNode sdo(SdoSettings.Mode mode) {
    SdoEndpoint endpoint = node.endpoint();
    return link.sdo(endpoint, endpoint.settings().withMode(mode), pacer::isOver);
  }

  TestEnded failure(String access, Address address, SdoException error, String hint) {
    pacer.waited();
    new BusAccess(link.bus(), pacer).requireWhole();
    String message =
        node
            + " "
            + error.explain(
                "the "
                    + access
                    + " "
                    + node.dictionary()
                        .flatMap(known -> known.entry(address))
                        .map(ObjectCodec::describe)
                        .orElse(address.toString()));
    return switch (error.kind()) {
      case REFUSED -> TestEnded.abort(message + hint, error.abortCode());
      case ABANDONED -> TestEnded.commandFailed(message);
      case SILENT -> TestEnded.silence(message + "; " + link.signsOfLife());
    };
  }
}
