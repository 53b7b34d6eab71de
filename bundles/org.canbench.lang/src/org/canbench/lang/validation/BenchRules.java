package org.canbench.lang.validation;

import com.google.inject.Inject;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.CanopenStack;
import org.canbench.device.coding.Storage;
import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.DeviceLibrary;
import org.canbench.lang.ast.Addresses;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.Bitrates;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.ChannelDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Part;
import org.canbench.lang.ast.Placement;
import org.canbench.lang.ast.Port;
import org.canbench.lang.ast.SecondBus;
import org.canbench.lang.ast.Simulate;
import org.canbench.lang.ast.SimulatedFrame;
import org.canbench.lang.ast.SimulatedId;
import org.canbench.lang.ast.SimulatedStack;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.Terminal;
import org.canbench.lang.ast.WireDecl;
import org.canbench.lang.compile.BusLines;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.DataType;
import org.canbench.model.Facts;
import org.canbench.model.file.FileErrors;
import org.canbench.transport.Frame;
import org.eclipse.xtext.validation.Check;

/** Buses, nodes and the wiring of a simulation. */
public class BenchRules extends Rules {
  @Inject private DeviceLibrary library;

  @Check
  public void nothingIsThereTwice(BenchDecl bench) {
    requireUniqueNames(Syntax.all(bench.getMembers(), Placement.class));
    requireUniqueNames(Syntax.all(bench.getMembers(), BusDecl.class));
    record Seat(BusDecl bus, Optional<DeviceDecl> plainDevice, int number) {}
    Map<Seat, NodeDecl> seats = new HashMap<>();
    for (NodeDecl node : Syntax.all(bench.getMembers(), NodeDecl.class)) {
      Optional<DeviceDecl> plainDevice = Devices.of(node).filter(device -> node.isAddressed());
      Constants.integer(node.getNumber())
          .map(number -> seats.putIfAbsent(new Seat(node.getBus(), plainDevice, number), node))
          .ifPresent(
              other ->
                  error(
                      other.getName() + " already has this number on the same bus",
                      node.getNumber()));
    }
  }

  @Check
  public void bitrateIsPossible(BusDecl bus) {
    Type rate = new Type.OfQuantity(NumberText.unit("kbit/s"));
    if (expect(bus.getBitrate(), rate, "a bus")
        && (bus.getDataBitrate() == null || expect(bus.getDataBitrate(), rate, "'data'"))) {
      boolean onlyRate = bus.getDataBitrate() == null && bus.getSamplePoint() == null;
      attempt(onlyRate ? bus.getBitrate() : bus, () -> BusLines.settingsOf(bus));
    }
  }

  @Check
  public void fdFramesNeedAnFdBus(NodeDecl node) {
    if (Syntax.linked(node.getBus()).filter(bus -> bus.getDataBitrate() == null).isPresent()) {
      Syntax.linked(node.getDevice()).stream()
          .flatMap(device -> Syntax.all(Members.of(device), FrameDecl.class).stream())
          .filter(FrameDecl::isFd)
          .findFirst()
          .ifPresent(
              frame ->
                  error(
                      node.getName()
                          + " has the CAN FD frame "
                          + frame.getName()
                          + ", so its bus needs a data bit rate, such as 'data 2 Mbit/s'",
                      node,
                      AstPackage.Literals.NODE_DECL__BUS));
    }
  }

  @Check
  public void nodeFitsItsDevice(NodeDecl node) {
    if (node.isInstrument() || ScpiDevices.isInstrument(Types.of(node))) {
      return;
    } else if (Devices.namesDbc(node)) {
      dbcIsUsable(node);
      return;
    } else if (node.getNumber() == null) {
      errorAtName(node.getName() + " needs an 'id' or an 'address' before 'on'", node);
      return;
    }
    requireReadableEds(node, AstPackage.Literals.NODE_DECL__EDS);
    Optional<DeviceDecl> device = Devices.of(node);
    if (node.getEds() == null && device.filter(found -> !found.isProfile()).isEmpty()) {
      return;
    }
    List<DeviceMember> members = device.map(Members::of).orElse(List.of());
    boolean canopen = Dictionaries.pathOf(node).isPresent();
    if (canopen == node.isAddressed()) {
      error(
          canopen
              ? "a CANopen device has an 'id', not an 'address'"
              : "a device without an EDS has an 'address', not an 'id'",
          node.getNumber());
    }
    attempt(
        node.getNumber(),
        () -> {
          Quantity number = Literals.quantity(node.getNumber());
          int place =
              number.toInt(
                  canopen ? "a node ID" : "an address",
                  canopen ? 1 : 0,
                  canopen ? 127 : Frame.MAX_EXTENDED_ID);
          Range.require(
              device.map(DeviceDecl::getName).orElse(""),
              number,
              Syntax.all(members, Addresses.class).stream()
                  .map(Addresses::getSpan)
                  .map(Formulas::rangeOf)
                  .toList(),
              ValueSource.NONE);
          Evaluator placed = new Evaluator(ValueSource.NONE.at(place));
          Syntax.all(members, FrameDecl.class)
              .forEach(frame -> Codecs.addressingOf(frame).frame(new byte[0], placed.source()));
          Syntax.all(members, ChannelDecl.class).stream()
              .flatMap(channel -> Stream.of(channel.getRequest(), channel.getResponse()))
              .forEach(id -> placed.quantity(id).toInt("an identifier", 0, Frame.MAX_STANDARD_ID));
        });
    Optional<Integer> channel = Constants.integer(node.getChannel());
    if (node.getChannel() != null
        && !channel.equals(Optional.of(1))
        && Syntax.all(members, ChannelDecl.class).stream()
            .noneMatch(extra -> Constants.integer(extra.getNumber()).equals(channel))) {
      error(
          "the device describes no SDO channel " + Syntax.textOf(node.getChannel()),
          node.getChannel());
    }
  }

