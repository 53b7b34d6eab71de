package org.canbench.simulation;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.canbench.canopen.AbortCode;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.NmtCommand;
import org.canbench.canopen.NmtSlave;
import org.canbench.canopen.ObjectStore;
import org.canbench.canopen.SdoChannel;
import org.canbench.canopen.SdoException;
import org.canbench.canopen.SdoServer;
import org.canbench.lang.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.transport.Channel;
import org.canbench.transport.Scheduler;

/** A CANopen slave that serves a dictionary, with hooks for a device's own behaviour. */
public final class SimulatedNode implements ObjectStore {
  /** Sees a number that passed the dictionary's checks, before it is stored. */
  @FunctionalInterface
  public interface WriteHook {
    void accept(double value) throws SdoException;
  }

  private static final Address ERROR_REGISTER = Address.of(0x1001);
  private static final Address HEARTBEAT_TIME = Address.of(0x1017);

  private final int nodeId;
  private final ObjectDictionary dictionary;
  private final Channel channel;
  private final NmtSlave nmt;
  private final List<SdoServer> servers;
  private final Map<Address, byte[]> values = new HashMap<>();
  private final Map<Address, DoubleSupplier> readHooks = new HashMap<>();
  private final Map<Address, WriteHook> writeHooks = new HashMap<>();
  private final List<Consumer<NmtCommand>> resetHooks = new ArrayList<>();

  public SimulatedNode(
      int nodeId,
      ObjectDictionary dictionary,
      Collection<SdoChannel> sdoChannels,
      Channel channel,
      Scheduler scheduler) {
    this.nodeId = nodeId;
    this.dictionary = dictionary;
    this.channel = channel;
    nmt = new NmtSlave(nodeId, channel::send, scheduler, this::reset);
    servers = sdoChannels.stream().map(ids -> new SdoServer(ids, channel::send, this)).toList();
    channel.listen(
        frame -> {
          nmt.receive(frame);
          if (nmt.isServing()) {
            servers.forEach(server -> server.receive(frame));
          }
        });
  }

  public void powerUp() {
    reset(NmtCommand.RESET_NODE);
  }

  private void reset(NmtCommand command) {
    for (DictionaryEntry entry : dictionary.entries()) {
      if (command == NmtCommand.RESET_NODE || entry.address().index() < 0x2000) {
        values.put(entry.address(), dictionary.initialValue(entry));
      }
    }
    servers.forEach(SdoServer::reset);
    nmt.boot();
    restartHeartbeat();
    resetHooks.forEach(hook -> hook.accept(command));
  }

  private void restartHeartbeat() {
    boolean beats =
        dictionary.entry(HEARTBEAT_TIME).filter(entry -> entry.type().isInteger()).isPresent();
    nmt.setHeartbeatPeriod(
        Duration.ofMillis(
            beats ? (long) Math.max(0, Math.min(get(HEARTBEAT_TIME), 0xFFFFFFFFL)) : 0));
  }

  public NmtSlave nmt() {
    return nmt;
  }

  /** Integers are rounded, and held within their type as a converter would. */
  public void onRead(Address address, DoubleSupplier value) {
    readHooks.put(numeric(address).address(), value);
  }

  public void onWrite(Address address, WriteHook hook) {
    writeHooks.put(numeric(address).address(), hook);
  }

  /** Runs after each boot-up, the one at power-up too. */
  public void onReset(Consumer<NmtCommand> hook) {
    resetHooks.add(hook);
  }

  public double get(Address address) {
    return numeric(address)
        .type()
        .decode(values.get(address))
        .map(BigDecimal::doubleValue)
        .orElse(Double.NaN);
  }

  public void set(Address address, double value) {
    DataType type = numeric(address).type();
    BigDecimal number = BigDecimal.valueOf(type.isInteger() ? Math.rint(value) : value);
    values.put(address, type.encode(number.max(type.minimum()).min(type.maximum())));
  }

  /** Puts an entry back to the value of the EDS. */
  public void restore(Address address) {
    values.put(address, dictionary.initialValue(numeric(address)));
  }

  /** Updates the error register, and sends the message unless the node is stopped. */
  public void report(Emergency emergency, int length) {
    if (dictionary.entry(ERROR_REGISTER).isPresent()) {
      set(ERROR_REGISTER, emergency.register());
    }
    if (nmt.isServing()) {
      channel.send(emergency.toFrame(nodeId, length));
    }
  }

  private DictionaryEntry numeric(Address address) {
    return dictionary
        .entry(address)
        .filter(entry -> entry.type().isNumber())
        .orElseThrow(() -> new ValueException("it needs a number at " + address + " in its EDS"));
  }

  private DictionaryEntry find(Address address) throws SdoException {
    return dictionary
        .entry(address)
        .orElseThrow(
            () ->
                SdoException.refusal(
                    dictionary.hasIndex(address.index())
                        ? AbortCode.NO_SUB_INDEX
                        : AbortCode.NO_OBJECT));
  }

  @Override
  public byte[] read(Address address) throws SdoException {
    if (!find(address).isReadable()) {
      throw SdoException.refusal(AbortCode.WRITE_ONLY);
    }
    if (readHooks.containsKey(address)) {
      set(address, readHooks.get(address).getAsDouble());
    }
    return values.get(address).clone();
  }

  @Override
  public int checkWritable(Address address) throws SdoException {
    DictionaryEntry entry = find(address);
    if (!entry.isWritable()) {
      throw SdoException.refusal(AbortCode.READ_ONLY);
    }
    return entry.type().size();
  }

  @Override
  public void write(Address address, byte[] data) throws SdoException {
    int size = checkWritable(address);
    if (size > 0) {
      if (data.length != size) {
        throw SdoException.refusal(data.length > size ? AbortCode.TOO_LONG : AbortCode.TOO_SHORT);
      }
      DictionaryEntry entry = find(address);
      BigDecimal number =
          entry
              .type()
              .decode(data)
              .filter(entry.type()::holds)
              .orElseThrow(() -> SdoException.refusal(AbortCode.INVALID_VALUE));
      if (entry.isAboveLimit(number) || entry.isBelowLimit(number)) {
        throw SdoException.refusal(
            entry.isAboveLimit(number) ? AbortCode.TOO_HIGH : AbortCode.TOO_LOW);
      }
      if (writeHooks.containsKey(address)) {
        writeHooks.get(address).accept(number.doubleValue());
      }
    }
    values.put(address, data.clone());
    if (address.equals(HEARTBEAT_TIME)) {
      restartHeartbeat();
    }
  }
}
