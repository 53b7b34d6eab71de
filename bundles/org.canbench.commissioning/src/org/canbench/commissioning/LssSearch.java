package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.canbench.canopen.lss.Fastscan;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.IdentityRange;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssException;
import org.canbench.canopen.lss.LssMaster;
import org.canbench.device.DeviceType;

/** Finds the devices that have no node ID, and leaves them as they were. */
public final class LssSearch {
  private static final int MOST_DEVICES = 1000;
  private static final int ROUNDS = 3;

  /**
   * What a search found.
   *
   * @param silent devices that name an ID under which nothing answers
   * @param twins identities that several devices have, so that LSS cannot tell them apart
   * @param unseen a device says that it has no ID, but no search could single it out
   */
  public record Result(
      List<FoundDevice> devices, List<FoundDevice> silent, List<Identity> twins, boolean unseen) {
    /** What the list of devices does not show. */
    public List<String> warnings() {
      return Stream.concat(
              Stream.concat(devices.stream(), silent.stream())
                  .filter(FoundDevice::silent)
                  .map(Result::warningAbout),
              twins.stream().map(LssSearch::twinsText))
          .toList();
    }

    private static String warningAbout(FoundDevice device) {
      return device
          + (device.nodeId().isEmpty()
              ? " was given the ID of another node, and will take it at an NMT reset. Number it"
                  + " first"
              : " names the node ID "
                  + device.nodeId().getAsInt()
                  + ", but does not answer there. It is stopped, or it waits for an NMT reset and"
                  + " will start when another device of its kind is numbered");
    }

    /** The likely causes of an empty result. */
    public String advice() {
      if (!twins.isEmpty()) {
        return twinsText(twins.get(0));
      }
      return unseen
          ? "A device without an ID is there, but it answers no fastscan, and no known product"
              + " code. Supply its EDS, or if it is alone on the bus, switch it globally"
          : "No device without an ID answered. One that has an ID, often 1 or 127 from the factory,"
              + " ignores this search: find it with a scan, and renumber it by its identity."
              + " Otherwise check power, wiring, termination and bit rate, and that it has LSS; a"
              + " slow one needs a longer LSS time-out";
    }
  }

  private final Master master;
  private final Catalog catalog;
  private final Map<Identity, FoundDevice> found = new TreeMap<>(Identity.ORDER);
  private final List<FoundDevice> silent = new ArrayList<>();
  private final List<Identity> twins = new ArrayList<>();
  private Optional<List<FoundNode>> nodes;
  private int requests;

  private LssSearch(Master master, Catalog catalog, Optional<List<FoundNode>> nodes) {
    this.master = master;
    this.catalog = catalog;
    this.nodes = nodes;
  }

  public static Result of(Master master, Catalog catalog) throws CommissioningException {
    return of(master, catalog, Optional.empty());
  }

  /** {@code nodes} are those of a scan, if one has just been made. */
  static Result of(Master master, Catalog catalog, Optional<List<FoundNode>> nodes)
      throws CommissioningException {
    return master.withLss(DeviceType.UNKNOWN, new LssSearch(master, catalog, nodes)::run);
  }

  static String twinsText(Identity identity) {
    return "Several devices have the identity "
        + identity
        + ", so LSS cannot tell them apart. Connect one at a time";
  }

  private Result run(LssMaster lss) throws LssException, CommissioningException {
    lss.release();
    boolean someone = lss.identifyUnconfigured();
    for (Identity identity :
        Fastscan.of(
            lss,
            nodes.orElse(List.of()).stream().flatMap(node -> node.identities().stream()).toList(),
            (count, step, steps) ->
                master.progress("Fastscan; " + count + " found", step, steps))) {
      if (!examine(identity, catalog.typeOf(identity, ""))) {
        throw new LssException(
            "the fastscan found " + identity + ", but no device can be selected by that identity");
      }
    }
    // Many files do not say that their device has LSS.
    boolean bisectAll = found.isEmpty() && someone;
    Set<IdentityRange> searched = new HashSet<>();
    for (DeviceType type : catalog.types()) {
      Optional<IdentityRange> range = type.searchRange();
      if (range.isPresent()
          && (bisectAll || someone && type.hasLss() || !type.lssDialect().fastscans())
          && found.keySet().stream().noneMatch(type::couldBe)
          && searched.add(range.get())
          && identify(range.get(), type)) {
        // A late answer leads to a device that is not there.
        for (int round = 1; !bisect(range.get(), type); round++) {
          if (round == ROUNDS) {
            throw new LssException(
                "the search lost track of a device. Its answers may come too late: give a longer"
                    + " LSS time-out or a gap");
          }
          lss.slowDown();
        }
      }
    }
    return new Result(
        List.copyOf(found.values()),
        silent.stream().distinct().toList(),
        twins.stream().distinct().toList(),
        someone && found.isEmpty());
  }

  /** Asks the device whether it has an ID. Returns false if there is no such device. */
  private boolean examine(Identity identity, DeviceType type)
      throws LssException, CommissioningException {
    LssMaster lss = master.lss(type);
    Optional<Integer> named;
    try {
      if (!lss.select(identity)) {
        return false;
      }
      named = lss.inquireNodeId();
    } catch (LssException.Crowded e) {
      twins.add(identity);
      return true;
    } finally {
      lss.release();
    }
    if (named.isEmpty()
        ? nodes().stream().noneMatch(node -> node.identities().contains(identity))
        : !Lss.isNodeId(named.get()) || isAnothers(named.get(), identity)) {
      found.put(
          identity,
          new FoundDevice(
              identity, OptionalInt.empty(), type, named.filter(Lss::isNodeId).isPresent()));
    } else if (named.isPresent() && nodeAt(named.get()).isEmpty()) {
      silent.add(new FoundDevice(identity, OptionalInt.of(named.get()), type, true));
    }
    return true;
  }

  /** Then the ID that the device names is only a pending one. */
  private boolean isAnothers(int nodeId, Identity identity) throws CommissioningException {
    return nodeAt(nodeId)
        .filter(node -> !node.shared() && node.identities().size() == 1)
        .map(node -> node.identities().get(0).serial())
        .filter(serial -> serial != 0 && serial != identity.serial())
        .isPresent();
  }

  private Optional<FoundNode> nodeAt(int nodeId) throws CommissioningException {
    return nodes().stream().filter(node -> node.nodeId() == nodeId).findFirst();
  }

  private List<FoundNode> nodes() throws CommissioningException {
    if (nodes.isEmpty()) {
      nodes = Optional.of(NodeScan.of(master, catalog));
    }
    return nodes.get();
  }

  private boolean identify(IdentityRange range, DeviceType type) throws LssException {
    if (++requests > 128 * MOST_DEVICES) {
      throw new LssException("some device answers every request of the search");
    }
    master.progress(
        "Searching for " + type.name() + "; " + found.size() + " found", requests % 64, 64);
    return master.lss(type).identify(range);
  }

  /**
   * The range is known to hold a device. Those that have an ID answer too. Returns false if the
   * search led to none.
   */
  private boolean bisect(IdentityRange range, DeviceType type)
      throws LssException, CommissioningException {
    List<IdentityRange> halves = range.halves();
    if (halves.isEmpty()) {
      return examine(range.lowest(), type);
    }
    if (!identify(halves.get(0), type)) {
      return bisect(halves.get(1), type);
    }
    return bisect(halves.get(0), type)
        && (!identify(halves.get(1), type) || bisect(halves.get(1), type));
  }
}