  private void dbcIsUsable(NodeDecl node) {
    try {
      Devices.derive(node)
          .remarks()
          .forEach(remark -> warning(remark, node, AstPackage.Literals.NODE_DECL__EDS));
    } catch (IOException e) {
      error(
          "cannot read \"" + node.getEds() + "\": " + FileErrors.reason(e),
          node,
          AstPackage.Literals.NODE_DECL__EDS);
    }
    if (node.getChannel() != null || node.getNumber() != null && !node.isAddressed()) {
      errorAtName("a node from a DBC file has no 'id' and no 'channel'", node);
    } else if (node.getNumber() != null) {
      attempt(
          node.getNumber(),
          () -> Literals.quantity(node.getNumber()).toInt("a J1939 address", 0, 253));
    }
  }

  @Check
  public void commissioningNeedsCanopen(NodeDecl node) {
    requireReadableEds(node, AstPackage.Literals.NODE_DECL__CONFIG);
    if (Devices.isPlainCan(node) && (node.getSerial() != null || node.getConfig() != null)) {
      errorAtName("only a CANopen node has a 'serial' or a 'config'", node);
    } else if (node.getSerial() != null) {
      attempt(
          node.getSerial(),
          () -> new Storage(DataType.UNSIGNED32, 4).write(Literals.quantity(node.getSerial())));
    }
  }

  @Check
  public void simulatedIdIsPossible(SimulatedId line) {
    if (Devices.isPlainCan(line.getOwner())) {
      error("only a CANopen node can start with another ID", line);
    } else if (line.getNumber() != null) {
      attempt(
          line.getNumber(), () -> Literals.quantity(line.getNumber()).toInt("a node ID", 1, 127));
    }
  }

  @Check
  public void simulatedStackIsKnown(SimulatedStack line) {
    if (line.getOwner().isAddressed()) {
      error("only a CANopen node can be like a CANopen stack", line);
    } else if (line.getStack() != null) {
      try {
        CanopenStack.parse(line.getStack());
      } catch (IllegalArgumentException e) {
        error(e.getMessage(), line);
      }
    }
  }

  @Check
  public void simulatedFrameComesFromTheDevice(SimulatedFrame line) {
    Call call = (Call) line.getCall();
    Syntax.named(call.getCallee())
        .ifPresent(
            named -> {
              if (named instanceof FrameDecl message && message.isIncoming()) {
                attempt(call, () -> Codecs.of(message).requireDisjointFields());
                attemptConstant(
                    line,
                    "every field of " + message.getName(),
                    () ->
                        Codecs.of(message)
                            .write(
                                Arguments.values(call, Constants.evaluator()), ValueSource.NONE));
              } else {
                error("only a frame that comes from the device can be simulated", call);
              }
            });
    expectPeriod(line.getPeriod());
  }

  @Check
  public void secondBusIsAnother(SecondBus line) {
    if (Syntax.linked(line.getBus()).filter(bus -> bus == line.getOwner().getBus()).isPresent()) {
      error(line.getOwner().getName() + " is on this bus already", line);
    }
  }

  @Check
  public void timeoutIsPossible(NodeDecl node) {
    if (node.getTimeout() != null && expect(node.getTimeout(), Type.TIME, "timeout")) {
      attempt(
          node.getTimeout(),
          () -> {
            Duration time = Literals.quantity(node.getTimeout()).toDuration();
            if (time.toMillis() < 1 || time.compareTo(Duration.ofMinutes(10)) > 0) {
              throw new ValueException("the time-out of a node is 1 ms to 10 min");
            }
          });
    }
  }

