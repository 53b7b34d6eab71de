package org.canbench.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.canbench.canopen.Sync;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoConsumer;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoProducer;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.DeviceType;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Pdo;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;

/** The PDOs of a node, kept in step with its dictionary and its state. */
final class ProcessData {
  private static final int TOO_SHORT = 0x8210;
  private static final int LATE = 0x8250;

  private final NodeValues values;
  private final NmtSlave nmt;
  private final Errors errors;
  private final Consumer<Frame> bus;
  private final Scheduler scheduler;
  private final List<Pdo> pdos;
  private final boolean sharesEventTimer;
  private Runnable onRefusal = () -> {};
  private final Map<Integer, PdoProducer> producers = new ConcurrentSkipListMap<>();
  private final Map<Integer, PdoConsumer> consumers = new ConcurrentSkipListMap<>();

  ProcessData(
      NodeValues values,
      NmtSlave nmt,
      Errors errors,
      Consumer<Frame> bus,
      Scheduler scheduler,
      boolean sharesEventTimer) {
    this.sharesEventTimer = sharesEventTimer;
    this.values = values;
    this.nmt = nmt;
    this.errors = errors;
    this.bus = bus;
    this.scheduler = scheduler;
    pdos = values.dictionary().pdos();
    nmt.onStateChange(() -> pdos.forEach(this::restart));
    values.onChange(this::changed);
  }

  void onRefusal(Runnable hook) {
    onRefusal = hook;
  }

  private void changed(Address address) {
    if (sharesEventTimer && address.equals(DeviceType.SHARED_TIMER)) {
      pdos.forEach(this::restart);
    }
    Pdo.ofCommunication(address.index())
        .or(() -> Pdo.ofMapping(address.index()))
        .ifPresent(this::restart);
    for (PdoProducer producer : producers.values()) {
      // A device with one rate for all its TPDOs sends only at that rate.
      if (!sharesEventTimer
          && producer.settings().mapping().items().stream()
              .anyMatch(item -> item.address().equals(address))) {
        producer.trigger();
      }
    }
  }

  void repeat(List<Address> addresses) {
    for (PdoProducer producer : producers.values()) {
      PdoSettings pdo = producer.settings();
      if (pdo.transmissionType() >= PdoSettings.ON_EVENT
          && pdo.eventTimer().orElse(0) == 0
          && pdo.mapping().items().stream().anyMatch(item -> addresses.contains(item.address()))) {
        producer.trigger();
      }
    }
  }

  private void restart(Pdo pdo) {
    Optional<PdoSettings> active =
        Optional.of(pdo)
            .filter(any -> nmt.state() == NmtState.OPERATIONAL)
            .map(this::settingsOf)
            .filter(
                settings ->
                    settings.cobId().isValid()
                        && settings.mapping().bits() > 0
                        && settings.mapping().bits() <= PdoMapping.MOST_BITS);
    if (pdo.transmit()) {
      Optional.ofNullable(producers.remove(pdo.number())).ifPresent(PdoProducer::stop);
      active.ifPresent(
          settings ->
              producers.put(
                  pdo.number(),
                  new PdoProducer(
                      settings,
                      item -> values.current(item.address()).map(NodeValues::bitsOf).orElse(0L),
                      bus,
                      scheduler)));
    } else {
      Optional.ofNullable(consumers.remove(pdo.number())).ifPresent(PdoConsumer::stop);
      active.ifPresent(
          settings ->
              consumers.put(
                  pdo.number(),
                  new PdoConsumer(
                      settings,
                      this::take,
                      scheduler,
                      errors.condition(TOO_SHORT, pdo.number() + 1),
                      errors.condition(LATE, pdo.number() + 1))));
    }
  }

  private PdoSettings settingsOf(Pdo pdo) {
    IntFunction<OptionalInt> sub =
        number ->
            values
                .integer(
                    sharesEventTimer && pdo.transmit() && number == PdoSettings.EVENT_TIMER
                        ? DeviceType.SHARED_TIMER
                        : pdo.communication(number))
                .stream()
                .mapToInt(value -> (int) value & Integer.MAX_VALUE)
                .findFirst();
    return new PdoSettings(
        PdoRules.cobIdOf(pdo, values),
        sub.apply(PdoSettings.TRANSMISSION_TYPE).orElse(255),
        sub.apply(PdoSettings.INHIBIT_TIME),
        sub.apply(PdoSettings.EVENT_TIMER),
        sub.apply(PdoSettings.SYNC_START),
        PdoRules.mappingOf(pdo, values.integer(pdo.mappingIndex(), 0, 0), values));
  }

  private void take(PdoMapping.Item item, long bits) {
    try {
      DataType type = values.find(item.address()).type();
      int spare = type.kind() == DataType.Kind.SIGNED ? Long.SIZE - item.bits() : 0;
      values.write(
          item.address(),
          Arrays.copyOf(
              DataType.UNSIGNED64.bytesOf(bits << spare >> spare),
              type.isNumber() ? type.size() : (item.bits() + 7) / 8));
    } catch (SdoException e) {
      // A PDO cannot be refused. The entry keeps its value.
      onRefusal.run();
    }
  }

  void receive(Frame frame) {
    consumers.values().forEach(consumer -> consumer.receive(frame));
    producers.values().forEach(producer -> producer.receive(frame));
  }

  /** The device acts on what the RPDOs have brought before its TPDOs are sampled. */
  void sync(Sync sync, Runnable acting) {
    consumers.values().forEach(PdoConsumer::sync);
    acting.run();
    producers.values().forEach(producer -> producer.sync(sync.counter()));
  }
}
