package org.canbench.device.formula;

import java.util.List;
import java.util.stream.Stream;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.model.Address;

/** An expression that is ready to run: literals are read, and names are resolved. */
public sealed interface Formula {
  Formula UNKNOWN = new Unknown();

  Value evaluate(ValueSource source);

  /** The formulas that this one is made of. */
  default List<Formula> operands() {
    return List.of();
  }

  default Quantity quantity(ValueSource source) {
    return evaluate(source).quantity();
  }

  /** Evaluates a condition once, and keeps its parts. */
  default Comparison compare(ValueSource source) {
    return Comparison.ofFlag(evaluate(source));
  }

  default Stream<Input> inputs() {
    return this instanceof Asked asked
        ? Stream.of(asked.input)
        : operands().stream().flatMap(Formula::inputs);
  }

  /** A value that the text alone gives. */
  record Known(Value value) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      return value;
    }
  }

  /** Stands for text whose fault is reported elsewhere. */
  record Unknown() implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      throw new NotKnownException();
    }
  }

  /** Stands for text that has no value, such as a number with an unknown unit. */
  record Faulty(String message) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      throw new ValueException(message);
    }
  }

  /** A value that the source gives. */
  record Asked(Input input) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      return source.valueOf(input);
    }
  }

  /** An object of the device, whose address may depend on the node ID. */
  record ObjectAt(Formula index, Formula subIndex) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      return source.valueOf(
          new Input.OwnObject(
              new Address(
                  index.quantity(source).toInt("an index", 0, 0xFFFF),
                  subIndex.quantity(source).toInt("a sub-index", 0, 0xFF))));
    }

    @Override
    public List<Formula> operands() {
      return List.of(index, subIndex);
    }
  }

  /** {@code not} before a flag, or a minus sign before a number. */
  record Negated(Formula operand, boolean logical) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      Value value = operand.evaluate(source);
      if (value instanceof Value.Invalid) {
        return value;
      }
      return logical ? new Value.Flag(!value.isTrue()) : value.quantity().negate();
    }

    @Override
    public List<Formula> operands() {
      return List.of(operand);
    }
  }

  /** The right side of {@code and} and {@code or} is evaluated only where it matters. */
  record Operation(Formula left, Operator operator, Formula right) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      Value first = left.evaluate(source);
      if (first instanceof Value.Flag flag
          && operator == (flag.set() ? Operator.OR : Operator.AND)) {
        return first;
      }
      return operator.apply(first, right.evaluate(source));
    }

    @Override
    public Comparison compare(ValueSource source) {
      return operator.compares()
          ? Comparison.of(left.evaluate(source), operator, right.evaluate(source))
          : Formula.super.compare(source);
    }

    @Override
    public List<Formula> operands() {
      return List.of(left, right);
    }
  }

  /** {@code second} is the upper limit, or else the tolerance around {@code first}. */
  record Limits(Formula value, Formula first, Formula second, boolean isTolerance)
      implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      return compare(source).outcome();
    }

    @Override
    public Comparison compare(ValueSource source) {
      Value measured = value.evaluate(source);
      return isTolerance
          ? Comparison.around(measured, first.evaluate(source), second.evaluate(source))
          : Comparison.between(measured, first.evaluate(source), second.evaluate(source));
    }

    @Override
    public List<Formula> operands() {
      return List.of(value, first, second);
    }
  }

  /** A call of a built-in function. */
  record Applied(BuiltinFunction function, List<Formula> operands) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      return function.apply(
          operands.stream().map(operand -> operand.evaluate(source)).toList(), source::breathe);
    }
  }

  /** A list, all of whose numbers come out in one unit. */
  record Listed(List<Formula> operands, ValueType element) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      return new Value.Items(
          operands.stream().map(operand -> element.adopt(operand.evaluate(source))).toList());
    }
  }

  /** One value of a list, or one of some bytes. */
  record ItemOf(Formula list, Formula position) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      Value all = list.evaluate(source);
      Quantity place = position.quantity(source);
      if (all instanceof Value.Bytes) {
        return BuiltinFunction.BYTE_AT.apply(List.of(all, place), source::breathe);
      }
      if (all.items().isEmpty()) {
        throw new ValueException("the list is empty");
      }
      return all.items().get(place.toInt("the position", 0, all.items().size() - 1));
    }

    @Override
    public List<Formula> operands() {
      return List.of(list, position);
    }
  }

  /** One field of a frame or block. */
  record FieldOf(Formula fields, int position) implements Formula {
    @Override
    public Value evaluate(ValueSource source) {
      return fields
          .evaluate(source)
          .as(Value.Fields.class, "a frame or block")
          .values()
          .get(position);
    }

    @Override
    public List<Formula> operands() {
      return List.of(fields);
    }
  }
}
