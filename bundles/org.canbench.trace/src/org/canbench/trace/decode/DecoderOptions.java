package org.canbench.trace.decode;

import java.util.Map;
import org.canbench.device.Bench;
import org.canbench.device.dbc.Dbc;

/**
 * What a decoder is told beforehand.
 *
 * @param channels the bench's name for a bus of the trace, where they differ
 * @param bitRate for buses that the bench does not have; zero if it is not known
 */
public record DecoderOptions(Bench bench, Dbc database, Map<String, String> channels, int bitRate) {
  public static DecoderOptions of(Bench bench) {
    return new DecoderOptions(bench, Dbc.EMPTY, Map.of(), 0);
  }
}
