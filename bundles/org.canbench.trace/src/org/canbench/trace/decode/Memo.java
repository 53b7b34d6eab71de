package org.canbench.trace.decode;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.LongFunction;

/** Remembers recent results of a slow function. Any thread may ask. */
final class Memo<T> {
  private static final int BITS = 8;

  private record Result<T>(long key, T value) {}

  private final AtomicReferenceArray<Result<T>> results = new AtomicReferenceArray<>(1 << BITS);
  private final LongFunction<T> function;

  Memo(LongFunction<T> function) {
    this.function = function;
  }

  T at(long key) {
    // The odd factor spreads the keys over the top bits.
    int place = (int) (key * 0x9E3779B97F4A7C15L >>> Long.SIZE - BITS);
    Result<T> result = results.getAcquire(place);
    if (result == null || result.key != key) {
      result = new Result<>(key, function.apply(key));
      results.setRelease(place, result);
    }
    return result.value;
  }
}
