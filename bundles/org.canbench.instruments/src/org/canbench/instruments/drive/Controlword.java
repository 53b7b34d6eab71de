package org.canbench.instruments.drive;

/** Object 0x6040, with the value that it had at the last look. */
record Controlword(int bits, int before) {
  /** What a word asks of the state machine. */
  enum Command {
    DISABLE_VOLTAGE,
    QUICK_STOP,
    SHUTDOWN,
    SWITCH_ON,
    ENABLE_OPERATION,
    NONE
  }

  static final int START = 4;
  static final int FAULT_RESET = 7;
  private static final int HALT = 8;

  boolean has(int bit) {
    return (bits >> bit & 1) != 0;
  }

  boolean rose(int bit) {
    return has(bit) && (before >> bit & 1) == 0;
  }

  boolean halts() {
    return has(HALT);
  }

  Command command() {
    if (has(FAULT_RESET)) {
      return Command.NONE;
    }
    if (!has(1)) {
      return Command.DISABLE_VOLTAGE;
    }
    if (!has(2)) {
      return Command.QUICK_STOP;
    }
    if (!has(0)) {
      return Command.SHUTDOWN;
    }
    return has(3) ? Command.ENABLE_OPERATION : Command.SWITCH_ON;
  }
}
