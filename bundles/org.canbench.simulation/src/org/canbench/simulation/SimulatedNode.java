package org.canbench.simulation;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssHabit;
import org.canbench.canopen.lss.LssSlave;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.sdo.ObjectStore;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoServer;
import org.canbench.device.CanopenStack;
import org.canbench.device.Dialect;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** A CANopen slave that serves a dictionary, with hooks for a device's own behaviour. */
public final class SimulatedNode {
  /** Sees a number that passed the dictionary's checks, before it is stored. */
  @FunctionalInterface
  public interface WriteHook {
    void accept(double value) throws SdoException;
  }

  /** The same for an entry of any type. */
  @FunctionalInterface
  public interface BytesHook {
    void accept(byte[] data) throws SdoException;
  }

  /** May refuse a write, whatever its value. */
  @FunctionalInterface
  public interface WriteGuard {
    void check(Address address) throws SdoException;
  }

  private static final Address OS_COMMAND = new Address(0x1023, 1);

  private record Decoded(byte[] bytes, double number) {}

  private final Map<Address, Decoded> decoded = new HashMap<>();
  private final Map<Address, Decoded> encoded = new HashMap<>();
  private final NodeSetup setup;
  private final FaultyChannel channel;
  private final NodeValues values;
  private final Identity identity;
  private final Memory memory;
  private final NmtSlave nmt;
  private final Errors errors;
  private final ErrorControl errorControl;
  private final ProcessData processData;
  private final Timing timing;
  private final SdoServers servers;
  private final Optional<LssSlave> lss;
  private final Map<Address, BytesHook> writeHooks = new HashMap<>();
  private final List<Consumer<NmtCommand>> resetHooks = new ArrayList<>();
  private final Reactions reactions = new Reactions();
  private WriteGuard guard = address -> {};
  private UnaryOperator<Frame> sdoRequests = frame -> frame;
  private UnaryOperator<Frame> sdoReplies = frame -> frame;
  private int nodeId;

  SimulatedNode(NodeSetup setup, FaultyChannel channel, Scheduler scheduler) {
    this.setup = setup;
    this.channel = channel;
    nodeId = setup.nodeId();
    values = new NodeValues(defaults());
    identity =
        Identity.of(
            IntStream.rangeClosed(1, Identity.PARTS)
                .mapToLong(values.defaults()::identity)
                .toArray());
    memory = new Memory(values);
    nmt = new NmtSlave(channel::send, scheduler, this::obey);
    errors = new Errors(values, nmt, this::nodeId, channel::send, scheduler);
    errorControl = new ErrorControl(values, nmt, errors, scheduler, reactions::masterLost);
    processData =
        new ProcessData(
            values, nmt, errors, channel::send, scheduler, setup.has(Dialect.SHARES_EVENT_TIMER));
    timing =
        new Timing(
            values,
            nmt,
            channel::send,
            scheduler,
            sync -> {
              processData.sync(sync, reactions::settle);
              reactions.synced();
            });
    ObjectStore store = channel.refusing(values);
    servers =
        new SdoServers(
            values,
            ids ->
                new SdoServer(
                    ids,
                    (frame, whenSent) -> channel.send(sdoReplies.apply(frame), whenSent),
                    scheduler,
                    store));
    lss =
        setup
            .lss()
            .map(
                dialect ->
                    new LssSlave(new LssSide(), nodeId, dialect, setup.lssHabits(), channel::send));
    BootLoader.install(values, nmt, scheduler, this::powerUp);
    values.addRule(new PdoRules(values, nmt, setup));
    if (setup.stack().isPresent()) {
      values.addRule(new IdentifierLocks(values, setup.isLike(CanopenStack.LELY)));
    }
    values.addRule(this::runWriteHook);
    values.addRule((address, data) -> reactions.written());
    if (setup.has(Dialect.KEEPS_WRITES)) {
      values.addRule(memory::keep);
    }
    nmt.onStateChange(
        () -> {
          if (!nmt.isServing()) {
            servers.reset();
          }
        });
    channel.listen(this::receive);
  }

  private Defaults defaults() {
    return new Defaults(setup.dictionary(), Lss.isNodeId(nodeId) ? nodeId : 0, setup.serial());
  }

