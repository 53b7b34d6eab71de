package org.canbench.trace.filter;

import org.canbench.trace.decode.DecodedFrame;

/** What is left of a filter once the frame's meaning is known. */
@FunctionalInterface
public interface FrameTest {
  FrameTest ALWAYS = frame -> true;
  FrameTest NEVER = frame -> false;

  boolean passes(DecodedFrame frame);

  static FrameTest of(boolean outcome) {
    return outcome ? ALWAYS : NEVER;
  }

  default FrameTest negated() {
    return this == ALWAYS ? NEVER : this == NEVER ? ALWAYS : frame -> !passes(frame);
  }

  default FrameTest and(FrameTest other) {
    if (this == NEVER || other == ALWAYS) {
      return this;
    }
    return this == ALWAYS || other == NEVER ? other : frame -> passes(frame) && other.passes(frame);
  }

  default FrameTest or(FrameTest other) {
    return negated().and(other.negated()).negated();
  }
}
