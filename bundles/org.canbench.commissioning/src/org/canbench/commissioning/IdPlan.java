package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.device.Bench;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;
import org.canbench.transport.BitRate;

/** Which device gets which node ID, in an order in which no ID is taken twice. */
public record IdPlan(List<IdPlan.Step> steps) {
  /**
   * One device's new ID.
   *
   * @param global the device is reached by the global switch, being alone on its bus
   * @param bitRate to store as well
   */
  public record Step(FoundDevice device, int nodeId, boolean global, OptionalInt bitRate) {
    public static Step of(FoundDevice device, int nodeId) {
      return new Step(device, nodeId, false, OptionalInt.empty());
    }

    boolean moves() {
      return !device.nodeId().equals(OptionalInt.of(nodeId));
    }

    boolean isNeeded() {
      return moves() || bitRate.isPresent() || device.silent();
    }

    @Override
    public String toString() {
      return (global && device.identity().equals(NOBODY) ? "the only device" : device)
          + ": node ID "
          + device.cells().get(2)
          + (device.silent() && device.nodeId().isPresent() ? " (not answering)" : "")
          + " -> "
          + nodeId
          + (bitRate.isPresent() ? ", bit rate -> " + BitRate.text(bitRate.getAsInt()) : "");
    }
  }

  /** Stands for an identity that only the global switch will bring out. */
  static final Identity NOBODY = Identity.of(0, 0, 0, 0);

  /** Refuses an ID that stays in use, or that a device cannot have. */
  public static IdPlan of(Survey survey, List<Step> wanted) throws CommissioningException {
    Map<Integer, Integer> users = new HashMap<>();
    survey
        .nodes()
        .forEach(
            node ->
                users.put(
                    node.nodeId(), Math.max(node.shared() ? 2 : 1, node.identities().size())));
    survey
        .search()
        .silent()
        .forEach(device -> users.merge(device.nodeId().getAsInt(), 1, Integer::sum));
    List<Step> open = new ArrayList<>(wanted.stream().filter(Step::isNeeded).toList());
    for (Step step : open) {
      Identity identity = step.device().identity();
      if (survey.search().twins().contains(identity)
          || survey.devices().stream().filter(other -> other.identity().equals(identity)).count()
              > 1) {
        throw new CommissioningException(LssSearch.twinsText(identity));
      }
    }

    // One reset starts all devices that have a pending ID, so those that are to get another go
    // first.
    open.sort(Comparator.comparing(step -> !(step.device().silent() && step.moves())));
    List<Step> ordered = new ArrayList<>();
    while (!open.isEmpty()) {
      Step next =
          open.stream()
              .filter(step -> !step.moves() || users.getOrDefault(step.nodeId(), 0) == 0)
              .findFirst()
              .orElse(null);
      if (next == null) {
        int id = open.get(0).nodeId();
        throw new CommissioningException(
            "the node ID "
                + id
                + " is in use"
                + survey
                    .at(id)
                    .map(node -> " by " + (node.type().name() + " " + node.cells().get(2)).strip())
                    .orElse("")
                + "; choose another, or move that device first");
      }
      requireAllowed(next);
      open.remove(next);
      ordered.add(next);
      next.device().nodeId().ifPresent(old -> users.merge(old, -1, Integer::sum));
      users.merge(next.nodeId(), 1, Integer::sum);
    }
    return new IdPlan(ordered);
  }

  private static void requireAllowed(Step step) throws CommissioningException {
    DeviceType type = step.device().type();
    try {
      Range.require(
          type.name(),
          Quantity.of(step.nodeId()),
          type.description().addresses(),
          ValueSource.NONE);
      BitRate.requireAmong(Lss.BIT_RATES, step.bitRate(), "LSS");
    } catch (ValueException | IllegalArgumentException e) {
      throw new CommissioningException(e.getMessage());
    }
  }

  /**
   * Every device without an ID, in the order of identities, on the free IDs from the first on. One
   * that may be waiting for a reset keeps the ID that it names.
   */
  public static List<Step> countingFrom(int first, Survey survey) throws CommissioningException {
    List<FoundDevice> devices = survey.search().devices();
    int[] free = IntStream.rangeClosed(first, 127).filter(id -> !survey.isInUse(id)).toArray();
    if (devices.isEmpty() && survey.search().silent().isEmpty() || free.length < devices.size()) {
      throw new CommissioningException(
          devices.isEmpty()
              ? survey.search().advice()
              : devices.size()
                  + " devices need an ID, but only "
                  + free.length
                  + " are free from "
                  + first
                  + " on");
    }
    return Stream.concat(
            survey.search().silent().stream()
                .map(device -> Step.of(device, device.nodeId().getAsInt())),
            IntStream.range(0, devices.size()).mapToObj(i -> Step.of(devices.get(i), free[i])))
        .toList();
  }

