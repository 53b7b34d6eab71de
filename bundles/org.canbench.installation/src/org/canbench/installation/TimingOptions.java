package org.canbench.installation;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusSettings;
import org.canbench.transport.SamplePoint;
import org.canbench.transport.live.BusUri;

/**
 * The options that the URI of any bus takes: the data bit rate and the sample points. They count
 * before what the bench says.
 */
public final class TimingOptions {
  public static final String DATA_BIT_RATE = "data-bitrate";
  public static final String SAMPLE_POINT = "sample-point";
  public static final String DATA_SAMPLE_POINT = "data-sample-point";

  private TimingOptions() {}

  /** These settings with the options of the URI. */
  public static BusSettings settingsOf(BusUri uri, BusSettings given) throws BadInputException {
    try {
      return apply(uri, given);
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(uri + ": " + e.getMessage());
    }
  }

  /** Throws an IllegalArgumentException if an option is wrong, or does not fit the settings. */
  static BusSettings apply(BusUri uri, BusSettings given) {
    Optional<BusSettings.Phase> data =
        uri.option(DATA_BIT_RATE)
            .map(BitRate::parseData)
            .map(
                rate ->
                    new BusSettings.Phase(
                        rate,
                        given
                            .data()
                            .map(BusSettings.Phase::samplePoint)
                            .orElse(OptionalDouble.empty())))
            .or(given::data);
    return new BusSettings(
        sampled(given.nominal(), uri.option(SAMPLE_POINT), "a sample point needs the bit rate too"),
        sampled(
            data,
            uri.option(DATA_SAMPLE_POINT),
            "a data sample point needs the data bit rate too"));
  }

  private static Optional<BusSettings.Phase> sampled(
      Optional<BusSettings.Phase> phase, Optional<String> point, String complaint) {
    return point
        .map(
            text ->
                new BusSettings.Phase(
                    phase.orElseThrow(() -> new IllegalArgumentException(complaint)).bitRate(),
                    OptionalDouble.of(SamplePoint.parse(text))))
        .or(() -> phase);
  }

  /** The URI as its adapter gets it. */
  static BusUri without(BusUri uri) {
    Map<String, String> rest = new LinkedHashMap<>(uri.options());
    rest.keySet().removeAll(Set.of(DATA_BIT_RATE, SAMPLE_POINT, DATA_SAMPLE_POINT));
    return new BusUri(uri.scheme(), uri.place(), Collections.unmodifiableMap(rest));
  }
}
