package org.canbench.lang.compile;

import java.util.Optional;
import java.util.OptionalDouble;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Syntax;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusSettings;
import org.canbench.transport.SamplePoint;

/** Compiles the line of a bus. A fault in it is a ValueException. */
public final class BusLines {
  private BusLines() {}

  public static BusSettings settingsOf(BusDecl bus) {
    try {
      return new BusSettings(
          Optional.of(phaseOf(bus.getBitrate(), BitRate.FASTEST, bus.getSamplePoint())),
          Optional.ofNullable(bus.getDataBitrate())
              .map(rate -> phaseOf(rate, BitRate.FASTEST_DATA, bus.getDataSamplePoint())));
    } catch (IllegalArgumentException e) {
      throw new ValueException(e.getMessage());
    }
  }

  private static BusSettings.Phase phaseOf(Literal rate, int fastest, Literal samplePoint) {
    return new BusSettings.Phase(
        Quantity.of(Literals.quantity(rate).base()).toInt("the bits per second", 1000, fastest),
        samplePoint == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(SamplePoint.parse(Syntax.textOf(samplePoint))));
  }
}
