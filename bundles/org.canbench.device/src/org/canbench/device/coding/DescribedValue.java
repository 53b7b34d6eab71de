package org.canbench.device.coding;

import java.util.stream.Stream;
import org.canbench.device.formula.Formula;

/** A member of a description that has a value: a signal, a frame or a block. */
public sealed interface DescribedValue permits Signal, Layout {
  String name();

  /** Those that turn its bytes into values, and back. */
  Stream<Formula> formulas();
}
