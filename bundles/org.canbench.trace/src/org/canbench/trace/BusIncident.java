package org.canbench.trace;

import java.time.Duration;
import org.canbench.transport.Incident;

/** An error frame, a loss or a notice, with its time and bus. */
public record BusIncident(Duration time, String bus, Incident incident) {}
