package org.canbench.commissioning;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All devices on a bus, from which node IDs are planned. */
public record Survey(List<FoundNode> nodes, LssSearch.Result search) {
  public static Survey of(Master master, Catalog catalog) throws CommissioningException {
    // The search goes last: a device may give up its ID during the scan.
    return new Survey(NodeScan.of(master, catalog), LssSearch.of(master, catalog));
  }

  /** Those without an ID first. */
  public List<FoundDevice> devices() {
    return Stream.concat(
            search.devices().stream(),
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
