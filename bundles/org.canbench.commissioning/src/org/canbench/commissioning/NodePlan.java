package org.canbench.commissioning;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.Bus;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;
import org.canbench.model.file.AtomicFile;

/** What a node has, against what it should have. Making a plan only reads. */
public final class NodePlan {
  private static final Address SYNC_OVERFLOW = Address.of(0x1019);

  final Master master;
  final List<Setting<?>> settings = new ArrayList<>();
  private final SdoEndpoint endpoint;
  private final Wanted wanted;
  private final List<String> obstacles = new ArrayList<>();

  private NodePlan(Master master, SdoEndpoint endpoint, Wanted wanted) {
    this.master = master;
    this.endpoint = endpoint;
    this.wanted = wanted;
  }

  /**
   * Throws if the bus fails or the work is cancelled. What is wrong with the node becomes an
   * obstacle.
   */
  public static NodePlan of(Master master, SdoEndpoint endpoint, Wanted wanted, OptionalLong serial)
      throws CommissioningException {
    NodePlan plan = new NodePlan(master, endpoint, wanted);
    if (plan.isTheDevice(serial)) {
      plan.compare();
    }
    return plan;
  }

  /** Each node against its configuration. */
  public static List<NodePlan> of(List<Node> nodes, Function<Bus, Master> masters)
      throws CommissioningException {
    List<Wanted> wishes = new ArrayList<>();
    for (Node node : nodes) {
      wishes.add(Wanted.of(node.configuration().orElseThrow()));
    }
    List<NodePlan> plans = new ArrayList<>();
    for (Node node : nodes) {
      Master master = masters.apply(node.bus());
      master.progress("Reading " + node.name(), plans.size(), nodes.size());
      plans.add(of(master, node.endpoint(), wishes.get(plans.size()), node.serial()));
    }
    return plans;
  }

  public static void requireNoObstacle(List<NodePlan> plans) throws CommissioningException {
    List<String> obstacles = plans.stream().flatMap(plan -> plan.obstacles.stream()).toList();
    if (!obstacles.isEmpty()) {
      throw new CommissioningException(String.join("\n", obstacles) + "\nNothing was written.");
    }
  }

  public Outcome store() {
    return Apply.store(master, endpoint);
  }

  RemoteNode node() {
    return master.node(endpoint);
  }

  private boolean isTheDevice(OptionalLong serial) throws CommissioningException {
    Identity own = DeviceType.of(wanted.file()).identity();
    Map<Integer, Long> expected = new TreeMap<>(Map.of(1, own.vendor(), 2, own.product()));
    serial.ifPresent(number -> expected.put(Identity.PARTS, number));
    for (Map.Entry<Integer, Long> part : expected.entrySet()) {
      Address address = new Address(0x1018, part.getKey());
      try {
        long found = node().read(address, DataType.UNSIGNED32);
        if (found != part.getValue() && part.getValue() != 0) {
          obstacles.add(
              String.format(
                  "%s is another device: its %s is 0x%X, not 0x%X",
                  endpoint,
                  List.of("vendor ID", "product code", "", "serial number").get(part.getKey() - 1),
                  found,
                  part.getValue()));
          return false;
        }
      } catch (SdoException e) {
        master.requireRunning();
        if (e.kind() != SdoException.Cause.REFUSED) {
          obstacles.add(
              master.explain(endpoint, "the read of its identity", e)
                  + ". It may be off or stopped, or need its ID from LSS");
          return false;
        }
      }
    }
    return true;
  }

  private void compare() throws CommissioningException {
    // The SYNC counter can be set only while there is no SYNC period.
    for (Address address :
        wanted.values().keySet().stream()
            .sorted(Comparator.comparing((Address other) -> !other.equals(SYNC_OVERFLOW)))
            .toList()) {
      DictionaryEntry entry = wanted.file().entry(address).orElseThrow();
      ValueSetting setting = new ValueSetting(entry, wanted.values().get(address));
      // Devices do hold values outside their own file's limits, so only a write is judged.
      if (add(setting) && setting.differs()) {
        entry
            .objectionTo(setting.after.toArray())
            .ifPresent(
                objection ->
                    obstacles.add(
                        Dcf.placeOf(wanted.file(), address) + ": " + setting + " " + objection));
      }
    }
    for (Map.Entry<Pdo, PdoWish> wish : wanted.pdos().entrySet()) {
      PdoSetting setting = new PdoSetting(wanted.file(), wish.getKey(), endpoint.type());
      if (add(setting)) {
        setting
            .wish(wish.getValue())
            .ifPresent(objection -> obstacles.add(endpoint + ": " + objection));
      }
    }
    obstacles.addAll(IdClashes.within(this, wanted.file()));
  }

  private <S> boolean add(Setting<S> setting) throws CommissioningException {
    try {
      setting.before = setting.read(node());
      return settings.add(setting);
    } catch (SdoException e) {
      master.requireRunning();
      obstacles.add(master.explain(endpoint, "the read of " + setting, e));
      return false;
    }
  }

  public SdoEndpoint endpoint() {
    return endpoint;
  }

  /** Why the plan cannot be carried out. */
  public List<String> obstacles() {
    return List.copyOf(obstacles);
  }

  public List<String> notes() {
    return wanted.notes();
  }

  /** In the order of writing. */
  public List<Difference> differences() {
    return settings.stream().flatMap(setting -> setting.differences().stream()).toList();
  }

  public boolean wantsNothing() {
    return wanted.isEmpty();
  }

  public boolean isMet() {
    return obstacles.isEmpty() && differences().isEmpty();
  }

  /** The node's name and its differences; nothing if it has none. */
  public List<String> lines() {
    return differences().isEmpty()
        ? List.of()
        : Stream.concat(
                Stream.of(endpoint.name()),
                differences().stream().map(difference -> "  " + difference))
            .toList();
  }

  /**
   * Saves what would be overwritten, as a DCF that can be applied in its turn. Without a dictionary
   * it is a list.
   */
  Path saveOldValues(Path folder) throws IOException {
    String name = endpoint.name().replaceAll(" \\(.*", "").replace(' ', '-');
    if (wanted.file().entries().isEmpty()) {
      Path list = folder.resolve(name + ".txt");
      AtomicFile.write(list, (String.join("\n", lines()) + "\n").getBytes(StandardCharsets.UTF_8));
      return list;
    }
    Dcf file = Dcf.blank(wanted.file(), folder.resolve(name + ".dcf"), endpoint.nodeId());
    settings.stream().filter(Setting::differs).forEach(setting -> setting.record(file));
    return file.save();
  }
}
