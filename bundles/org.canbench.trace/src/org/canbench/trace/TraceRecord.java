package org.canbench.trace;

import java.time.Duration;
import org.canbench.transport.Frame;

/**
 * A frame as it was seen on a bus.
 *
 * @param time when its last bit had passed
 * @param sent whether Canbench sent it
 */
public record TraceRecord(Duration time, String bus, Frame frame, boolean sent) {}
