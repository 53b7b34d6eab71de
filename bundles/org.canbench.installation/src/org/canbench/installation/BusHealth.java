package org.canbench.installation;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.canbench.trace.BusIncident;
import org.canbench.transport.Incident;
import org.canbench.transport.IncidentTally;

/** Counts the error frames and lost frames of each bus, and passes notices on at once. */
public final class BusHealth {
  private final Map<String, IncidentTally> tallies = new TreeMap<>();
  private final Consumer<String> log;

  public BusHealth(Consumer<String> log) {
    this.log = log;
  }

  public void add(BusIncident happened) {
    if (happened.incident() instanceof Incident.Notice notice) {
      log.accept("Bus " + happened.bus() + ": " + notice.text());
    } else {
      tallies.computeIfAbsent(happened.bus(), bus -> new IncidentTally()).add(happened.incident());
    }
  }

  public boolean hasLostFrames() {
    return tallies.values().stream().anyMatch(tally -> tally.lost() > 0);
  }

  /** Logs the counts that are not zero, and starts again. */
  public void report() {
    tallies.forEach((bus, tally) -> log.accept("Bus " + bus + ": " + tally));
    tallies.clear();
  }
}
