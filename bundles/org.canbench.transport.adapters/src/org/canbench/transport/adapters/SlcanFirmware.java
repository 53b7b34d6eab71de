package org.canbench.transport.adapters;

import java.util.Locale;
import java.util.Optional;

/** The kinds of SLCAN firmware, which differ in what they answer and in what a letter means. */
enum SlcanFirmware {
  /** Acknowledges commands, and gives its status to F. */
  LAWICEL,
  /** Acknowledges nothing, and ignores L. Its S7 is 750 kbit/s. */
  CANABLE,
  /** The same with CAN FD at Y2 and Y5. Its S7 is 1.43 Mbit/s. */
  CANABLE_2,
  /** Takes F for a filter, and M1 for listen-only. */
  WEACT,
  /** Names a version that we do not know, so it gets only the commands that all share. */
  OTHER,
  /** Has answered nothing, not even V. It may be a CANable. */
  MUTE;

  boolean isCanable() {
    return this == CANABLE || this == CANABLE_2;
  }

  /** The kind that gives this line in answer to V, if the line can be such an answer. */
  static Optional<SlcanFirmware> named(String line) {
    String text = line.toLowerCase(Locale.ROOT);
    if (text.contains("weact")) {
      return Optional.of(WEACT);
    }
    if (text.matches(".*canable[-_ ]?2.*")) {
      return Optional.of(CANABLE_2);
    }
    // A git version, and the address of the repository.
    if (text.contains("canable") || text.matches("[!-~]+ [!-~]+[/:][!-~]+")) {
      return Optional.of(CANABLE);
    }
    if (text.matches("v\\w{4}")) {
      return Optional.of(LAWICEL);
    }
    return Optional.of(OTHER).filter(kind -> text.matches("v[ -~]+|[ -~]*[ .][ -~]*"));
  }
}