  /** Refuses unless the bus has one device at most. */
  public static Step globally(int nodeId, Survey survey) throws CommissioningException {
    int count =
        survey.nodes().stream().mapToInt(node -> node.shared() ? 2 : 1).sum()
            + survey.search().devices().size()
            + survey.search().silent().size()
            + 2 * survey.search().twins().size()
            + (survey.search().unseen() ? 1 : 0);
    if (count > 1) {
      throw new CommissioningException(
          "a global switch would give the same ID to all "
              + count
              + " devices on the bus; choose one by its identity");
    }
    FoundDevice device =
        survey.devices().stream()
            .findFirst()
            .orElseGet(
                () ->
                    new FoundDevice(
                        NOBODY,
                        survey.nodes().stream().mapToInt(FoundNode::nodeId).findFirst(),
                        DeviceType.UNKNOWN));
    return new Step(device, nodeId, true, OptionalInt.empty());
  }

  /**
   * Gives nodes of a bench their devices: by serial number; else the one at its ID; else the first
   * of its kind that has none.
   *
   * @param all the nodes of the bus, whose devices are not given away
   */
  private static List<Step> forNodes(List<Node> chosen, List<Node> all, Survey survey)
      throws CommissioningException {
    List<FoundDevice> free = new ArrayList<>(survey.devices());
    Map<Node, FoundDevice> devices = new HashMap<>();
    List<BiPredicate<Node, FoundDevice>> rules =
        List.of(
            (node, device) -> node.serial().equals(OptionalLong.of(device.identity().serial())),
            (node, device) ->
                node.serial().isEmpty() && device.nodeId().equals(OptionalInt.of(node.number())),
            (node, device) ->
                node.serial().isEmpty() && device.nodeId().isEmpty() && chosen.contains(node));
    for (BiPredicate<Node, FoundDevice> rule : rules) {
      for (Node node : all) {
        DeviceType type = node.type();
        free.stream()
            .filter(
                device ->
                    !devices.containsKey(node)
                        && rule.test(node, device)
                        && type.couldBe(device.identity()))
            .findFirst()
            .ifPresent(
                device -> {
                  free.remove(device);
                  devices.put(
                      node,
                      new FoundDevice(device.identity(), device.nodeId(), type, device.silent()));
                });
      }
    }
    List<Step> steps = new ArrayList<>();
    for (Node node : chosen) {
      if (devices.containsKey(node)) {
        steps.add(Step.of(devices.get(node), node.number()));
      } else if (survey.at(node.number()).filter(found -> found.identities().isEmpty()).isEmpty()) {
        throw new CommissioningException(
            "no device was found for "
                + node
                + (node.serial().isPresent()
                    ? " with the serial number " + node.serial().getAsLong()
                    : "; one that has another ID needs its 'serial' in the bench")
                + (free.isEmpty()
                    ? ". " + survey.search().advice()
                    : ". Left over: "
                        + free.stream()
                            .limit(10)
                            .map(device -> device + " (serial " + device.identity().serial() + ")")
                            .collect(Collectors.joining(", "))));
      }
    }
    return steps;
  }

  private IdPlan requireDistinctIds(Survey survey, List<Node> nodes) throws CommissioningException {
    for (Node node : nodes) {
      if (survey.at(node.number()).filter(FoundNode::shared).isPresent()
          && steps.stream()
              .noneMatch(step -> step.device().nodeId().equals(OptionalInt.of(node.number())))) {
        throw new CommissioningException(
            "several devices share the ID of " + node + "; give each a node with its 'serial'");
      }
    }
    return this;
  }

  /** The plan that brings these nodes of a bench to their IDs. */
  public static IdPlan forBench(List<Node> chosen, Bench bench, Survey survey)
      throws CommissioningException {
    return chosen.isEmpty()
        ? new IdPlan(List.of())
        : of(survey, forNodes(chosen, bench.canopenNodes(chosen.get(0).bus()), survey))
            .requireDistinctIds(survey, chosen);
  }

  /** Stops at the first step that fails. {@code log} gets a line for each that is done. */
  public void carryOut(Master master, Consumer<String> log) throws CommissioningException {
    for (int i = 0; i < steps.size(); i++) {
      master.requireRunning();
      master.progress("Giving node ID " + steps.get(i).nodeId(), i, steps.size());
      log.accept(new Renumbering(master, steps.get(i)).run());
    }
  }
}
