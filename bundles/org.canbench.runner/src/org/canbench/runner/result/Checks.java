package org.canbench.runner.result;

import java.util.List;
import java.util.Map;
import org.canbench.model.file.Location;

/**
 * The checks of one test. All are counted; of very many, only an even selection is kept.
 *
 * @param kept in the order in which they ran
 */
public record Checks(List<Measurement> kept, Map<Key, Tally> tallies) {
  public static final Checks NONE = new Checks(List.of(), Map.of());

  /** Identifies the checks of one statement within the same sweeps. */
  public record Key(Location location, String name, List<String> variables) {
    public static Key of(Measurement point) {
      return new Key(
          point.location(),
          point.name(),
          point.sweep().stream().map(Measurement.Coordinate::name).toList());
    }
  }

  /** How often a check ran, and how often it failed. */
  public record Tally(long count, long failed) {}

  public long count() {
    return tallies.values().stream().mapToLong(Tally::count).sum();
  }

  public long failed() {
    return tallies.values().stream().mapToLong(Tally::failed).sum();
  }
}
