package org.canbench.simulation;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.ObjectStore;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** A node's dictionary with its present values, and the rules that a master's writes must pass. */
final class NodeValues implements ObjectStore {
  /** Sees data that passed the dictionary's own checks. */
  @FunctionalInterface
  interface Rule {
    void check(Address address, byte[] data) throws SdoException;
  }

  private final Map<Address, byte[]> values = new HashMap<>();
  private final Map<Address, Supplier<Optional<byte[]>>> sources = new HashMap<>();
  private final Map<Address, Rule> commands = new HashMap<>();
  private final List<Rule> rules = new ArrayList<>();
  private final List<Consumer<Address>> listeners = new ArrayList<>();
  private final Map<Address, List<Supplier<OptionalInt>>> reactions = new HashMap<>();
  private Defaults defaults;

  NodeValues(Defaults defaults) {
    load(defaults, address -> true, Map.of());
  }

  /** Gives the chosen entries their stored value, or else their default. No listener is told. */
  void load(Defaults fresh, Predicate<Address> chosen, Map<Address, byte[]> stored) {
    defaults = fresh;
    for (DictionaryEntry entry : dictionary().entries()) {
      if (chosen.test(entry.address())) {
        values.put(entry.address(), stored.getOrDefault(entry.address(), defaults.of(entry)));
      }
    }
  }

  ObjectDictionary dictionary() {
    return defaults.dictionary();
  }

  Defaults defaults() {
    return defaults;
  }

  void addRule(Rule rule) {
    rules.add(rule);
  }

  /** A write to this entry is an order: it is carried out, and not kept. */
  void addCommand(Address address, Rule command) {
    commands.put(address, command);
  }

  /** The entry is worked out at each read. Empty means that it has no data now. */
  void addSource(Address address, Supplier<Optional<byte[]>> source) {
    sources.put(address, source);
  }

  /** Runs when a write has been stored. An abort code undoes it. */
  void addReaction(Address address, Supplier<OptionalInt> reaction) {
    reactions.computeIfAbsent(address, any -> new ArrayList<>()).add(reaction);
  }

  void onChange(Consumer<Address> listener) {
    listeners.add(listener);
  }

  byte[] bytes(Address address) {
    return values.get(address);
  }

  /** The bits of an integer entry, if the file has one there. */
  OptionalLong integer(Address address) {
    return dictionary()
        .entry(address)
        .filter(entry -> entry.type().isInteger())
        .map(entry -> OptionalLong.of(entry.type().patternOf(values.get(address))))
        .orElse(OptionalLong.empty());
  }

  long integer(int index, int sub, long absent) {
    return integer(new Address(index, sub)).orElse(absent);
  }

  /** Does nothing where the file has no such entry. */
  void setInteger(Address address, long bits) {
    dictionary()
        .entry(address)
        .ifPresent(
            entry ->
                put(
                    address,
                    (entry.type().isNumber() ? entry.type() : DataType.UNSIGNED8).bytesOf(bits)));
  }

  void put(Address address, byte[] data) {
    if (!Arrays.equals(values.put(address, data), data)) {
      announce(address);
    }
  }

  void announce(Address address) {
    listeners.forEach(listener -> listener.accept(address));
  }

  /** The first eight bytes as a number. */
  static long bitsOf(byte[] data) {
    return DataType.UNSIGNED64.patternOf(Arrays.copyOf(data, 8));
  }

  DictionaryEntry find(Address address) throws SdoException {
    return dictionary()
        .entry(address)
        .orElseThrow(
            () ->
                SdoException.refusal(
                    dictionary().hasIndex(address.index())
                        ? AbortCode.NO_SUB_INDEX
                        : AbortCode.NO_OBJECT));
  }

  /** What the entry holds now, whatever its access rights. */
  Optional<byte[]> current(Address address) {
    Optional<byte[]> value =
        sources.containsKey(address)
            ? sources.get(address).get()
            : Optional.ofNullable(values.get(address));
    value.ifPresent(data -> values.put(address, data));
    return value;
  }

  @Override
  public byte[] read(Address address) throws SdoException {
    if (!find(address).isReadable()) {
      throw SdoException.refusal(AbortCode.WRITE_ONLY);
    }
    return current(address).orElseThrow(() -> SdoException.refusal(AbortCode.NO_DATA)).clone();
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
    if (size > 0 && data.length != size) {
      throw SdoException.refusal(data.length > size ? AbortCode.TOO_LONG : AbortCode.TOO_SHORT);
    }
    if (commands.containsKey(address)) {
      commands.get(address).check(address, data);
      return;
    }
    if (size > 0) {
      checkLimits(find(address), data);
    }
    for (Rule rule : rules) {
      rule.check(address, data);
    }
    // No listener learns of a value that is then refused.
    byte[] old = values.put(address, data.clone());
    for (Supplier<OptionalInt> reaction : reactions.getOrDefault(address, List.of())) {
      OptionalInt refusal = reaction.get();
      if (refusal.isPresent()) {
        values.put(address, old);
        throw SdoException.refusal(refusal.getAsInt());
      }
    }
    if (!Arrays.equals(old, values.get(address))) {
      announce(address);
    }
  }

  private static void checkLimits(DictionaryEntry entry, byte[] data) throws SdoException {
    BigDecimal number =
        entry
            .type()
            .decode(data)
            .filter(entry.type()::holds)
            .orElseThrow(() -> SdoException.refusal(AbortCode.INVALID_VALUE));
    boolean isCobId =
        entry.address().subIndex() == PdoSettings.COB_ID
            && Pdo.ofCommunication(entry.address().index()).isPresent();
    // Files often give limits for the identifier alone, without its flags.
    BigDecimal bare = isCobId ? BigDecimal.valueOf(CobId.of(number.longValue()).canId()) : number;
    if (entry.isAboveLimit(bare) || entry.isBelowLimit(number)) {
      throw SdoException.refusal(entry.isAboveLimit(bare) ? AbortCode.TOO_HIGH : AbortCode.TOO_LOW);
    }
  }
}
