package org.canbench.runner.engine;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.canbench.canopen.CobId;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.connection.BusSync;
import org.canbench.connection.IncomingPdo;
import org.canbench.connection.NodeLink;
import org.canbench.connection.ProcessData;
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** One task's reads and writes of the objects that a node's PDOs carry. */
final class PdoAccess {
  /** How long the frame of a TPDO that comes only on an event counts. */
  private static final Duration EVENT_LIFE = Duration.ofMillis(100);

  private final DeviceAccess device;
  private final NodeLink link;
  private final Node node;
  private final Execution execution;
  private final Pacer pacer;

  PdoAccess(DeviceAccess device, NodeLink link, Execution execution) {
    this.device = device;
    this.link = link;
    this.execution = execution;
    node = device.node();
    pacer = execution.pacer();
  }

  /** With the mapping that the device has now. */
  ProcessData data() {
    device.awaitBoot();
    if (!link.processData().isKnown() && !link.inTurn(pacer::isOver, this::learn)) {
      pacer.waited();
    }
    return link.processData();
  }

  private void learn() {
    long changes = link.pdoChanges();
    if (link.processData().isKnown()) {
      return;
    }
    Map<Pdo, PdoSettings> all = new LinkedHashMap<>();
    node.dictionary()
        .orElseThrow()
        .pdos()
        .forEach(pdo -> ask(pdo).ifPresent(found -> all.put(pdo, found)));
    PdoSettings first = all.get(new Pdo(true, 0));
    if (node.type().has(Dialect.SHARES_EVENT_TIMER) && first != null) {
      all.replaceAll((pdo, settings) -> settings.withEventTimer(first.eventTimer()));
    }
    all.values()
        .removeIf(
            settings ->
                !settings.cobId().isValid()
                    || settings.mapping().bits() == 0
                    || settings.mapping().bits() > PdoMapping.MOST_BITS);
    link.processData().learn(all, changes);
    // A test that has changed the PDOs itself means them to differ.
    if (node.line().config().isPresent() && changes == link.bootUps()) {
      compareWithConfig(all);
    }
  }

  private void compareWithConfig(Map<Pdo, PdoSettings> active) {
    PlannedPdo.of(node, node.configuration().orElseThrow()).stream()
        .filter(PlannedPdo::isActive)
        .filter(
            planned ->
                !active.containsKey(planned.pdo())
                    || !active.get(planned.pdo()).mapping().equals(planned.settings().mapping()))
        .findFirst()
        .ifPresent(
            planned ->
                warn(
                    "does not have the mapping of its DCF in "
                        + planned.pdo()
                        + ", so its own is used; configApply writes that of the DCF"));
  }

  /** Where the device refuses to tell, or gives a faulty answer, its DCF or EDS does. */
  private Optional<PdoSettings> ask(Pdo pdo) {
    ObjectDictionary file = node.configuration().orElseThrow();
    ObjectDictionary eds = node.dictionary().orElseThrow();
    RemoteNode remote = device.sdo(SdoSettings.Mode.NORMAL).withSecondTries();
    Address id = pdo.communication(PdoSettings.COB_ID);
    try {
      if (pdo.number() > 0 && !CobId.of(remote.read(id, DataType.UNSIGNED32)).isValid()) {
        return Optional.empty();
      }
      return Optional.of(
          new RemotePdo(remote, pdo, address -> eds.entry(address).isPresent()).read().settings());
    } catch (SdoException e) {
      if (e.kind() == SdoException.Cause.SILENT
          || pacer.isOver()
          || link.bus().fault().isPresent()) {
        throw device.failure("read of", id, e, "");
      }
      Optional<PdoSettings> stated =
          Optional.of(PdoSettings.of(file, pdo))
              .filter(settings -> settings.cobId().isValid() && settings.mapping().bits() > 0);
      if (stated.isPresent()) {
        warn("does not tell the settings of its " + pdo + ", so those of its file are taken");
      }
      return stated;
    }
  }

  private void warn(String text) {
    execution.services().log().warning(node + " " + text);
  }

  /** Reads all that an RPDO may have to repeat, so that no cycle has to wait for that. */
  void prepare() {
    ProcessData data = data();
    if (data.awaitsSync()) {
      return;
    }
    data.rpdos().stream()
        .flatMap(rpdo -> ProcessData.objectsOf(rpdo).stream())
        .distinct()
        .filter(this::isReadable)
        .forEach(this::readOutput);
  }

  private boolean isReadable(Address address) {
    return node.dictionary()
        .orElseThrow()
        .entry(address)
        .map(DictionaryEntry::isReadable)
        .orElse(true);
  }

