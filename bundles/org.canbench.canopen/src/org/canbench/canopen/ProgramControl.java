package org.canbench.canopen;

import java.util.List;

/** The objects and codes of the program download of CiA 302-3. The sub-index names the program. */
public final class ProgramControl {
  public static final int DATA = 0x1F50;
  public static final int CONTROL = 0x1F51;
  public static final int SOFTWARE_ID = 0x1F56;
  public static final int FLASH_STATUS = 0x1F57;

  /** Each is a command when it is written, and the state that follows from it when it is read. */
  public static final int STOP = 0;

  public static final int START = 1;
  public static final int RESET = 2;
  public static final int CLEAR = 3;

  /** Zephyr's addition: it reads so while a new program is on trial, and writing it keeps that. */
  public static final int CONFIRM = 0x80;

  public static final int NO_VALID_PROGRAM = 1;
  public static final int NOT_CLEARED = 4;

  private static final List<String> ERRORS =
      List.of(
          "no error",
          "there is no valid program",
          "the format of the data is unknown",
          "the data has a faulty format or CRC",
          "the flash was not cleared before it was written",
          "the flash could not be written",
          "an address is wrong",
          "the flash is write-protected");

  private ProgramControl() {}

  /** The value of 0x1F57. */
  public record FlashStatus(long bits) {
    public static FlashStatus of(boolean busy, int error) {
      return new FlashStatus((busy ? 1 : 0) | error << 1);
    }

    public boolean isBusy() {
      return (bits & 1) != 0;
    }

    public int error() {
      return (int) (bits >> 1 & 0x7F);
    }

    @Override
    public String toString() {
      int error = error();
      String words =
          error < ERRORS.size()
              ? ERRORS.get(error)
              : error == 63
                  ? "an unspecified error"
                  : (error < 64 ? "the unknown error " : "the manufacturer's error ") + error;
      return String.format("%s (0x1F57 is 0x%08X)", isBusy() ? "busy" : words, bits);
    }
  }
}
