package org.canbench.trace;

import java.time.Duration;
import java.util.Optional;
import org.canbench.transport.Incident;

/** An error frame, a loss or a notice, with its time and bus. */
public record BusIncident(Duration time, String bus, Incident incident) {
  /** As a line of a candump log, in which lost frames show as the controller's overrun. */
  public Optional<String> toCandump() {
    return incident instanceof Incident.Notice
        ? Optional.empty()
        : Optional.of(
            "("
                + TraceRecord.textOf(time)
                + ") "
                + bus
                + " "
                + (incident instanceof Incident.Loss ? Incident.ErrorFrame.OVERRUN : incident));
  }
}
