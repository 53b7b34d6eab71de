package org.canbench.transport;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** Counts the error frames and lost frames of one bus. */
public final class IncidentTally {
  private final Set<String> meanings = new LinkedHashSet<>();
  private long errorFrames;
  private long lost;
  private boolean exact = true;

  public void add(Incident incident) {
    if (incident instanceof Incident.Loss loss) {
      lost += loss.frames();
      exact &= loss.exact();
    } else if (incident instanceof Incident.ErrorFrame error) {
      errorFrames++;
      meanings.add(error.meaning());
      if (error.isOverrun()) {
        add(Incident.Loss.SOME);
      }
    }
  }

  public long lost() {
    return lost;
  }

  public boolean isEmpty() {
    return errorFrames == 0 && lost == 0;
  }

  /** Such as "2 error frames (no acknowledgement), at least 1 lost". */
  @Override
  public String toString() {
    return errorFrames
        + (errorFrames == 1 ? " error frame" : " error frames")
        + (meanings.isEmpty()
            ? ""
            : meanings.stream().limit(5).collect(Collectors.joining("; ", " (", ")")))
        + (exact ? ", " : ", at least ")
        + lost
        + (lost == 1 ? " frame lost" : " frames lost");
  }
}