  /** An RPDO that another task sends meanwhile is newer than the answer. */
  private void readOutput(Address address) {
    ProcessData data = link.processData();
    Optional<Long> before = data.output(address);
    try {
      byte[] bytes = device.read(address, SdoSettings.Mode.NORMAL);
      if (data.output(address).equals(before)) {
        data.setOutput(address, bytes);
      }
    } catch (TestEnded e) {
      // A refusal matters only if that RPDO is sent.
      if (e.cause() != TestEnded.Cause.ABORT) {
        throw e;
      }
    }
  }

  void requireOperational() {
    Optional<NmtState> state =
        link.state()
            .filter(known -> known == NmtState.STOPPED || known == NmtState.PRE_OPERATIONAL);
    if (state.isPresent()) {
      throw TestEnded.commandFailed(
          node + " is " + state.get() + ", and PDOs need 'nmt start' first");
    }
  }

  /** Empty where the object must be read by SDO. */
  Optional<byte[]> read(DictionaryEntry entry) {
    return data()
        .tpdoOf(entry)
        .flatMap(tpdo -> frameOf(tpdo).map(data -> tpdo.objectIn(data, entry)));
  }

  /** Empty for a TPDO that has not come lately, and may not come again until something changes. */
  Optional<byte[]> frameOf(IncomingPdo tpdo) {
    requireOperational();
    IncomingPdo.Moment since =
        link.processData().earliestOf(tpdo, execution.pdos().isInCycle(link.bus()));
    if (tpdo.isCyclic()) {
      return Optional.of(
          device.awaitFresh(
              tpdo.history(),
              () -> tpdo.isFresh(since, pacer.now()),
              "its " + tpdo,
              () -> tpdo.hint().isEmpty() ? "; " + link.signsOfLife() : tpdo.hint()));
    }
    return tpdo.history()
        .arrival()
        .filter(time -> pacer.now().minus(time).compareTo(EVENT_LIFE) < 0)
        .filter(any -> tpdo.isFresh(since, pacer.now()) && !execution.evidence().concerns(link))
        .map(any -> tpdo.history().newest());
  }

  /**
   * False if no RPDO carries the object.
   *
   * @param encoding gives its bytes, and may ask for those that it has now
   */
  boolean write(DictionaryEntry entry, Function<Supplier<byte[]>, byte[]> encoding) {
    ProcessData data = data();
    Optional<PdoSettings> found = data.rpdoOf(entry);
    if (found.isEmpty()) {
      return false;
    }
    PdoSettings rpdo = found.get();
    requireOperational();
    awaitSync(data.dueSyncBefore(rpdo, entry.address()));
    List<Address> others =
        ProcessData.objectsOf(rpdo).stream()
            .filter(address -> !address.equals(entry.address()))
            .toList();
    byte[] bytes = encoding.apply(() -> entry.type().bytesOf(output(entry.address())));
    pacer.waited();
    // While one is read, another task's SDO write may make another unknown again.
    while (others.stream().anyMatch(address -> data.output(address).isEmpty())) {
      others.forEach(this::output);
    }
    if (link.state().equals(Optional.of(NmtState.BOOT_UP)) && execution.pdos().isNews(link)) {
      warn("has not been started since its boot-up, so it may ignore RPDOs; 'nmt start' does that");
    }
    device.transmit(data.compose(rpdo, entry.address(), bytes));
    data.written(rpdo, entry.address());
    return true;
  }

  /** A guessed value could be a command, so none is made up. */
  private long output(Address address) {
    ProcessData data = link.processData();
    if (data.output(address).isEmpty() && isReadable(address)) {
      readOutput(address);
    }
    return data.output(address)
        .orElseThrow(
            () ->
                TestEnded.commandFailed(
                    String.format(
                        "the RPDO of %s also carries %s, which cannot be read; write that before"
                            + " 'use pdos'",
                        node,
                        node.dictionary()
                            .flatMap(known -> known.entry(address))
                            .map(ObjectCodec::describe)
                            .orElse(address.toString()))));
  }

  /** Keeps a transfer from overtaking an RPDO that has yet to take effect. */
  void awaitOutputs() {
    awaitSync(link.processData().dueSync());
  }

  private void awaitSync(long count) {
    BusSync sync = link.bus().sync();
    if (sync.count() < count) {
      pacer.await(
          () ->
              sync.count() >= count
                  || sync.production().isEmpty()
                  || link.bus().fault().isPresent());
    }
  }
}
