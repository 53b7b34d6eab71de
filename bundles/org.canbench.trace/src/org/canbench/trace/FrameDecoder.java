package org.canbench.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.canbench.bench.Bench;
import org.canbench.canopen.NmtCommand;
import org.canbench.trace.Meaning.Service;
import org.canbench.transport.Frame;

/** Explains the frames of a bench. It must see them in order, since SDO transfers have state. */
public final class FrameDecoder {
  private static final int SYNC_ID = 0x80;

  private final Map<String, List<NodeDecoder>> nodesByBus = new HashMap<>();

  public FrameDecoder(Bench bench) {
    bench
        .nodes()
        .forEach(
            node ->
                nodesByBus
                    .computeIfAbsent(node.bus().name(), bus -> new ArrayList<>())
                    .add(new NodeDecoder(node)));
  }

  public Meaning decode(TraceRecord record) {
    Frame frame = record.frame();
    List<NodeDecoder> nodes = nodesByBus.getOrDefault(record.bus(), List.of());
    return nodes.stream()
        .flatMap(node -> node.decode(frame).stream())
        .findFirst()
        .or(
            () ->
                NmtCommand.in(frame)
                    .map(
                        command ->
                            new Meaning(
                                "",
                                Service.NMT,
                                command
                                    + (frame.at(1) == NmtCommand.ALL_NODES
                                        ? " all nodes"
                                        : " node " + frame.at(1)))))
        .orElseGet(
            () -> new Meaning("", frame.carries(SYNC_ID) ? Service.SYNC : Service.UNKNOWN, ""));
  }
}
