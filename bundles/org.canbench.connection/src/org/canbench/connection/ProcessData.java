package org.canbench.connection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;
import org.canbench.transport.Frame;

/** A node's PDOs as its master sees them: which objects they carry, and what each last held. */
public final class ProcessData {
  private final NodeLink link;
  private final BusSync sync;
  private final List<IncomingPdo> tpdos = new ArrayList<>();
  private final List<PdoSettings> rpdos = new ArrayList<>();

  /** What the node's objects hold, as far as we know. An RPDO repeats those that stay the same. */
  private final Map<Address, Long> outputs = new HashMap<>();

  /** For each object, the count of SYNCs at which our last write of it takes effect. */
  private final Map<Address, Long> dueSyncs = new HashMap<>();

  private final List<Frame> queued = new ArrayList<>();
  private long knownAt = -1;
  private long commands;
  private long syncsAtCommand;
  private long dueSync;

  ProcessData(NodeLink link) {
    this.link = link;
    sync = link.bus().sync();
  }

  /** False once the node has restarted, or a PDO's settings were written. */
  public boolean isKnown() {
    return knownAt == link.pdoChanges();
  }

  /** {@code active} are the PDOs that are switched on, in the order of their numbers. */
  public void learn(Map<Pdo, PdoSettings> active, long pdoChanges) {
    tpdos.clear();
    rpdos.clear();
    active.forEach(
        (pdo, settings) -> {
          if (pdo.transmit()) {
            tpdos.add(new IncomingPdo(pdo, settings, sync));
          } else {
            rpdos.add(settings);
          }
        });
    knownAt = pdoChanges;
  }

  /** Of several, one that comes by itself. */
  public Optional<IncomingPdo> tpdoOf(DictionaryEntry entry) {
    return tpdos.stream()
        .filter(tpdo -> carries(tpdo.settings(), entry))
        .min(Comparator.comparing(tpdo -> !tpdo.isCyclic()));
  }

  /** Of several, the one that repeats the fewest other objects. */
  public Optional<PdoSettings> rpdoOf(DictionaryEntry entry) {
    return rpdos.stream()
        .filter(rpdo -> carries(rpdo, entry))
        .min(Comparator.comparing(rpdo -> objectsOf(rpdo).size()));
  }

  public List<PdoSettings> rpdos() {
    return List.copyOf(rpdos);
  }

  public static List<Address> objectsOf(PdoSettings pdo) {
    return pdo.mapping().items().stream()
        .filter(item -> !item.isDummy())
        .map(PdoMapping.Item::address)
        .toList();
  }

  /** Some bits of an object are not its value. */
  private static boolean carries(PdoSettings pdo, DictionaryEntry entry) {
    return entry.type().bits() > 0
        && pdo.mapping().items().stream()
            .anyMatch(
                item ->
                    item.address().equals(entry.address()) && item.bits() >= entry.type().bits());
  }

  /**
   * The earliest that a frame of this TPDO can show what the commands so far have done.
   *
   * @param inCycle whether the reader works from SYNC to SYNC, and so wants what the last one
   *     sampled, although an RPDO took effect only at that moment
   */
  public IncomingPdo.Moment earliestOf(IncomingPdo tpdo, boolean inCycle) {
    if (!tpdo.followsSync()) {
      return new IncomingPdo.Moment(commands, dueSync);
    }
    long afterCommand =
        Math.max(syncsAtCommand + 1, dueSync + (inCycle || sync.production().isEmpty() ? 0 : 1));
    return new IncomingPdo.Moment(
        commands,
        Math.max(afterCommand, tpdo.settings().transmissionType() == 1 ? sync.count() : 0));
  }

  public Optional<Long> output(Address address) {
    return Optional.ofNullable(outputs.get(address));
  }

  /** Notes what an object holds, if a PDO could carry it. */
  public void setOutput(Address address, byte[] bytes) {
    if (bytes.length <= Long.BYTES) {
      long bits = 0;
      for (int i = bytes.length - 1; i >= 0; i--) {
        bits = bits << Byte.SIZE | bytes[i] & 0xFF;
      }
      outputs.put(address, bits);
    }
  }

  /** The frame that changes one object, to be sent at once. All its others must be known. */
  public Frame compose(PdoSettings rpdo, Address address, byte[] bytes) {
    setOutput(address, bytes);
    Frame frame = rpdo.cobId().frame(rpdo.mapping().pack(item -> outputs.get(item.address())));
    queued.add(frame);
    return frame;
  }

  /** After the frame that changed this object has left. */
  public void written(PdoSettings rpdo, Address address) {
    dueSyncs.put(address, isSynchronous(rpdo) ? dueSync : 0);
  }

  private static boolean isSynchronous(PdoSettings rpdo) {
    return rpdo.transmissionType() <= PdoSettings.LAST_SYNCHRONOUS;
  }

  /** The count of SYNCs at which all our writes have taken effect. */
  public long dueSync() {
    return dueSync;
  }

  /**
   * The count of SYNCs that a write must wait for. One that acts at once must not overtake an
   * earlier one, and the device would see only the later of two values in one cycle.
   */
  public long dueSyncBefore(PdoSettings rpdo, Address address) {
    return isSynchronous(rpdo) ? dueSyncs.getOrDefault(address, 0L) : dueSync;
  }

  /** Whether an RPDO of ours has yet to take effect. */
  public boolean awaitsSync() {
    return dueSync > sync.count()
        || rpdos.stream()
            .filter(ProcessData::isSynchronous)
            .anyMatch(rpdo -> queued.stream().anyMatch(rpdo.cobId()::isCarriedBy));
  }

  void noteSent(Frame frame) {
    boolean composed = queued.remove(frame);
    for (PdoSettings rpdo : rpdos) {
      if (rpdo.cobId().isCarriedBy(frame) && frame.length() >= rpdo.mapping().bytes()) {
        if (!composed) {
          rpdo.mapping().unpack(frame, (item, bits) -> outputs.put(item.address(), bits));
        }
        dueSync = isSynchronous(rpdo) ? sync.count() + 1 : dueSync;
        link.commandLeft();
      }
    }
  }

  void commandLeft() {
    commands++;
    syncsAtCommand = sync.count();
  }

  void receive(Frame frame) {
    for (IncomingPdo tpdo : tpdos) {
      tpdo.receive(frame, link.bus().loop().eventTime(), commands);
    }
  }

  /** A write has begun, and may fail. */
  void forgetOutput(Address address) {
    outputs.remove(address);
  }

  /** After a restart, or a break in which frames were lost. */
  void forgetOutputs() {
    outputs.clear();
    queued.clear();
  }
}
