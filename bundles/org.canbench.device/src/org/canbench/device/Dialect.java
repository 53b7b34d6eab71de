package org.canbench.device;

import java.util.Arrays;
import java.util.Optional;

/** A way in which a device departs from the standard; a word of the {@code dialect} line. */
public enum Dialect {
  READS_CONFIRMED_AS_WRITES("readsConfirmedAsWrites"),
  REMAPS_WHILE_VALID("remapsWhileValid"),
  REMAPS_ONLY_PRE_OPERATIONAL("remapsOnlyPreoperational"),
  RESET_UNCONFIGURES("resetUnconfigures"),
  UNCONFIGURES_UNLESS_STARTED("unconfiguresUnlessStarted"),
  SHARES_EVENT_TIMER("sharesEventTimer"),
  KEEPS_WRITES("keepsWrites"),
  LSS_SHORT_FRAMES("lssShortFrames"),
  LSS_ANSWERS_GLOBAL_SWITCH("lssAnswersGlobalSwitch"),
  LSS_NO_STORE("lssNoStore"),
  LSS_NO_FASTSCAN("lssNoFastscan"),
  NO_ERROR_QUEUE("noErrorQueue"),
  NO_IDENTITY("noIdentity");

  private final String word;

  Dialect(String word) {
    this.word = word;
  }

  public static Optional<Dialect> named(String word) {
    return Arrays.stream(values()).filter(dialect -> dialect.word.equals(word)).findFirst();
  }

  @Override
  public String toString() {
    return word;
  }
}
