package org.canbench.cli.bus;

import org.canbench.cli.terminal.Converters;
import picocli.CommandLine.Option;

/** The bit rate of an adapter, where no bench gives it. Zero if the user has not either. */
public final class BitRateOption {
  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      converter = Converters.BitRateText.class,
      description = "Such as 500k, for SLCAN and PCAN adapters.")
  public int bitsPerSecond;
}
