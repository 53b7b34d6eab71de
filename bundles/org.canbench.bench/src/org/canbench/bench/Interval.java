package org.canbench.bench;

import org.canbench.lang.ast.Span;
import org.canbench.lang.eval.Evaluator;

/** Whole numbers between two bounds, both included. */
record Interval(long low, long high) {
  static Interval of(Span span, Evaluator evaluator) {
    long low = evaluator.quantity(span.getLow()).toInteger().longValue();
    return new Interval(
        low,
        span.getHigh() == null ? low : evaluator.quantity(span.getHigh()).toInteger().longValue());
  }

  boolean contains(long number) {
    return number >= low && number <= high;
  }
}
