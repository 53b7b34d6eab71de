package org.canbench.transport;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Something on a bus that is no ordinary frame. */
public sealed interface Incident {
  /**
   * An error as Linux reports it, which is also how socketcand and candump logs have it.
   *
   * @param classes the bits of the identifier
   * @param details the data bytes, the first one lowest
   */
  record ErrorFrame(int classes, long details) implements Incident {
    public static final int FLAG = 0x20000000;
    public static final int CONTROLLER = 0x04;
    private static final int VIOLATION = 0x08;
    private static final int UNACKNOWLEDGED = 0x20;
    public static final int BUS_OFF = 0x40;
    public static final int BUS_ERROR = 0x80;
    public static final ErrorFrame OVERRUN = new ErrorFrame(CONTROLLER, 0x01 << 8);
    public static final ErrorFrame WARNING = new ErrorFrame(CONTROLLER, 0x0C << 8);
    public static final ErrorFrame PASSIVE = new ErrorFrame(CONTROLLER, 0x30 << 8);

    public static final ErrorFrame NO_ACKNOWLEDGEMENT =
        new ErrorFrame(BUS_ERROR | UNACKNOWLEDGED, 0);
    public static final ErrorFrame BIT_ERROR = violation(0x01, 0);
    public static final ErrorFrame FORM_ERROR = violation(0x02, 0);
    public static final ErrorFrame STUFF_ERROR = violation(0x04, 0);
    public static final ErrorFrame CRC_ERROR = violation(0, 0x08);

    public static final ErrorFrame ACTIVE = new ErrorFrame(CONTROLLER, 0x40 << 8);
    private static final int RESTARTED = 0x100;
    private static final int COUNTERS = 0x200;
    private static final List<String> CLASSES =
        List.of(
            "transmit time-out",
            "lost arbitration",
            "controller problem",
            "protocol violation",
            "transceiver fault",
            "no acknowledgement",
            "bus-off",
            "bus error",
            "restarted");

    /** With the controller's error counters, in the last two data bytes. */
    public static ErrorFrame busError(int transmitErrors, int receiveErrors) {
      return new ErrorFrame(BUS_ERROR, 0).withCounters(transmitErrors, receiveErrors);
    }

    private static ErrorFrame violation(int kind, int place) {
      return new ErrorFrame(BUS_ERROR | VIOLATION, (long) kind << 16 | (long) place << 24);
    }

    public ErrorFrame withCounters(int transmitErrors, int receiveErrors) {
      return new ErrorFrame(
          classes | COUNTERS, details | (long) transmitErrors << 48 | (long) receiveErrors << 56);
    }

    public boolean isBusOff() {
      return (classes & BUS_OFF) != 0;
    }

    /** Whether the controller had no room for a received frame. */
    public boolean isOverrun() {
      return hasControllerBits(OVERRUN);
    }

    /** False for an overrun, a lost arbitration and a recovery, which show no fault of the bus. */
    public boolean isOnTheWire() {
      return (classes & (BUS_ERROR | VIOLATION | UNACKNOWLEDGED)) != 0
          || state().filter(state -> state != ErrorState.ACTIVE).isPresent();
    }

    /** Some drivers give it as a violation in the acknowledgement slot. */
    public boolean isUnacknowledged() {
      return (classes & UNACKNOWLEDGED) != 0
          || (classes & VIOLATION) != 0 && (details >> 24 & 0xFF) == 0x19;
    }

    /** Whether the controller read back another bit than it sent. */
    public boolean isBitError() {
      return (classes & VIOLATION) != 0 && (details >> 16 & 0x19) != 0;
    }

    /** A form, stuff or CRC error, or any error that has raised the receive counter. */
    public boolean isGarbledFrame() {
      boolean violated =
          (classes & VIOLATION) != 0
              && ((details >> 16 & 0x06) != 0 || (details >> 24 & 0xFF) == 0x08);
      boolean onlyReceiving =
          (classes & CONTROLLER) != 0 && (details & 0x1400) != 0 && (details & 0x2800) == 0;
      return violated || onlyReceiving || (classes & COUNTERS) != 0 && details >>> 56 > 0;
    }

    /** The state of the adapter's controller, if this error tells it. */
    public Optional<ErrorState> state() {
      if (isBusOff()) {
        return Optional.of(ErrorState.BUS_OFF);
      } else if (hasControllerBits(PASSIVE)) {
        return Optional.of(ErrorState.PASSIVE);
      } else if (hasControllerBits(WARNING)) {
        return Optional.of(ErrorState.WARNING);
      } else if (hasControllerBits(ACTIVE) || (classes & RESTARTED) != 0) {
        return Optional.of(ErrorState.ACTIVE);
      }
      return (classes & COUNTERS) == 0
          ? Optional.empty()
          : Optional.of(ErrorState.at((int) Math.max(details >> 48 & 0xFF, details >>> 56)));
    }

    private boolean hasControllerBits(ErrorFrame pattern) {
      return (classes & CONTROLLER) != 0 && (details & pattern.details) != 0;
    }

    public String meaning() {
      String words =
          IntStream.range(0, CLASSES.size())
              .filter(bit -> (classes >> bit & 1) != 0)
              .mapToObj(bit -> 1 << bit == CONTROLLER ? controllerProblem() : CLASSES.get(bit))
              .collect(Collectors.joining(", "));
      return words.isEmpty() ? "unknown error" : words;
    }

    private String controllerProblem() {
      if (isOverrun()) {
        return "overrun";
      }
      if (hasControllerBits(PASSIVE)) {
        return "error passive";
      }
      if (hasControllerBits(WARNING)) {
        return "error warning";
      }
      return hasControllerBits(ACTIVE) ? "error active again" : "controller problem";
    }

    /** The notation of a candump log. */
    @Override
    public String toString() {
      return String.format("%08X#%016X", FLAG | classes, Long.reverseBytes(details));
    }
  }

  /**
   * Frames that were on the bus and did not reach us.
   *
   * @param exact false if the adapter only says that it lost some
   */
  record Loss(long frames, boolean exact) implements Incident {
    public static final Loss SOME = new Loss(1, false);
  }

  /** Anything else that the user should know. */
  record Notice(String text) implements Incident {}
}
