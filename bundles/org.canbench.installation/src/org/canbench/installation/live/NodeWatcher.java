package org.canbench.installation.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.commissioning.LiveDevice;
import org.canbench.connection.NodeLink;
import org.canbench.connection.Sender;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.Timer;

/** The watches of one node. Each takes the PDOs or frames that bring its value, or else polls. */
final class NodeWatcher {
  private static final Duration ROUND = Duration.ofMillis(250);

  /** A value whose PDO has stayed away for this long is polled. */
  private static final Duration PDO_LIFE = Duration.ofSeconds(1);

  /** How soon a mapping is asked for again, if the device gave no answer. */
  private static final Duration SECOND_TRY = Duration.ofSeconds(10);

  private record Held(byte[] bytes, Duration time, Sample.Origin origin) {}

  /** A watch, and the objects and frames that its last reading needed. */
  private record Bound(
      Watch watch, WatchedItem item, Set<Address> objects, Set<FrameLayout> frames) {}

  private final Node node;
  private final NodeLink link;
  private final TaskLoop loop;
  private final Watches watches;
  private final Sender sender;
  private final BooleanSupplier ended;
  private final BooleanSupplier over;
  private final Map<Address, Held> held = new HashMap<>();
  private List<Bound> bound = List.of();
  private List<PdoSettings> tpdos = List.of();
  private long tpdosAsOf = -1;
  private Optional<Duration> askAgainAt = Optional.empty();
  private Optional<Timer> announced = Optional.empty();
  private boolean polled;
  private boolean retired;

  NodeWatcher(Node node, NodeLink link, Watches watches, Runnable stop, BooleanSupplier ended) {
    this.node = node;
    this.link = link;
    this.watches = watches;
    this.ended = ended;
    loop = link.bus().loop();
    sender = new Sender(Sender.Kind.POLLING, node.name(), stop);
    over = () -> retired || ended.getAsBoolean();
  }

  Node node() {
    return node;
  }

  /** With no watches it ends, and this returns false. */
  boolean take(List<Watch> wanted) {
    retired = wanted.isEmpty();
    List<LiveDevice.Item> items = retired ? List.of() : LiveDevice.itemsOf(node);
    List<Bound> found = new ArrayList<>();
    for (Watch watch : wanted) {
      try {
        WatchedItem item = new WatchedItem(node, watch.among(items));
        found.add(new Bound(watch, item, new HashSet<>(), new HashSet<>()));
      } catch (ValueException e) {
        watches.add(watch, Sample.missing(loop.now(), e.getMessage()));
      }
    }
    bound = found;
    return !retired;
  }

  void run(boolean listenOnly, BooleanSupplier paused) {
    if (listenOnly) {
      tpdos = plannedTpdos().map(PlannedPdo::settings).toList();
    }
    Timer listening =
        link.bus()
            .listen(
                frame ->
                    receive(
                        frame, listenOnly || tpdosAsOf == link.pdoChanges() ? tpdos : List.of()));
    try {
      while (!over.getAsBoolean()) {
        Duration start = loop.now();
        polled = false;
        round(listenOnly, paused);
        if (!polled) {
          retract();
        }
        // A round that took long still leaves the node some rest.
        Duration rest = ROUND.minus(loop.now().minus(start));
        loop.runUntil(over, Collections.max(List.of(rest, ROUND.dividedBy(5))));
      }
    } finally {
      listening.cancel();
      retract();
    }
  }

  private void retract() {
    announced.ifPresent(Timer::cancel);
    announced = Optional.empty();
  }

  private void round(boolean listenOnly, BooleanSupplier paused) {
    Reading reading =
        new Reading(
            () ->
                listenOnly
                    ? Optional.of("no PDO brings it, and the bus is listen-only")
                    : paused.getAsBoolean()
                        ? Optional.of("not polled, since a run is using other adapters")
                        : Optional.empty());

    for (Bound each : bound) {
      if (over.getAsBoolean()) {
        return;
      }
      Sample sample = reading.of(each);
      // A value that the node sends by itself has its sample from the moment at which it came.
      if (!over.getAsBoolean()
          && (sample.value().isEmpty()
              || sample.origin() == Sample.Origin.SDO
              || watches.newest(each.watch()).flatMap(Sample::value).isEmpty())) {
        watches.add(each.watch(), sample);
      }
    }
    if (polled && reading.obstacle().isEmpty() && isMappingDue()) {
      readTpdos(paused);
    }
  }

  private boolean isMappingDue() {
    return tpdosAsOf != link.pdoChanges()
        || askAgainAt.filter(time -> time.compareTo(loop.now()) <= 0).isPresent();
  }

  private Stream<PlannedPdo> plannedTpdos() {
    return node.configuration().stream()
        .flatMap(file -> PlannedPdo.of(node, file).stream())
        .filter(planned -> planned.pdo().transmit());
  }

