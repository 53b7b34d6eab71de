package org.canbench.bench;

import java.util.Map;
import java.util.Optional;
import org.canbench.lang.value.Value;

/**
 * What stands in for a node or part when the bench is simulated.
 *
 * @param model the name of its behaviour; empty if it only serves its EDS
 * @param node empty for a part, which is on no bus
 * @param startId the node ID at power-up, if that is not the bench's
 */
public record SimulatedDevice(
    String name,
    Optional<String> model,
    Map<String, Value> settings,
    Optional<Node> node,
    Optional<Integer> startId) {}
