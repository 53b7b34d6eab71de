package org.canbench.device;

import java.util.List;
import java.util.stream.Stream;

/** A bench with all its names resolved. {@code buses} and {@code nodes} are those of CAN. */
public record Bench(
    String name,
    List<Bus> buses,
    List<Node> nodes,
    List<SimulatedDevice> simulated,
    List<Wire> wires) {
  /** For sequences that use no device. */
  public static final Bench EMPTY = new Bench("", List.of(), List.of(), List.of(), List.of());

  public Node node(String nodeName) {
    return devices().stream()
        .filter(node -> node.name().equals(nodeName))
        .findFirst()
        .orElseThrow();
  }

  /** The SCPI instruments. */
  public List<Node> instruments() {
    return simulated.stream()
        .flatMap(device -> device.node().stream())
        .filter(Node::isInstrument)
        .toList();
  }

  /** The nodes, and then the instruments. */
  public List<Node> devices() {
    return Stream.concat(nodes.stream(), instruments().stream()).toList();
  }

  /** All that a run gives an address. */
  public List<Bus> busesAndInstruments() {
    return Stream.concat(buses.stream(), instruments().stream().map(Node::bus)).toList();
  }

  public List<Node> nodesOn(Bus bus) {
    return nodes.stream().filter(node -> node.bus().equals(bus)).toList();
  }

  /** Those on the bus that speak CANopen. */
  public List<Node> canopenNodes(Bus bus) {
    return nodesOn(bus).stream().filter(node -> node.dictionary().isPresent()).toList();
  }
}
