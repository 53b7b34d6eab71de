package org.canbench.lang.compile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.CanopenStack;
import org.canbench.device.Description;
import org.canbench.device.Node;
import org.canbench.device.NodeLine;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.Wire;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.BenchMember;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Placement;
import org.canbench.lang.ast.Port;
import org.canbench.lang.ast.Safe;
import org.canbench.lang.ast.SecondBus;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.Simulate;
import org.canbench.lang.ast.SimulatedFrame;
import org.canbench.lang.ast.SimulatedId;
import org.canbench.lang.ast.SimulatedStack;
import org.canbench.lang.ast.SimulatorMember;
import org.canbench.lang.ast.Terminal;
import org.canbench.lang.ast.WireDecl;
import org.canbench.lang.behaviour.SimulatorCode;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.Ports;
import org.canbench.lang.model.Regions;
import org.canbench.lang.model.Syntax;
import org.canbench.transport.BusSettings;
import org.canbench.transport.scpi.ScpiText;
import org.eclipse.emf.ecore.EObject;

/** Compiles benches that are free of errors. */
public final class Benches {
  private static final Memo<BenchDecl, Bench> BENCHES =
      new Memo<>(bench -> new Benches(bench).compile(), Bench.EMPTY);

  private final BenchDecl bench;
  private final Map<BusDecl, Bus> buses = new LinkedHashMap<>();

  private Benches(BenchDecl bench) {
    this.bench = bench;
    members(BusDecl.class)
        .forEach(bus -> buses.put(bus, new Bus(bus.getName(), BusLines.settingsOf(bus))));
  }

  public static Bench of(BenchDecl bench) {
    return BENCHES.get(bench);
  }

  /** The text of a description's file, followed by a bench that has such a node at each number. */
  public static String sourceWithBench(DeviceDecl device, List<Integer> numbers) {
    String kind = device.getName() + (Dictionaries.isCanopen(device) ? " id " : " address ");
    return numbers.stream()
        .map(number -> "node node" + number + ": " + kind + number + " on can0\n")
        .collect(
            Collectors.joining(
                "", Regions.sourceOf(device) + "\nbench Served { bus can0 500 kbit/s\n", "}"));
  }

  /** The line that a node of this bench was compiled from. */
  public static NodeDecl declarationOf(Node node, BenchDecl bench) {
    return Syntax.all(bench.getMembers(), NodeDecl.class).stream()
        .filter(line -> line.getName().equals(node.name()))
        .findFirst()
        .orElseThrow();
  }

  /** A setting of the node's description. This also works on a bench with errors. */
  public static Optional<Value> settingOf(NodeDecl node, String name) {
    return Devices.of(node).stream()
        .flatMap(device -> Members.of(device, Setting.class).stream())
        .filter(setting -> name.equals(setting.getName()))
        .findFirst()
        .flatMap(setting -> valueOf(setting, node));
  }

  /** The last line of the bench that sets it counts, or else its default. */
  private static Optional<Value> valueOf(Setting setting, Placement placement) {
    return Constants.of(
        Syntax.all(placement.eContainer().eContents(), Simulate.class).stream()
            .filter(line -> line.getOwner() == placement && line.getSetting() == setting)
            .map(Simulate::getValue)
            .reduce(setting.getValue(), (earlier, later) -> later));
  }

  /** The safe blocks of the bench that a file sees, by the names of their nodes. */
  public static Map<String, Safe> safeBlocksAround(EObject place) {
    Map<String, Safe> blocks = new HashMap<>();
    for (BenchDecl bench : Imports.visible(place, BenchDecl.class)) {
      for (NodeDecl node : Syntax.all(bench.getMembers(), NodeDecl.class)) {
        Devices.of(node)
            .flatMap(device -> Members.first(device, Safe.class))
            .ifPresent(safe -> blocks.put(node.getName(), safe));
      }
    }
    return blocks;
  }

  private <T extends BenchMember> Stream<T> members(Class<T> kind) {
    return Syntax.all(bench.getMembers(), kind).stream();
  }

  private Bench compile() {
    List<SimulatedDevice> simulated = members(Placement.class).map(this::deviceOf).toList();
    return new Bench(
        bench.getName(),
        List.copyOf(buses.values()),
        simulated.stream()
            .flatMap(device -> device.node().stream())
            .filter(node -> !node.isInstrument())
            .toList(),
        simulated,
        members(WireDecl.class)
            .map(wire -> new Wire(endOf(wire.getSource()), endOf(wire.getSink())))
            .toList());
  }

