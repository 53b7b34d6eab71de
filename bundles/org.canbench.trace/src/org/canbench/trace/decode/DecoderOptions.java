package org.canbench.trace.decode;

import java.util.Map;
import org.canbench.device.Bench;
import org.canbench.device.dbc.Dbc;
import org.canbench.transport.BusSettings;

/**
 * What a decoder is told beforehand.
 *
 * @param channels the bench's name for a bus of the trace, where they differ
 * @param settings count before those of the bench, if they have a bit rate
 */
public record DecoderOptions(
    Bench bench, Dbc database, Map<String, String> channels, BusSettings settings) {
  public static DecoderOptions of(Bench bench) {
    return new DecoderOptions(bench, Dbc.EMPTY, Map.of(), BusSettings.UNKNOWN);
  }
}
