package org.canbench.device;

import java.util.List;

/** A bench with all its names resolved. */
public record Bench(
    String name,
    List<Bus> buses,
    List<Node> nodes,
    List<SimulatedDevice> simulated,
    List<Wire> wires) {
  /** For sequences that use no device. */
  public static final Bench EMPTY = new Bench("", List.of(), List.of(), List.of(), List.of());

  public Node node(String nodeName) {
    return nodes.stream().filter(node -> node.name().equals(nodeName)).findFirst().orElseThrow();
  }

  public List<Node> nodesOn(Bus bus) {
    return nodes.stream().filter(node -> node.bus().equals(bus)).toList();
  }

  /** Those on the bus that speak CANopen. */
  public List<Node> canopenNodes(Bus bus) {
    return nodesOn(bus).stream().filter(node -> node.dictionary().isPresent()).toList();
  }
}
