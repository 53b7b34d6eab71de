package org.canbench.model;

/** One SDO download. */
public record ObjectWrite(Address address, byte[] data) {}
