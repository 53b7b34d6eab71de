package org.canbench.lang.eval;

import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.lang.ast.Literal;

/** The values of the numbers in a file. */
public final class Literals {
  private Literals() {}

  public static Quantity quantity(Literal literal) {
    return new Quantity(
        NumberText.number(literal.getNumber()),
        literal.getUnit() == null ? Unit.NONE : NumberText.unit(literal.getUnit()));
  }
}
