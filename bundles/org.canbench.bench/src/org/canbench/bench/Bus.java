package org.canbench.bench;

/** One CAN bus of a bench. */
public record Bus(String name, int bitsPerSecond) {}
