package org.canbench.canopen.sdo;

import java.util.Arrays;

/** Why an SDO transfer was given up. Devices may send codes beyond these. */
public enum AbortCode {
  TOGGLE(0x05030000, "the toggle bit did not alternate"),
  TIMEOUT(0x05040000, "the transfer timed out"),
  BAD_COMMAND(0x05040001, "the command is unknown or out of place"),
  BLOCK_SIZE(0x05040002, "the block size is invalid"),
  SEQUENCE(0x05040003, "the sequence number is invalid"),
  CRC(0x05040004, "the CRC is wrong"),
  OUT_OF_MEMORY(0x05040005, "out of memory"),
  UNSUPPORTED_ACCESS(0x06010000, "this access is not supported"),
  WRITE_ONLY(0x06010001, "the object is write-only"),
  READ_ONLY(0x06010002, "the object is read-only"),
  NO_OBJECT(0x06020000, "the object does not exist"),
  NOT_MAPPABLE(0x06040041, "the object cannot be mapped to a PDO"),
  PDO_TOO_LONG(0x06040042, "the mapping is longer than a PDO"),
  PARAMETER_CONFLICT(0x06040043, "the value conflicts with another parameter"),
  INTERNAL_CONFLICT(0x06040047, "there is a conflict inside the device"),
  HARDWARE(0x06060000, "the hardware failed"),
  WRONG_LENGTH(0x06070010, "the length does not match the type"),
  TOO_LONG(0x06070012, "the data is too long for the type"),
  TOO_SHORT(0x06070013, "the data is too short for the type"),
  NO_SUB_INDEX(0x06090011, "the sub-index does not exist"),
  INVALID_VALUE(0x06090030, "the value is not allowed"),
  TOO_HIGH(0x06090031, "the value is too high"),
  TOO_LOW(0x06090032, "the value is too low"),
  LIMITS_CROSSED(0x06090036, "the maximum is below the minimum"),
  NO_CONNECTION(0x060A0023, "no SDO connection is free"),
  GENERAL(0x08000000, "general error"),
  CANNOT_STORE(0x08000020, "the data cannot be stored"),
  LOCAL_CONTROL(0x08000021, "the device is under local control"),
  DEVICE_STATE(0x08000022, "the device's present state does not allow it"),
  NO_DICTIONARY(0x08000023, "the device has no dictionary"),
  NO_DATA(0x08000024, "no data is available");

  private final int code;
  private final String words;

  AbortCode(int code, String words) {
    this.code = code;
    this.words = words;
  }

  public int code() {
    return code;
  }

  /** Words and number, for any code. */
  public static String describe(int code) {
    String words =
        Arrays.stream(values())
            .filter(known -> known.code == code)
            .map(known -> known.words)
            .findFirst()
            .orElse("a reason of the manufacturer's own");
    return describe(words, code);
  }

  static String describe(String words, int code) {
    return String.format("%s (abort 0x%08X)", words, code);
  }
}
