package org.canbench.lang.model;

import java.util.stream.Collectors;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Choice;
import org.canbench.lang.ast.Enumeration;
import org.canbench.lang.ast.Layout;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Unit;
import org.canbench.lang.value.Units;
import org.canbench.lang.value.Value;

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
  record OfChoice(Enumeration enumeration) implements Type {
    @Override
    public String toString() {
      return enumeration.getChoices().stream()
          .map(Choice::getName)
          .collect(Collectors.joining(", ", "a choice of " + enumeration.getName() + " (", ")"));
    }
  }

  /** The content of a frame or block. */
  record OfFields(Layout layout) implements Type {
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
    return this == Simple.UNKNOWN || other == Simple.UNKNOWN || equals(other);
  }

  /** The type of a step between two values of this one. */
  default Type difference() {
    return this instanceof OfQuantity quantity
        ? new OfQuantity(quantity.unit().difference())
        : this;
  }

  /** A value of this type, in this type's unit. */
  default Value adopt(Value value) {
    return this instanceof OfQuantity wanted && value instanceof Quantity given
        ? given.in(wanted.unit())
        : value;
  }
}
