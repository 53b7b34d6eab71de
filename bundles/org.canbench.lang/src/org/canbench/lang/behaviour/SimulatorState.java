package org.canbench.lang.behaviour;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.device.DescribedBehaviour;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.DescribedValue;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.coding.Slot;
import org.canbench.device.coding.Storage;
import org.canbench.device.formula.Input;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Port;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Ports;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.Syntax;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.scpi.Answer;

/** One simulated device as its code sees it: its variables, objects, frames and ports. */
final class SimulatorState implements DeviceValues.Source {
  private static final Unit VOLT = NumberText.unit("V");

  private final DeviceDecl description;
  private final SimulatedDevice device;
  private final DescribedBehaviour.Hardware hardware;
  private final Optional<DeviceValues> values;
  private final Map<Named, Value> variables = new HashMap<>();
  private final Map<FrameLayout, byte[]> frames = new HashMap<>();
  private Duration resetAt = Duration.ZERO;

  SimulatorState(
      DeviceDecl description, SimulatedDevice device, DescribedBehaviour.Hardware hardware) {
    this.description = description;
    this.device = device;
    this.hardware = hardware;
    values = device.node().map(node -> new DeviceValues(node, this));
  }

  DescribedBehaviour.Hardware hardware() {
    return hardware;
  }

  Map<Named, Value> variables() {
    return variables;
  }

  /** As after a power-up, but for the variables, which their own code sets. */
  void reset() {
    frames.clear();
    resetAt = hardware.scheduler().now();
    Members.ofSimulator(description, Port.class).stream()
        .filter(port -> !port.isInput())
        .flatMap(port -> Ports.namesOf(port).stream())
        .forEach(name -> hardware.drive(name, 0));
  }

  Duration age() {
    return hardware.scheduler().now().minus(resetAt);
  }

  private Node node() {
    return device.node().orElseThrow(() -> new ValueException("a part is on no bus"));
  }

  private DeviceValues values() {
    return values.orElseThrow(() -> new ValueException("a part is on no bus"));
  }

  @Override
  public byte[] object(DictionaryEntry entry) {
    return hardware.object(entry.address());
  }

  @Override
  public byte[] frame(FrameLayout layout) {
    return Optional.ofNullable(frames.get(layout))
        .orElseThrow(
            () -> new ValueException("there has been no frame '" + layout.name() + "' yet"));
  }

  @Override
  public Answer answer(String query, boolean wantsBlock) {
    return new Answer.Line(hardware.answer(query));
  }

  /** Empty for what is no query or command of an instrument. */
  Optional<ScpiCodec> codecOf(Optional<Named> member) {
    return member
        .filter(named -> ScpiDevices.accessOf(named).isPresent())
        .map(named -> ((Signal.Queried) ((Signal) compiled(named)).origin()).codec());
  }

  Value valueOf(Input input) {
    if (input instanceof Input.OwnSetting setting) {
      if (device.settings().containsKey(setting.name())) {
        return device.settings().get(setting.name());
      } else if (values.isEmpty()) {
        return Members.of(description, Setting.class).stream()
            .filter(declared -> declared.getName().equals(setting.name()))
            .flatMap(declared -> Constants.of(declared.getValue()).stream())
            .findFirst()
            .orElseThrow();
      }
    }
    return values().valueOf(input);
  }

  private DescribedValue compiled(Named member) {
    return node().description().values().get(Formulas.positionOf(member));
  }

  DictionaryEntry entryOf(Expression target, Evaluator evaluator) {
    if (target instanceof ObjectAccess access) {
      return Dictionaries.find(node().dictionary().orElseThrow(), access.getEntry(), evaluator);
    }
    DescribedValue member = compiled(Syntax.named(target).orElseThrow());
    return member instanceof BlockLayout block
        ? block.entry()
        : ((Signal) member).entry().orElseThrow();
  }

  Value read(DictionaryEntry entry) {
    return values().read(entry);
  }

  void write(DictionaryEntry entry, Value value) {
    Value whole =
        entry.type().isInteger() && value instanceof Quantity number
            ? number.with(number.amount().setScale(0, RoundingMode.HALF_UP))
            : value;
    hardware.store(entry.address(), Storage.of(entry).write(whole));
  }

  void write(SignalDecl declared, Value value) {
    Optional<ScpiCodec> codec = codecOf(Optional.of(declared));
    if (codec.isPresent()) {
      hardware.store(codec.get(), codec.get().textOf(declared.getName(), value, values()));
      return;
    }
    Signal.Stored stored = (Signal.Stored) ((Signal) compiled(declared)).origin();
    Slot slot = stored.slot();
    hardware.store(
        stored.entry().address(),
        slot.write(
            declared.getName(), slot.rounded(value), () -> object(stored.entry()), values()));
  }

  void send(LayoutDecl declared, Map<String, Value> given) {
    Layout layout = (Layout) compiled(declared);
    Map<String, Value> fields = new HashMap<>(given);
    layout
        .fields()
        .forEach(
            field ->
                fields.computeIfPresent(
                    field.name(), (name, value) -> field.slot().rounded(value)));
    byte[] bytes = layout.write(fields, values());
    if (layout instanceof FrameLayout frame) {
      frames.put(frame, bytes);
      hardware.send(frame.frame(bytes, values()));
    } else {
      hardware.store(((BlockLayout) layout).entry().address(), bytes);
    }
  }

  /** Keeps the described frames that come to the device, and tells of each. */
  void listen(Consumer<String> onFrame) {
    if (device.node().isPresent() && !node().description().values(FrameLayout.class).isEmpty()) {
      hardware.onFrame(
          frame -> {
            for (FrameLayout layout : node().commandsIn(frame)) {
              frames.put(layout, frame.data());
              onFrame.accept(layout.name());
            }
          });
    }
  }

  Value read(Port port) {
    List<Value> volts =
        Ports.namesOf(port).stream()
            .<Value>map(name -> new Quantity(BigDecimal.valueOf(hardware.voltsAt(name)), VOLT))
            .toList();
    return port.getCount() == null ? volts.get(0) : new Value.Items(volts);
  }

  void drive(Port port, Optional<Quantity> position, Value value) {
    List<String> names = Ports.namesOf(port);
    hardware.drive(
        names.get(position.map(at -> at.toInt(port.getName(), 0, names.size() - 1)).orElse(0)),
        value.quantity().in(VOLT).amount().doubleValue());
  }
}
