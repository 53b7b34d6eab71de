package org.canbench.runner.result;

import java.util.List;
import org.canbench.device.value.Curve;

/**
 * A curve for the report.
 *
 * @param sweep the variables of the sweeps around it, the outermost first
 * @param curve all its samples, or of very many those that can be seen
 */
public record Plot(String name, List<Measurement.Coordinate> sweep, Curve curve) {
  public static final int MOST_IN_A_TEST = 100;
  private static final int MOST_SAMPLES = 5000;

  public static Plot of(String name, List<Measurement.Coordinate> sweep, Curve whole) {
    return new Plot(name, sweep, whole.thinned(MOST_SAMPLES));
  }
}
