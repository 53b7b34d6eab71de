package org.canbench.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.canopen.lss.Lss;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Placement;
import org.canbench.lang.ast.SecondBus;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.Simulate;
import org.canbench.lang.ast.SimulatedFrame;
import org.canbench.lang.ast.SimulatedId;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.Terminal;
import org.canbench.lang.ast.WireDecl;
import org.canbench.lang.coding.LayoutCodec;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.value.Value;

/** A bench with all its names resolved. */
public record Bench(
    String name,
    List<Bus> buses,
    List<Node> nodes,
    List<SimulatedDevice> simulated,
    List<Wire> wires) {
  /** For sequences that use no device. */
  public static final Bench EMPTY = new Bench("", List.of(), List.of(), List.of(), List.of());

  /** The declaration must be free of errors. */
  public static Bench of(BenchDecl bench) {
    Map<BusDecl, Bus> buses = new LinkedHashMap<>();
    for (BusDecl bus : Syntax.all(bench.getMembers(), BusDecl.class)) {
      buses.put(bus, new Bus(bus.getName(), Literals.quantity(bus.getBitrate()).base().intValue()));
    }
    List<SimulatedDevice> simulated = new ArrayList<>();
    for (Placement placement : Syntax.all(bench.getMembers(), Placement.class)) {
      Optional<Node> node =
          placement instanceof NodeDecl declared
              ? Optional.of(new Node(declared, buses.get(declared.getBus())))
              : Optional.empty();
      Optional<Simulator> simulator =
          Optional.ofNullable(placement.getDevice())
              .flatMap(device -> Syntax.first(device.getMembers(), Simulator.class));
      simulated.add(
          new SimulatedDevice(
              placement.getName(),
              simulator.map(Simulator::getModel),
              simulator.map(found -> settings(bench, placement, found)).orElse(Map.of()),
              node,
              startId(bench, placement),
              Syntax.all(bench.getMembers(), SecondBus.class).stream()
                  .filter(line -> line.getOwner() == placement)
                  .reduce((earlier, later) -> later)
                  .map(line -> buses.get(line.getBus())),
              node.map(found -> frames(bench, found)).orElse(List.of())));
    }
    return new Bench(
        bench.getName(),
        List.copyOf(buses.values()),
        simulated.stream().flatMap(device -> device.node().stream()).toList(),
        List.copyOf(simulated),
        Syntax.all(bench.getMembers(), WireDecl.class).stream()
            .map(wire -> new Wire(end(wire.getSource()), end(wire.getSink())))
            .toList());
  }

  private static List<SimulatedDevice.Periodic> frames(BenchDecl bench, Node node) {
    List<SimulatedDevice.Periodic> frames = new ArrayList<>();
    for (SimulatedFrame line : Syntax.all(bench.getMembers(), SimulatedFrame.class)) {
      Member frame = (Member) Arguments.calleeOf(line.getCall());
      if (Syntax.named(frame.getReceiver()).orElseThrow() == node.declaration()) {
        LayoutCodec codec = node.codec((FrameDecl) frame.getMember());
        frames.add(
            new SimulatedDevice.Periodic(
                codec.frame(codec.write(Arguments.values(line.getCall(), Constants.evaluator()))),
                Constants.evaluator().quantity(line.getPeriod()).toDuration()));
      }
    }
    return List.copyOf(frames);
  }

  private static Optional<Integer> startId(BenchDecl bench, Placement placement) {
    return Syntax.all(bench.getMembers(), SimulatedId.class).stream()
        .filter(line -> line.getOwner() == placement)
        .reduce((earlier, later) -> later)
        .map(line -> Constants.integer(line.getNumber()).orElse(Lss.UNCONFIGURED));
  }

  /** Those on the bus that speak CANopen. */
  public List<Node> canopenNodes(Bus bus) {
    return nodes.stream()
        .filter(node -> node.bus().equals(bus) && node.dictionary().isPresent())
        .toList();
  }

  private static Map<String, Value> settings(
      BenchDecl bench, Placement placement, Simulator simulator) {
    Map<String, Value> settings = new HashMap<>();
    for (Setting setting : Syntax.all(simulator.getMembers(), Setting.class)) {
      settings.put(setting.getName(), Constants.of(setting.getValue()).orElseThrow());
    }
    for (Simulate line : Syntax.all(bench.getMembers(), Simulate.class)) {
      if (line.getOwner() == placement) {
        settings.put(line.getSetting().getName(), Constants.of(line.getValue()).orElseThrow());
      }
    }
    return Map.copyOf(settings);
  }

  private static Wire.End end(Terminal terminal) {
    return new Wire.End(
        terminal.getOwner().getName(),
        terminal.getPort().getName()
            + Constants.integer(terminal.getIndex()).map(index -> "[" + index + "]").orElse(""));
  }
}
