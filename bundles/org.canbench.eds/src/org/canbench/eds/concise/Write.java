package org.canbench.eds.concise;

import org.canbench.model.Address;

/** One SDO download. */
public record Write(Address address, byte[] data) {}
