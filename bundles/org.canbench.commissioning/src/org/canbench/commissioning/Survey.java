package org.canbench.commissioning;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssException;
import org.canbench.device.DeviceType;

/** All devices on a bus, from which node IDs are planned. */
public record Survey(List<FoundNode> nodes, LssSearch.Result search) {
  public static Survey of(Master master, Catalog catalog) throws CommissioningException {
    return master.withLss(
        DeviceType.UNKNOWN,
        lss -> {
          // A device that was left selected may start now, and the scan must see it.
          lss.release();
          // The search goes last: a device may give up its ID during the scan.
          List<FoundNode> nodes = NodeScan.of(master, catalog);
          return new Survey(nodes, LssSearch.of(master, catalog, Optional.of(nodes)));
        });
  }

  /** Throws if a device on the bus is still without an ID. */
  public void requireAllNumbered() throws CommissioningException {
    if (!search.devices().isEmpty()) {
      throw new CommissioningException(
          "still without a node ID: "
              + search.devices().stream()
                  .map(FoundDevice::toString)
                  .collect(Collectors.joining(", ")));
    }
    if (search.unseen() || !search.twins().isEmpty()) {
      throw new CommissioningException(
          "not every device is known to have an ID. " + search.advice());
    }
  }

  /** The device with this identity. One that no search has shown is asked for its ID. */
  public FoundDevice find(Identity identity, Master master, Catalog catalog)
      throws CommissioningException {
    Optional<FoundDevice> known =
        devices().stream().filter(device -> device.identity().equals(identity)).findFirst();
    if (known.isPresent()) {
      return known.get();
    }
    DeviceType type = catalog.typeOf(identity, "");
    return master.withLss(
        type,
        lss -> {
          try {
            if (!lss.select(identity)) {
              throw new LssException("no device answers to the identity " + identity + " by LSS");
            }
            OptionalInt id =
                lss.inquireNodeId().stream().filter(Lss::isNodeId).mapToInt(i -> i).findFirst();
            return new FoundDevice(
                identity, id, type, id.isPresent() && at(id.getAsInt()).isEmpty());
          } finally {
            lss.release();
          }
        });
  }

  boolean isInUse(int nodeId) {
    return at(nodeId).isPresent()
        || search.silent().stream().anyMatch(device -> device.nodeId().getAsInt() == nodeId);
  }

  /** Those without an ID first. */
  public List<FoundDevice> devices() {
    return Stream.concat(
            Stream.concat(search.devices().stream(), search.silent().stream()),
            nodes.stream()
                .flatMap(FoundDevice::of)
                .filter(
                    device ->
                        search.devices().stream()
                            .noneMatch(free -> free.identity().equals(device.identity()))))
        .toList();
  }

  public Optional<FoundNode> at(int nodeId) {
    return nodes.stream().filter(node -> node.nodeId() == nodeId).findFirst();
  }

  /** Throws unless exactly one device fits. {@code what} is such as "has the serial number 5". */
  public FoundDevice only(Predicate<FoundDevice> wanted, String what)
      throws CommissioningException {
    List<FoundDevice> fitting = devices().stream().filter(wanted).toList();
    if (fitting.size() != 1) {
      throw new CommissioningException(
          fitting.isEmpty()
              ? "no device " + what + (search.devices().isEmpty() ? ". " + search.advice() : "")
              : "more than one device "
                  + what
                  + "; choose by identity among "
                  + fitting.stream()
                      .map(device -> device.identity().toString())
                      .collect(Collectors.joining(", ")));
    }
    return fitting.get(0);
  }
}
