package org.canbench.canopen.sdo;

import org.canbench.model.Address;

/** The values behind an SDO server. */
public interface ObjectStore {
  byte[] read(Address address) throws SdoException;

  /**
   * Called before any data arrives, so that a long download is refused at once.
   *
   * @return the size of the object's type in bytes, or zero if any length will do
   */
  int checkWritable(Address address) throws SdoException;

  void write(Address address, byte[] data) throws SdoException;
}
