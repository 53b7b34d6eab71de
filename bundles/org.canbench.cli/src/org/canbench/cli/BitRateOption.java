package org.canbench.cli;

import picocli.CommandLine.Option;

/** The bit rate of an adapter, where no bench gives it. Zero if the user has not either. */
final class BitRateOption {
  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      converter = Converters.BitRateText.class,
      description = "Such as 500k, for SLCAN and PCAN adapters.")
  int bitsPerSecond;
}
