package org.canbench.trace.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Says what the messages mean that J1939 itself defines. */
final class J1939Words {
  private static final int REQUEST = 0xEA00;
  private static final int ADDRESS_CLAIM = 0xEE00;
  private static final int ACTIVE_FAULTS = 0xFECA;
  private static final int PAST_FAULTS = 0xFECB;
  private static final int NO_ADDRESS = 0xFE;
  private static final int CONDITION_EXISTS = 31;
  private static final List<String> LAMPS = List.of("protect", "amber", "red", "malfunction");
  private static final List<String> FAILURE_MODES =
      List.of(
          "far too high",
          "far too low",
          "erratic",
          "voltage too high",
          "voltage too low",
          "open circuit",
          "current too high",
          "mechanics do not respond",
          "wrong frequency",
          "wrong update rate",
          "changes too fast",
          "cause unknown",
          "faulty device",
          "out of calibration",
          "special instructions",
          "slightly too high",
          "too high",
          "slightly too low",
          "too low",
          "bad data received",
          "drifted high",
          "drifted low");

  private J1939Words() {}

  /** Empty for any other parameter group. */
  static Optional<Function<byte[], String>> of(int pgn, int source) {
    return Optional.<Function<byte[], String>>ofNullable(
        switch (pgn) {
          case REQUEST -> J1939Words::request;
          case ADDRESS_CLAIM -> data -> claim(data, source);
          case ACTIVE_FAULTS -> data -> "DM1: " + faults(data, "no active fault");
          case PAST_FAULTS -> data -> "DM2: " + faults(data, "no past fault");
          default -> null;
        });
  }

  static long number(byte[] data, int from, int count) {
    long number = 0;
    for (int i = from + count - 1; i >= from; i--) {
      number = number << 8 | data[i] & 0xFF;
    }
    return number;
  }

  private static String request(byte[] data) {
    return data.length < 3 ? "request, too short" : "request for PGN " + number(data, 0, 3);
  }

  private static String claim(byte[] data, int source) {
    if (data.length < Long.BYTES) {
      return "address claim, too short";
    }
    long name = number(data, 0, Long.BYTES);
    return (source == NO_ADDRESS ? "cannot claim an address" : "claims its address")
        + ": maker "
        + (name >> 21 & 0x7FF)
        + ", serial "
        + (name & 0x1FFFFF)
        + ", function "
        + (name >> 40 & 0xFF);
  }

  private static String faults(byte[] data, String none) {
    if (data.length < 6) {
      return "too short";
    }
    List<String> parts = new ArrayList<>();
    for (int start = 2; start + 4 <= data.length; start += 4) {
      long code = number(data, start, 4);
      // Zeros mean no fault, and ones are padding.
      if ((code & 0xFFFFFF) != 0 && (code & 0xFFFFFF) != 0xFFFFFF) {
        parts.add(fault(code));
      }
    }
    if (parts.isEmpty()) {
      parts.add(none);
    }
    for (int lamp = 0; lamp < LAMPS.size(); lamp++) {
      if ((data[0] >> 2 * lamp & 3) == 1) {
        parts.add(LAMPS.get(lamp) + " lamp on");
      }
    }
    return String.join("; ", parts);
  }

  private static String fault(long code) {
    int mode = (int) (code >> 16 & 31);
    long count = code >> 24 & 0x7F;
    return "SPN "
        + (code & 0xFFFF | (code >> 21 & 7) << 16)
        + (code >> 31 == 0 ? "" : " (in doubt: the device uses an old layout)")
        + " FMI "
        + mode
        + (mode < FAILURE_MODES.size()
            ? " (" + FAILURE_MODES.get(mode) + ")"
            : mode == CONDITION_EXISTS ? " (condition exists)" : "")
        + (count == 0x7F ? "" : ", count " + count);
  }
}
