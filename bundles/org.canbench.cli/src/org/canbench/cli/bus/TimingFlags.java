package org.canbench.cli.bus;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.TimingOptions;
import picocli.CommandLine.Option;

/** The data bit rate and the sample points, for each bus whose URI does not have its own. */
public final class TimingFlags {
  @Option(
      names = "--data-bitrate",
      paramLabel = "RATE",
      description = "Opens the bus for CAN FD with this data bit rate, such as 2M.")
  private String dataBitRate;

  @Option(
      names = "--sample-point",
      paramLabel = "PERCENT",
      description = "Such as 87.5, for adapters that can set it.")
  private String samplePoint;

  @Option(
      names = "--data-sample-point",
      paramLabel = "PERCENT",
      description = "The same for the data phase of CAN FD.")
  private String dataSamplePoint;

  /** Each text is that of a {@code --bus}. */
  public BusChoice choose(List<String> uris) throws BadInputException {
    Map<String, String> options = new LinkedHashMap<>();
    options.put(TimingOptions.DATA_BIT_RATE, dataBitRate);
    options.put(TimingOptions.SAMPLE_POINT, samplePoint);
    options.put(TimingOptions.DATA_SAMPLE_POINT, dataSamplePoint);
    options.values().removeIf(Objects::isNull);
    if (uris.isEmpty() && !options.isEmpty()) {
      throw BadInputException.plain(
          "--"
              + options.keySet().iterator().next()
              + " needs a --bus; a simulation runs as its bench says");
    }
    return BusChoice.parse(uris).withDefaults(options);
  }
}
