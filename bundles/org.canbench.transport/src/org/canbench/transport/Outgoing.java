package org.canbench.transport;

/** A frame in a queue, and what to do once it has left. */
public record Outgoing(Frame frame, Runnable whenSent) {}
