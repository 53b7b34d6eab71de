package org.canbench.installation;

import org.canbench.trace.BusIncident;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.scpi.InstrumentMessage;

/** Takes what happens on the buses of a connection, on the thread of its loop. */
public interface BusTap {
  default void frame(TraceRecord record) {}

  default void incident(BusIncident incident) {}

  /** A line to or from an instrument. */
  default void message(InstrumentMessage message) {}

  /** Something that the user must know before working on these buses. */
  default void warning(String text) {}
}
