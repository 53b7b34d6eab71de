package org.canbench.device.formula;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.device.value.Value;

/** Goes through a list of up to a million values without holding up guards and other tasks. */
final class Paced {
  private static final int VALUES_AT_ONCE = 1000;

  private Paced() {}

  static Stream<Value> stream(List<Value> values, Runnable breathe) {
    return IntStream.range(0, values.size())
        .mapToObj(
            i -> {
              if ((i + 1) % VALUES_AT_ONCE == 0) {
                breathe.run();
              }
              return values.get(i);
            });
  }
}
