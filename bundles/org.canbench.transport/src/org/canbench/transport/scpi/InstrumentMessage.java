package org.canbench.transport.scpi;

import java.time.Duration;

/**
 * One line of an instrument's traffic.
 *
 * @param sent whether Canbench sent it
 * @param text printable, and shortened if it was long
 */
public record InstrumentMessage(Duration time, String instrument, boolean sent, String text) {}