  private SimulatedDevice deviceOf(Placement placement) {
    Optional<Node> node =
        placement instanceof NodeDecl declared ? Optional.of(nodeOf(declared)) : Optional.empty();
    Optional<DeviceDecl> device = Devices.of(placement);
    List<SimulatorMember> simulator =
        device.map(found -> Members.ofSimulator(found, SimulatorMember.class)).orElse(List.of());
    return new SimulatedDevice(
        placement.getName(),
        device.flatMap(Members::modelOf),
        device.flatMap(SimulatorCode::of),
        settingsOf(placement, simulator),
        ratingsOf(simulator),
        node,
        members(SimulatedId.class)
            .filter(line -> line.getOwner() == placement)
            .reduce((earlier, later) -> later)
            .map(line -> Constants.integer(line.getNumber()).orElse(Lss.UNCONFIGURED)),
        members(SimulatedStack.class)
            .filter(line -> line.getOwner() == placement)
            .reduce((earlier, later) -> later)
            .map(line -> CanopenStack.parse(line.getStack())),
        members(SecondBus.class)
            .filter(line -> line.getOwner() == placement)
            .reduce((earlier, later) -> later)
            .map(line -> buses.get(line.getBus())),
        node.map(found -> framesOf(placement, found)).orElse(List.of()));
  }

  private Node nodeOf(NodeDecl node) {
    return new Node(
        new NodeLine(
            node.getName(),
            Syntax.locationOf(node),
            Syntax.textOf(node).length(),
            Devices.of(node).map(Descriptions::of).orElse(Description.NONE),
            Optional.ofNullable(node.getEds()),
            Dictionaries.of(node),
            Optional.ofNullable(node.getConfig()).map(path -> configOf(node, path)),
            Constants.integer(node.getChannel()).orElse(1),
            Optional.ofNullable(node.getTimeout())
                .map(time -> Literals.quantity(time).toDuration())
                .orElse(
                    node.isInstrument() ? ScpiText.USUAL_TIMEOUT : SdoSettings.DEFAULT.timeout()),
            settingsOf(node, Devices.of(node).map(Members::of).orElse(List.of())),
            Stream.ofNullable(node.getSerial())
                .mapToLong(serial -> Literals.quantity(serial).toInteger().longValue())
                .findFirst()),
        node.isInstrument()
            ? new Bus(node.getName(), BusSettings.UNKNOWN)
            : buses.get(node.getBus()),
        Constants.integer(node.getNumber()).orElse(0));
  }

  private static NodeLine.Config configOf(NodeDecl node, String path) {
    try {
      return new NodeLine.Config(path, Dictionaries.load(node, path).deviceFile());
    } catch (IOException e) {
      throw new UncheckedIOException("validation has read this file", e);
    }
  }

  private List<SimulatedDevice.Periodic> framesOf(Placement placement, Node node) {
    List<SimulatedDevice.Periodic> frames = new ArrayList<>();
    for (SimulatedFrame line : members(SimulatedFrame.class).toList()) {
      Member frame = (Member) Arguments.calleeOf(line.getCall());
      if (Syntax.named(frame.getReceiver()).orElseThrow() == placement) {
        frames.add(
            new SimulatedDevice.Periodic(
                node.frameOf(
                    (FrameLayout) Codecs.of((FrameDecl) frame.getMember()),
                    Arguments.values(line.getCall(), Constants.evaluator())),
                Constants.evaluator().quantity(line.getPeriod()).toDuration()));
      }
    }
    return List.copyOf(frames);
  }

  private static List<SimulatedDevice.Rating> ratingsOf(List<SimulatorMember> simulator) {
    List<SimulatedDevice.Rating> ratings = new ArrayList<>();
    for (Port port : Syntax.all(simulator, Port.class)) {
      List<String> names = Ports.namesOf(port);
      for (Expression limit : port.getRatings()) {
        Quantity most = Constants.evaluator().quantity(limit);
        names.forEach(name -> ratings.add(new SimulatedDevice.Rating(name, port.isInput(), most)));
      }
    }
    return List.copyOf(ratings);
  }

  /** {@code owned} are the members of the description, or of its simulator. */
  private static Map<String, Value> settingsOf(Placement placement, List<? extends EObject> owned) {
    Map<String, Value> settings = new HashMap<>();
    for (Setting setting : Syntax.all(owned, Setting.class)) {
      settings.put(setting.getName(), valueOf(setting, placement).orElseThrow());
    }
    return Map.copyOf(settings);
  }

  private static Wire.End endOf(Terminal terminal) {
    return new Wire.End(
        terminal.getOwner().getName(),
        terminal.getPort().getName()
            + Constants.integer(terminal.getIndex()).map(index -> "[" + index + "]").orElse(""));
  }
}
