package org.canbench.device.formula;

import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;

/** Supplies the inputs of formulas. Throws a {@link NotKnownException} for one that it lacks. */
@FunctionalInterface
public interface ValueSource {
  ValueSource NONE =
      input -> {
        throw new NotKnownException();
      };

  Value valueOf(Input input);

  /** Is called again and again during long work, so that other tasks can go on. */
  default void breathe() {}

  default ValueSource with(Word word, Value value) {
    return input -> input == word ? value : valueOf(input);
  }

  /** Adds the words {@code id} and {@code address}. */
  default ValueSource at(int nodeNumber) {
    Quantity number = Quantity.of(nodeNumber);
    return input -> input == Word.ID || input == Word.ADDRESS ? number : valueOf(input);
  }
}
