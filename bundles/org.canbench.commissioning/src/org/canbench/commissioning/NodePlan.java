package org.canbench.commissioning;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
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
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.device.SdoEndpoint;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Pdo;

/** What a node has, against what it should have. Making a plan only reads. */
public final class NodePlan {

  final Master master;
  final List<Setting<?>> settings = new ArrayList<>();
  private final SdoEndpoint endpoint;
  private final Wanted wanted;
  private final List<String> obstacles = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private boolean preOperational;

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
    boolean undo = UndoFile.is(wanted.file());
    Map<Address, Map<Address, Value.Bytes>> groups = new TreeMap<>();
    wanted
        .values()
        .forEach(
            (address, value) ->
                groups
                    .computeIfAbsent(WriteOrder.groupOf(address), any -> new TreeMap<>())
                    .put(address, value));
    for (Map<Address, Value.Bytes> group : groups.values()) {
      ValueSetting setting = new ValueSetting(wanted.file(), group);
      if (add(setting)) {
        obstacles.addAll(undo ? List.of() : setting.objections());
        setting
            .pauses()
            .forEach(
                name -> warnings.add(name + " is 0 for a moment, since it locks another entry"));
        if (setting.changing().stream()
            .anyMatch(address -> SetPoints.includes(address, wanted.file(), endpoint.type()))) {
          warnings.add(
              setting
                  + " is a controlword or a set point: writing it may switch an output or move an"
                  + " axis");
        }
      }
    }
    for (Map.Entry<Pdo, PdoWish> wish : wanted.pdos().entrySet()) {
      PdoSetting setting = new PdoSetting(wanted.file(), wish.getKey(), endpoint.type());
      if (add(setting)) {
        setting
            .wish(wish.getValue(), undo)
            .ifPresent(objection -> obstacles.add(endpoint + ": " + objection));
      }
    }
    obstacles.addAll(undo ? List.of() : IdClashes.within(this, wanted.file()));
  }

  /** Makes it a step of the plan to take the node to pre-operational, and back. */
  public void setPreOperational(boolean wished) {
    preOperational = wished;
  }

  boolean goesPreOperational() {
    return preOperational
        || endpoint.type().has(Dialect.REMAPS_ONLY_PRE_OPERATIONAL)
            && pdos().stream().anyMatch(Setting::differs);
  }

  List<PdoSetting> pdos() {
    return settings.stream()
        .filter(PdoSetting.class::isInstance)
        .map(PdoSetting.class::cast)
        .toList();
  }

  /** PDOs between which an identifier moves. All go off first, so that no two ever share one. */
  List<PdoSetting> swapping() {
    List<PdoSetting> pdos = pdos().stream().filter(Setting::differs).toList();
    return pdos.stream()
        .filter(
            one ->
                pdos.stream().anyMatch(other -> one.handsOverTo(other) || other.handsOverTo(one)))
        .toList();
  }

  private boolean add(Setting<?> setting) throws CommissioningException {
    try {
      setting.begin(node());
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

  /** The node's name, its steps and what to beware of; nothing if it has no differences. */
  public List<String> lines() {
    List<String> steps = new ArrayList<>(differences().stream().map(Difference::toString).toList());
    if (steps.isEmpty()) {
      return List.of();
    }
    if (goesPreOperational()) {
      steps.add(
          0,
          "NMT: go pre-operational, which stops its PDOs"
              + (preOperational ? "" : "; the device remaps only in that state"));
      steps.add("NMT: start again, if it was operational");
    }
    warnings.forEach(warning -> steps.add("warning: " + warning));
    return Stream.concat(Stream.of(endpoint.name()), steps.stream().map(step -> "  " + step))
        .toList();
  }

  /** Saves what would be overwritten, as a DCF that can be applied in its turn. */
  Path saveOldValues(Path folder) throws IOException {
    String name = endpoint.name().replaceAll(" \\(.*", "").replace(' ', '-');
    return UndoFile.save(
        settings.stream().filter(Setting::differs).toList(),
        wanted.file(),
        folder.resolve(name + ".dcf"),
        endpoint.nodeId());
  }
}
