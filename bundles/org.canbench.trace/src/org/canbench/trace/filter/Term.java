package org.canbench.trace.filter;

import java.util.function.Predicate;
import org.canbench.trace.decode.Meaning;

/** A part of a filter. Most of its work is done once for all frames of a meaning. */
@FunctionalInterface
interface Term {
  /** {@code start} is the time of the trace's first frame. */
  FrameTest narrow(Meaning meaning, long start);

  static Term where(Predicate<Meaning> condition) {
    return (meaning, start) -> FrameTest.of(condition.test(meaning));
  }

  default Term and(Term other) {
    return (meaning, start) -> narrow(meaning, start).and(other.narrow(meaning, start));
  }

  default Term or(Term other) {
    return (meaning, start) -> narrow(meaning, start).or(other.narrow(meaning, start));
  }

  default Term negated() {
    return (meaning, start) -> narrow(meaning, start).negated();
  }
}