  private void receive(Frame frame) {
    if (frame.isFd()) {
      return;
    }
    if (Lss.owns(frame)) {
      lss.ifPresent(slave -> slave.receive(frame));
      return;
    }
    if (nodeId == Lss.UNCONFIGURED && setup.lssHabits().contains(LssHabit.WAITS_FOR_A_RESET)) {
      NmtCommand.in(frame)
          .filter(NmtCommand::isReset)
          .filter(any -> frame.at(1) == nodeId || frame.at(1) == NmtCommand.ALL_NODES)
          .ifPresent(this::reset);
      return;
    }
    nmt.receive(frame);
    errorControl.receive(frame);
    if (nmt.isServing()) {
      servers.receive(frame.isExtended() || frame.isRemote() ? frame : sdoRequests.apply(frame));
      timing.receive(frame);
      processData.receive(frame);
      reactions.settle();
    }
  }

  /** Also a power cycle: all that was not stored is lost. */
  public void powerUp() {
    lss.ifPresent(LssSlave::powerUp);
    reset(NmtCommand.RESET_NODE);
  }

  private void obey(NmtCommand reset) {
    if (!setup.has(Dialect.RESET_UNCONFIGURES)) {
      reset(reset);
    } else if (reset == NmtCommand.RESET_NODE) {
      powerUp();
    } else {
      unconfigure();
    }
  }

  /** Gives up the node ID until LSS brings one, or the next power-up the stored one. */
  public void unconfigure() {
    lss.ifPresent(LssSlave::unconfigure);
    reset(NmtCommand.RESET_COMMUNICATION);
  }

  /** Makes the ID in use the one for the next power-up. */
  public void keepId() {
    lss.ifPresent(LssSlave::store);
  }

  private void reset(NmtCommand command) {
    nmt.halt();
    lss.ifPresent(LssSlave::reset);
    nodeId = lss.map(LssSlave::pendingNodeId).orElse(nodeId);
    values.load(
        defaults(),
        address -> command == NmtCommand.RESET_NODE || address.index() < 0x2000,
        memory.stored());
    // Once while silent, so that old errors end without a message.
    errorControl.restart();
    errors.reset();
    if (Lss.isNodeId(nodeId)) {
      servers.restart(setup.sdoChannels().apply(nodeId));
      nmt.boot(nodeId);
      errorControl.restart();
      timing.restart();
    }
    resetHooks.forEach(hook -> hook.accept(command));
  }

  private void runWriteHook(Address address, byte[] data) throws SdoException {
    guard.check(address);
    if (writeHooks.containsKey(address)) {
      writeHooks.get(address).accept(data);
    } else if (address.equals(OS_COMMAND)) {
      // An EDS names no commands. Each succeeds, and is its own reply where the file has room for
      // one.
      Optional<DictionaryEntry> reply = values.dictionary().entry(new Address(address.index(), 3));
      reply.ifPresent(
          entry ->
              values.put(
                  entry.address(),
                  Arrays.copyOf(
                      data, entry.type().isNumber() ? entry.type().size() : data.length)));
      values.setInteger(new Address(address.index(), 2), reply.isPresent() ? 1 : 0);
    }
  }

  /** {@link Lss#UNCONFIGURED} while it has none. */
  public int nodeId() {
    return nodeId;
  }

  public Identity identity() {
    return identity;
  }

  public ObjectDictionary dictionary() {
    return values.dictionary();
  }

  public Reactions reactions() {
    return reactions;
  }

  public NmtSlave nmt() {
    return nmt;
  }

  /** The node's clock, which TIME messages set. */
  public LocalDateTime time() {
    return timing.time();
  }

  /** Integers are rounded, and held within their type as a converter would. */
  public void onRead(Address address, DoubleSupplier value) {
    DataType type = numeric(address).type();
    values.addSource(address, () -> Optional.of(encode(type, value.getAsDouble())));
  }

  public void onWrite(Address address, WriteHook hook) {
    DataType type = numeric(address).type();
    onWriteBytes(address, data -> hook.accept(type.decode(data).orElseThrow().doubleValue()));
  }

  public void onWriteBytes(Address address, BytesHook hook) {
    writeHooks.put(address, hook);
  }

  /** The hook finds the new value in the entry, and can still refuse it with an abort code. */
  void afterWrite(Address address, Supplier<OptionalInt> hook) {
    values.addReaction(address, hook);
  }

