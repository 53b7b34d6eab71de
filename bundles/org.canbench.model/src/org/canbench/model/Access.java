package org.canbench.model;

import java.util.Locale;
import java.util.Optional;

/** Who may read and write an entry. */
public enum Access {
  RO,
  WO,
  RW,
  /** Writable, and an input of the process: meant for a TPDO. */
  RWR,
  /** Writable, and an output of the process: meant for an RPDO. */
  RWW,
  CONST;

  public static Optional<Access> named(String text) {
    for (Access access : values()) {
      if (access.name().equalsIgnoreCase(text)) {
        return Optional.of(access);
      }
    }
    return Optional.empty();
  }

  public boolean isReadable() {
    return this != WO;
  }

  public boolean isWritable() {
    return this != RO && this != CONST;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
