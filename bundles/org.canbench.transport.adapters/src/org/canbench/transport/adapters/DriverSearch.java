package org.canbench.transport.adapters;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.canbench.transport.BusException;

/**
 * Finds and loads vendors' libraries.
 *
 * @param folders searched before the system's own places
 */
public record DriverSearch(OperatingSystem system, List<File> folders) {
  private static final String VARIABLE = "CANBENCH_DRIVERS";

  /** JNA unloads what nobody refers to, and a driver's own threads would not survive that. */
  private static final Map<String, Library> LOADED = new HashMap<>();

  static DriverSearch current() {
    List<String> folders =
        new ArrayList<>(
            Arrays.asList(System.getenv().getOrDefault(VARIABLE, "").split(File.pathSeparator)));
    OperatingSystem system = OperatingSystem.current();
    if (system == OperatingSystem.MACOS) {
      // A signed Java does not search these by itself.
      folders.addAll(List.of("/usr/local/lib", "/opt/homebrew/lib"));
    }
    return new DriverSearch(
        system,
        folders.stream()
            .map(folder -> folder.replace("\"", "").strip())
            .filter(folder -> !folder.isEmpty())
            .map(File::new)
            .toList());
  }

  /** For a library whose functions are called as the methods are. */
  <T extends Library> T load(DriverLibrary library, Class<T> calls) throws BusException {
    return load(library, calls, Map.of());
  }

  <T extends Library> T load(
      DriverLibrary library, Class<T> calls, Map<String, FunctionMapper> options)
      throws BusException {
    requireJna();
    String name = library.file(system);
    for (File folder : folders) {
      File file = new File(folder, name).getAbsoluteFile();
      if (file.isFile()) {
        try {
          return load(file.getPath(), calls, options);
        } catch (LinkageError e) {
          throw new BusException(
              file
                  + " cannot be loaded. It must be built for this system and processor, with 64"
                  + " bits. "
                  + library.advice(system));
        }
      }
    }
    if (!library.existsOn(system)) {
      throw new BusException(
          "this system cannot have the library " + name + ". " + library.advice(system));
    }
    try {
      return load(name, calls, options);
    } catch (LinkageError e) {
      throw new BusException(
          "the library "
              + name
              + " was not found. "
              + library.advice(system)
              + ". If it is in a folder of its own, name that in the variable "
              + VARIABLE);
    }
  }

  private static <T extends Library> T load(
      String name, Class<T> calls, Map<String, FunctionMapper> options) {
    synchronized (LOADED) {
      return calls.cast(LOADED.computeIfAbsent(name, key -> Native.load(name, calls, options)));
    }
  }

  /** Its failure must not be taken for a missing driver. */
  private static void requireJna() throws BusException {
    try {
      Native.getLastError();
    } catch (LinkageError e) {
      throw NativeCode.cannotLoad("JNA", "jna.tmpdir", e);
    }
  }
}