  public void onAnyWrite(WriteGuard check) {
    guard = check;
  }

  /** What a read would give now; empty if there is no such entry. */
  public Optional<byte[]> current(Address address) {
    return values.current(address);
  }

  public void onReadBytes(Address address, Supplier<byte[]> value) {
    values.addSource(address, () -> Optional.of(value.get()));
  }

  /** For devices whose SDO frames are not quite those of the standard. */
  public void translateSdo(UnaryOperator<Frame> requests, UnaryOperator<Frame> replies) {
    sdoRequests = requests;
    sdoReplies = replies;
  }

  /** The store command keeps only these entries. */
  public void storeOnly(Predicate<Address> chosen) {
    memory.limitTo(chosen);
  }

  /** Runs when an RPDO brings a value that its entry does not take. */
  public void onRefusedPdo(Runnable hook) {
    processData.onRefusal(hook);
  }

  /** Runs after each boot-up, the one at power-up too. */
  public void onReset(Consumer<NmtCommand> hook) {
    resetHooks.add(hook);
  }

  public double get(Address address) {
    // Simulations read millions of values, most of them unchanged.
    byte[] bytes = values.bytes(address);
    Decoded last = decoded.get(address);
    if (last == null || last.bytes() != bytes) {
      Optional<BigDecimal> number = numeric(address).type().decode(bytes);
      last = new Decoded(bytes, number.map(BigDecimal::doubleValue).orElse(Double.NaN));
      decoded.put(address, last);
    }
    return last.number();
  }

  /** A change is an event for the TPDOs that map the entry. */
  public void set(Address address, double value) {
    Decoded last = encoded.get(address);
    if (last == null || last.number() != value || last.bytes() != values.bytes(address)) {
      byte[] bytes = encode(numeric(address).type(), value);
      encoded.put(address, new Decoded(bytes, value));
      values.put(address, bytes);
    }
  }

  public void setBytes(Address address, byte[] data) {
    values.put(address, data);
  }

  /** Makes an event of an entry that is worked out at each read. */
  public void announce(Address address) {
    values.announce(address);
  }

  /** Sends the TPDOs that carry one of these, and that would otherwise come only on a change. */
  public void repeat(List<Address> addresses) {
    processData.repeat(addresses);
  }

  private static byte[] encode(DataType type, double value) {
    // Simulations set millions of values, and most are small enough to need no decimal arithmetic.
    if (type.isInteger() && value >= 0 && value < (1L << Math.min(type.bits(), 53) - 1) - 1) {
      return type.bytesOf((long) Math.rint(value));
    }
    return type.encode(
        BigDecimal.valueOf(type.isInteger() ? Math.rint(value) : value)
            .max(type.minimum())
            .min(type.maximum()));
  }

  /** Puts writable entries back to the values of the EDS, now and for the next power-up. */
  public void restore(Predicate<Address> chosen) {
    memory.forget(chosen);
    values.dictionary().entries().stream()
        .filter(entry -> entry.isWritable() && chosen.test(entry.address()))
        .forEach(entry -> values.put(entry.address(), values.defaults().of(entry)));
  }

  /** Updates the error register and history, and sends the message unless the node is stopped. */
  public void report(Emergency emergency, int length) {
    errors.report(emergency, length);
  }

  private DictionaryEntry numeric(Address address) {
    return values
        .dictionary()
        .entry(address)
        .filter(entry -> entry.type().isNumber())
        .orElseThrow(() -> new ValueException("it needs a number at " + address + " in its EDS"));
  }

  private final class LssSide implements LssSlave.Device {
    @Override
    public Identity identity() {
      return SimulatedNode.this.identity();
    }

    @Override
    public int nodeId() {
      return nodeId;
    }

    @Override
    public boolean hasBitRate(int kilobits) {
      List<Integer> offered = Facts.bitrates(setup.dictionary().file());
      return (offered.isEmpty() ? Facts.BITRATES : offered).contains(kilobits);
    }

    @Override
    public void restart() {
      reset(NmtCommand.RESET_COMMUNICATION);
    }

    @Override
    public void switchBitRate(Duration delay) {
      channel.silenceFor(delay.multipliedBy(2));
    }
  }
}
