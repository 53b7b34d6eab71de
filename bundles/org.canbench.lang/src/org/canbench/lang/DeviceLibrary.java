package org.canbench.lang;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The devices that a bench can use without an import. */
public interface DeviceLibrary {
  /** The names of its .device files. */
  List<String> descriptions();

  /** Opens a description, or an EDS that one names. */
  InputStream open(String name) throws IOException;

  /** Whether a {@code simulator} line may name this model. */
  boolean hasSimulator(String model);

  /** Whether the model's outputs can be wired back to its inputs. */
  default boolean holdsItsOutputs(String model) {
    return false;
  }
}
