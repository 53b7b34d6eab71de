package org.canbench.device.value;

import java.util.Optional;
import java.util.function.Supplier;

/** An expression needs a value that is not to be had here, such as a reading before the run. */
public final class NotKnownException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NotKnownException() {
    super("the value is not known yet", null, false, false);
  }

  /** Empty where the computation is faulty or lacks a value. */
  public static <T> Optional<T> attempt(Supplier<T> computation) {
    try {
      return Optional.of(computation.get());
    } catch (NotKnownException | ValueException e) {
      return Optional.empty();
    }
  }
}