  @Check
  public void deviceHasTheBitrate(NodeDecl node) {
    List<Value> offered =
        Syntax.linked(node.getDevice())
            .flatMap(device -> Members.first(device, Bitrates.class))
            .map(
                bitrates ->
                    bitrates.getRates().stream()
                        .flatMap(rate -> Constants.of(rate).stream())
                        .toList())
            .orElseGet(
                () ->
                    Dictionaries.fileOf(node).map(Facts::bitrates).orElse(List.of()).stream()
                        .<Value>map(
                            rate ->
                                new Quantity(BigDecimal.valueOf(rate), NumberText.unit("kbit/s")))
                        .toList());
    Syntax.linked(node.getBus())
        .flatMap(bus -> Constants.of(bus.getBitrate()))
        .filter(
            rate ->
                !offered.isEmpty()
                    && !NotKnownException.attempt(() -> offered.stream().anyMatch(rate::sameAs))
                        .orElse(true))
        .ifPresent(
            rate ->
                warning(
                    node.getName()
                        + " does not offer "
                        + rate
                        + "; it has "
                        + offered.stream().map(Value::toString).collect(Collectors.joining(", ")),
                    node,
                    AstPackage.Literals.NODE_DECL__BUS));
  }

  @Check
  public void partIsSimulated(Part part) {
    Syntax.linked(part.getDevice())
        .filter(
            device ->
                Members.first(device, Simulator.class).isEmpty() || Dictionaries.isCanopen(device))
        .ifPresent(
            device ->
                error(
                    "a part needs a device that has a simulator and no EDS",
                    part,
                    AstPackage.Literals.PLACEMENT__DEVICE));
  }

  @Check
  public void settingFits(Simulate simulate) {
    Syntax.linked(simulate.getSetting())
        .filter(setting -> expect(simulate.getValue(), Types.of(setting), setting.getName()))
        .ifPresent(
            setting ->
                attemptConstant(
                    simulate.getValue(),
                    "a setting",
                    () ->
                        Range.require(
                            setting.getName(),
                            Constants.evaluator().evaluate(simulate.getValue()),
                            Stream.ofNullable(setting.getSpan()).map(Formulas::rangeOf).toList(),
                            ValueSource.NONE)));
  }

  @Check
  public void terminalExists(Terminal terminal) {
    Syntax.linked(terminal.getPort())
        .ifPresent(
            port -> {
              if (port.isInput()
                  != (terminal.eContainingFeature() == AstPackage.Literals.WIRE_DECL__SINK)) {
                error(
                    "a wire leads from an output to an input, but "
                        + port.getName()
                        + " is an "
                        + (port.isInput() ? "input" : "output"),
                    terminal);
              } else if ((port.getCount() == null) != (terminal.getIndex() == null)) {
                error(
                    port.getName()
                        + (port.getCount() == null
                            ? " takes no number"
                            : " needs a number, as in " + port.getName() + "[0]"),
                    terminal);
              } else if (terminal.getIndex() != null) {
                attempt(
                    terminal.getIndex(),
                    () ->
                        Literals.quantity(terminal.getIndex())
                            .toInt(
                                port.getName(),
                                0,
                                Constants.integer(port.getCount()).orElse(1) - 1));
              }
            });
  }

  @Check
  public void wiresFormNoLoop(BenchDecl bench) {
    record Input(Placement owner, Port port, Optional<Integer> index) {}
    Set<Input> fed = new HashSet<>();
    List<WireDecl> earlier = new ArrayList<>();
    for (WireDecl wire : Syntax.all(bench.getMembers(), WireDecl.class)) {
      Terminal sink = wire.getSink();
      if (!fed.add(
          new Input(sink.getOwner(), sink.getPort(), Constants.integer(sink.getIndex())))) {
        error("another wire already leads to this input", sink);
      } else if (!holdsItsOutputs(wire.getSource().getOwner())) {
        if (downstream(sink.getOwner(), earlier).contains(wire.getSource().getOwner())) {
          error("this wire closes a loop", wire);
        }
        earlier.add(wire);
      }
    }
  }

  /** Such outputs do not follow the inputs at once, so a loop through them is sound. */
  private boolean holdsItsOutputs(Placement placement) {
    return Syntax.linked(placement)
        .flatMap(Devices::of)
        .filter(device -> Members.modelOf(device).map(library::holdsItsOutputs).orElse(true))
        .isPresent();
  }

  private static List<Placement> downstream(Placement start, List<WireDecl> wires) {
    List<Placement> reached = new ArrayList<>(List.of(start));
    for (int i = 0; i < reached.size(); i++) {
      for (WireDecl wire : wires) {
        if (wire.getSource().getOwner() == reached.get(i)
            && !reached.contains(wire.getSink().getOwner())) {
          reached.add(wire.getSink().getOwner());
        }
      }
    }
    return reached;
  }
}
