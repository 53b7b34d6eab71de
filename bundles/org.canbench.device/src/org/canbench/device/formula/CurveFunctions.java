package org.canbench.device.formula;

import java.util.List;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Units;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;

/** The built-in functions that make or take a curve. */
final class CurveFunctions {
  private CurveFunctions() {}

  static Value apply(BuiltinFunction function, List<Value> arguments, Runnable breathe) {
    if (function == BuiltinFunction.CURVE) {
      return ofList(arguments, breathe);
    }
    Curve curve = arguments.get(0).as(Curve.class, "a curve");
    return switch (function) {
      case SAMPLES -> new Value.Items(Paced.stream(curve.samples(), breathe).toList());
      case VALUE_AT -> {
        double time = Curve.secondsOf(arguments.get(1));
        yield curve.covers(time)
            ? Curve.rounded(curve.interpolate(time), curve.unit())
            : outside(arguments.get(1), curve);
      }
      case SLICE -> slice(curve, arguments.get(1), arguments.get(2));
      default -> measure(function, curve, arguments.get(1).quantity(), arguments.get(2).quantity());
    };
  }

  private static Curve ofList(List<Value> arguments, Runnable breathe) {
    List<Value> samples = arguments.get(0).items();
    Unit unit =
        samples.stream()
            .filter(Quantity.class::isInstance)
            .map(sample -> sample.quantity().unit())
            .findFirst()
            .orElseThrow(() -> new ValueException("a curve needs at least one valid sample"));
    return Curve.evenly(
        arguments.size() > 2 ? Curve.secondsOf(arguments.get(2)) : 0,
        Curve.secondsOf(arguments.get(1)),
        Paced.stream(samples, breathe)
            .mapToDouble(sample -> Curve.amountOf(sample, unit))
            .toArray(),
        unit);
  }

  private static Value outside(Value time, Curve curve) {
    return new Value.Invalid(time + " lies outside " + curve);
  }

  private static Value slice(Curve curve, Value first, Value last) {
    double from = Curve.secondsOf(first);
    double to = Curve.secondsOf(last);
    if (from >= to) {
      throw new ValueException("a slice must end after its start");
    }
    return curve.covers(from) && curve.covers(to)
        ? curve.slice(from, to)
        : outside(curve.covers(from) ? last : first, curve);
  }

  private static Value measure(
      BuiltinFunction function, Curve curve, Quantity first, Quantity second) {
    if (curve.firstInvalid().isPresent()) {
      return new Value.Invalid(
          "the curve has a gap or an invalid sample at "
              + Curve.rounded(curve.secondsAt(curve.firstInvalid().getAsInt()), Units.SECOND));
    }
    if (function == BuiltinFunction.SETTLING_TIME) {
      Comparison band = Comparison.around(first, first, second);
      double low = Curve.amountOf(band.low().orElseThrow(), curve.unit());
      double high = Curve.amountOf(band.high().orElseThrow(), curve.unit());
      if (low == high) {
        throw new ValueException("the band has no width; around zero, give it in the curve's unit");
      }
      return StepResponse.settlingTime(curve, low, high);
    }
    StepResponse step =
        new StepResponse(
            curve, Curve.amountOf(first, curve.unit()), Curve.amountOf(second, curve.unit()));
    return function == BuiltinFunction.RISE_TIME ? step.riseTime() : step.overshoot();
  }
}
