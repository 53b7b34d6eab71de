package org.canbench.transport.live;

import java.time.Duration;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;

/** Sees all that happens on one bus, on the thread of its loop. */
public interface BusMonitor {
  void frame(Duration time, Frame frame, boolean sent);

  void incident(Duration time, Incident incident);
}
