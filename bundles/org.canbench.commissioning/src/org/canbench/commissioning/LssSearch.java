package org.canbench.commissioning;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.IdentityRange;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssException;
import org.canbench.canopen.lss.LssMaster;
import org.canbench.device.DeviceType;

/** Finds the devices that have no node ID, and leaves them as they were. */
public final class LssSearch {
  private static final int MOST_DEVICES = 1000;

  /**
   * What a search found.
   *
   * @param unseen a device says that it has no ID, but no search could single it out
   */
  public record Result(List<FoundDevice> devices, boolean unseen) {
    /** The likely causes of an empty result. */
    public String advice() {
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
  private int requests;

  private LssSearch(Master master, Catalog catalog) {
    this.master = master;
    this.catalog = catalog;
  }

  public static Result of(Master master, Catalog catalog) throws CommissioningException {
    return master.leased(
        () -> {
          try {
            return new LssSearch(master, catalog).run();
          } catch (LssException e) {
            throw new CommissioningException(e.getMessage());
          }
        });
  }

  private Result run() throws LssException {
    LssMaster lss = master.lss(DeviceType.UNKNOWN);
    lss.release();
    boolean someone = lss.identifyUnconfigured();
    try {
      fastscan(lss);
    } finally {
      lss.release();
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
        bisect(range.get(), type);
      }
    }
    return new Result(List.copyOf(found.values()), someone && found.isEmpty());
  }

  /** Each device found stays selected, and so keeps out of the next round. */
  private void fastscan(LssMaster lss) throws LssException {
    Optional<Identity> last = Optional.empty();
    do {
      last =
          lss.fastscan(
              last,
              step ->
                  master.progress(
                      "Fastscan; " + found.size() + " found", step, LssMaster.FASTSCAN_STEPS));
    } while (last.isPresent()
        && add(last.get(), catalog.typeOf(last.get(), ""))
        && found.size() < MOST_DEVICES);
  }

  private boolean add(Identity identity, DeviceType type) {
    return found.put(identity, new FoundDevice(identity, OptionalInt.empty(), type)) == null;
  }

  private boolean identify(IdentityRange range, DeviceType type) throws LssException {
    if (++requests > 128 * MOST_DEVICES) {
      throw new LssException("some device answers every request of the search");
    }
    master.progress(
        "Searching for " + type.name() + "; " + found.size() + " found", requests % 64, 64);
    return master.lss(type).identify(range);
  }

  /** The range is known to hold a device. Those that have an ID answer too. */
  private void bisect(IdentityRange range, DeviceType type) throws LssException {
    List<IdentityRange> halves = range.halves();
    if (halves.isEmpty()) {
      LssMaster lss = master.lss(type);
      try {
        if (!lss.select(range.lowest())) {
          throw new LssException(
              "the search lost track of a device. Its answers may come too late: give a longer LSS"
                  + " time-out or a gap");
        }
        if (lss.inquireNodeId() == Lss.UNCONFIGURED) {
          add(range.lowest(), type);
        }
      } finally {
        lss.release();
      }
      return;
    }
    boolean inFirst = identify(halves.get(0), type);
    if (inFirst) {
      bisect(halves.get(0), type);
    }
    if (!inFirst || identify(halves.get(1), type)) {
      bisect(halves.get(1), type);
    }
  }
}
