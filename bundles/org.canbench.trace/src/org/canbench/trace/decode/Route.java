package org.canbench.trace.decode;

/** Takes the frames of one identifier, in their order. */
@FunctionalInterface
interface Route {
  Meaning decode(DecodedFrame frame);
}
