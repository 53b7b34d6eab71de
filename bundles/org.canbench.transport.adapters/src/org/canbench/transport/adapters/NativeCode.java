package org.canbench.transport.adapters;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import java.util.Map;
import org.canbench.transport.BusException;

/**
 * JNA and jSerialComm unpack a library before they can work, which a locked-down machine may
 * forbid.
 */
final class NativeCode {
  private NativeCode() {}

  /** JNA's options for a library that calls our {@code read} PREFIX{@code Read}. */
  static Map<String, FunctionMapper> capitalised(String prefix) {
    return Map.of(
        Library.OPTION_FUNCTION_MAPPER,
        (library, method) ->
            prefix
                + Character.toUpperCase(method.getName().charAt(0))
                + method.getName().substring(1));
  }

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
