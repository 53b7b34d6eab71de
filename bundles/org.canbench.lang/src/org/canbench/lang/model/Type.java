package org.canbench.lang.model;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.device.value.Curve;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Units;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueType;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.eval.Formulas;

/** What is known of a value before the run. {@code toString} reads well in a message. */
public sealed interface Type {
  Type PLAIN = new OfQuantity(Unit.NONE);
  Type PERCENTAGE = new OfQuantity(Unit.PERCENT);
  Type TIME = new OfQuantity(Units.SECOND);

  /** Types without further detail. */
  enum Simple implements Type {
    BOOLEAN("true or false"),
    TEXT("a text"),
    BYTES("bytes"),
    /** Any node that has an EDS. */
    NODE("a CANopen node"),
    NOTHING("nothing"),
    /** The type of something faulty. It fits everywhere, so that one fault gives one message. */
    UNKNOWN("unknown");

    private final String words;

    Simple(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** A number, with or without a unit. */
  record OfQuantity(Unit unit) implements Type {
    @Override
    public String toString() {
      return Units.quantityOf(unit);
    }
  }

  /** A choice of an enumeration. */
  record OfChoice(EnumDecl enumeration) implements Type {
    @Override
    public String toString() {
      return enumeration.getChoices().stream()
          .map(ChoiceDecl::getName)
          .collect(Collectors.joining(", ", "a choice of " + enumeration.getName() + " (", ")"));
    }
  }

  /** The content of a frame or block. */
  record OfFields(LayoutDecl layout) implements Type {
    @Override
    public String toString() {
      return "the fields of " + layout.getName();
    }
  }

  /** A node of the bench. */
  record OfNode(NodeDecl node) implements Type {
    @Override
    public String toString() {
      return "the node " + node.getName();
    }
  }

  /** Any node that is such a device. */
  record OfDevice(DeviceDecl device) implements Type {
    @Override
    public String toString() {
      return "a node of the device " + device.getName();
    }
  }

  /** The element of an empty list is unknown. */
  record OfList(Type element) implements Type {
    @Override
    public String toString() {
      return element == Simple.UNKNOWN ? "a list" : "a list (each " + element + ")";
    }
  }

  /** Numbers over time. */
  record OfCurve(Type element) implements Type {
    @Override
    public String toString() {
      return element == Simple.UNKNOWN ? "a curve" : "a curve (each sample " + element + ")";
    }
  }

  /** A bus of the bench. */
  record OfBus(BusDecl bus) implements Type {
    @Override
    public String toString() {
      return "the bus " + bus.getName();
    }
  }

  default boolean accepts(Type other) {
    if (this instanceof OfQuantity wanted && other instanceof OfQuantity given) {
      return wanted.unit().isLike(given.unit());
    }
    if (this instanceof OfList wanted && other instanceof OfList given) {
      return wanted.element.accepts(given.element);
    }
    if (this instanceof OfCurve wanted && other instanceof OfCurve given) {
      return wanted.element.accepts(given.element);
    }
    return this == Simple.UNKNOWN
        || other == Simple.UNKNOWN
        || equals(other)
        || this == Simple.NODE && other.isCanopenNode()
        || this instanceof OfDevice kind
            && other
                .description()
                .filter(device -> Inheritance.isOrBuildsOn(device, kind.device))
                .isPresent()
        || this instanceof OfChoice one
            && other instanceof OfChoice two
            && Members.areAkin(one.enumeration, two.enumeration)
        || this instanceof OfFields first
            && other instanceof OfFields second
            && Members.areAkin(first.layout, second.layout);
  }

  /** For a node: its description, if it has one. */
  default Optional<DeviceDecl> description() {
    return this instanceof OfDevice kind
        ? Optional.of(kind.device)
        : this instanceof OfNode node ? Devices.of(node.node) : Optional.empty();
  }

  default boolean isCanopenNode() {
    return this == Simple.NODE
        || this instanceof OfNode node
            && !Devices.isPlainCan(node.node)
            && !node.node.isInstrument()
        || this instanceof OfDevice kind && Dictionaries.isCanopen(kind.device);
  }

  /** For a list or curve: what it holds. */
  default Type element() {
    return Simple.UNKNOWN;
  }

  /** The type of a step between two values of this one. */
  default Type difference() {
    return this instanceof OfQuantity quantity
        ? new OfQuantity(quantity.unit().difference())
        : this;
  }

  /** What the device model keeps of this type. */
  default ValueType valueType() {
    if (this instanceof OfQuantity number) {
      return new ValueType.Measured(number.unit());
    } else if (this instanceof OfChoice choice) {
      return new ValueType.Enumeration(
          choice.enumeration.getName(),
          choice.enumeration.getChoices().stream()
              .flatMap(each -> NotKnownException.attempt(() -> Formulas.choiceOf(each)).stream())
              .toList());
    }
    return Map.<Type, ValueType>of(
            Simple.BOOLEAN, ValueType.Simple.FLAG,
            Simple.TEXT, ValueType.Simple.TEXT,
            Simple.BYTES, ValueType.Simple.BYTES)
        .getOrDefault(this, ValueType.Simple.OTHER);
  }

  /** A value of this type, in this type's unit. */
  default Value adopt(Value value) {
    if (this instanceof OfList list && value instanceof Value.Items items) {
      return new Value.Items(items.values().stream().map(list.element::adopt).toList());
    }
    if (this instanceof OfCurve kind && value instanceof Curve curve) {
      return curve.map(sample -> kind.element.adopt(sample).quantity());
    }
    return this instanceof OfQuantity wanted && value instanceof Quantity given
        ? given.in(wanted.unit())
        : value;
  }
}
