package org.canbench.transport.adapters;

import org.canbench.transport.BusException;

/**
 * JNA and jSerialComm unpack a library before they can work, which a locked-down machine may
 * forbid.
 */
final class NativeCode {
  private NativeCode() {}

  static BusException cannotLoad(String library, String folderProperty, LinkageError cause) {
    return new BusException(
        library
            + " cannot load its native code ("
            + String.valueOf(cause.getMessage()).lines().findFirst().orElse("")
            + "). Name a folder from which programs may run: CANBENCH_JAVA_OPTIONS=-D"
            + folderProperty
            + "=FOLDER");
  }
}