  /** Asks the device, whose mapping need not be that of the files. */
  private void readTpdos(BooleanSupplier paused) {
    long asOf = link.pdoChanges();
    askAgainAt = Optional.empty();
    NodeReader reader =
        new NodeReader(node, link, () -> ended.getAsBoolean() || paused.getAsBoolean());
    List<PdoSettings> found = new ArrayList<>();
    for (PlannedPdo planned : plannedTpdos().toList()) {
      if (over.getAsBoolean() || paused.getAsBoolean()) {
        return;
      }
      try {
        found.add(reader.settingsOf(planned.pdo()));
      } catch (NodeReader.SilenceException e) {
        askAgainAt = Optional.of(loop.now().plus(SECOND_TRY));
      } catch (ValueException e) {
        // The device lacks this PDO of its file, so its values are polled.
        continue;
      }
    }
    tpdos = found;
    tpdosAsOf = asOf;
  }

  private void receive(Frame frame, List<PdoSettings> known) {
    Set<Address> arrived = new HashSet<>();
    for (PdoSettings tpdo : known) {
      if (tpdo.cobId().isValid()
          && tpdo.cobId().isCarriedBy(frame)
          && frame.length() >= tpdo.mapping().bytes()) {
        tpdo.mapping().unpack(frame, (item, bits) -> hold(item, bits, arrived));
      }
    }
    List<FrameLayout> layouts = node.layoutsOf(frame);
    if (arrived.isEmpty() && layouts.isEmpty() || over.getAsBoolean()) {
      return;
    }
    for (Bound each : bound) {
      if (!Collections.disjoint(each.objects(), arrived)
          || !Collections.disjoint(each.frames(), layouts)) {
        NotKnownException.attempt(() -> new Reading().of(each))
            .ifPresent(sample -> watches.add(each.watch(), sample));
      }
    }
  }

  /** An object of which only some bits are mapped is polled. */
  private void hold(PdoMapping.Item item, long bits, Set<Address> arrived) {
    Optional<DictionaryEntry> entry = node.dictionary().orElseThrow().entry(item.address());
    if (entry.isPresent()
        && entry.get().type().size() > 0
        && item.bits() >= entry.get().type().bits()) {
      byte[] bytes = entry.get().type().bytesOf(bits);
      held.put(item.address(), new Held(bytes, loop.eventTime(), Sample.Origin.PDO));
      arrived.add(item.address());
    }
  }

  /** One look at some watches. It polls each object once at most. */
  private final class Reading implements DeviceValues.Source {
    private final NodeReader reader = new NodeReader(node, link, ended);
    private final Duration start = loop.eventTime();
    private final boolean mayWait;
    private final Supplier<Optional<String>> hindrance;
    private Optional<String> silence = Optional.empty();
    private Bound current;
    private Sample.Origin origin;

    /** For the moment at which a frame comes. It takes only what is known. */
    Reading() {
      mayWait = false;
      hindrance = Optional::empty;
    }

    Reading(Supplier<Optional<String>> hindrance) {
      mayWait = true;
      this.hindrance = hindrance;
    }

    Optional<String> obstacle() {
      return silence.or(hindrance);
    }

    Sample of(Bound watch) {
      current = watch;
      origin = Sample.Origin.SDO;
      try {
        WatchedItem.Shown shown = watch.item().read(this);
        return new Sample(loop.eventTime(), Optional.of(shown.value()), shown.text(), origin);
      } catch (ValueException e) {
        return Sample.missing(loop.eventTime(), e.getMessage());
      }
    }

    @Override
    public byte[] object(DictionaryEntry entry) {
      current.objects().add(entry.address());
      Held known = held.get(entry.address());
      if (known != null
          && known.origin() == Sample.Origin.PDO
          && loop.now().minus(known.time()).compareTo(PDO_LIFE) < 0) {
        origin = Sample.Origin.PDO;
        return known.bytes();
      } else if (known != null
          && known.origin() == Sample.Origin.SDO
          && (!mayWait || known.time().compareTo(start) > 0)) {
        return known.bytes();
      } else if (!mayWait) {
        throw new NotKnownException();
      }
      return poll(entry);
    }

    private byte[] poll(DictionaryEntry entry) {
      try {
        Optional<String> obstacle = obstacle();
        if (obstacle.isPresent()) {
          throw new ValueException(obstacle.get());
        }
        polled = true;
        announced = announced.or(() -> Optional.of(link.bus().announce(sender)));
        byte[] bytes = reader.object(entry);
        held.put(entry.address(), new Held(bytes, loop.now(), Sample.Origin.SDO));
        return bytes;
      } catch (ValueException e) {
        held.remove(entry.address());
        if (e instanceof NodeReader.SilenceException) {
          silence = Optional.of(e.getMessage());
        }
        throw e;
      }
    }

    @Override
    public byte[] frame(FrameLayout layout) {
      current.frames().add(layout);
      origin = Sample.Origin.FRAME;
      return reader.frame(layout);
    }

    @Override
    public Value signal(Signal signal, Supplier<Value> reading) {
      return reader.signal(signal, reading);
    }
  }
}
