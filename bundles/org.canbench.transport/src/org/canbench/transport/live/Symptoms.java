package org.canbench.transport.live;

import java.util.Optional;
import org.canbench.transport.Diagnosis;
import org.canbench.transport.ErrorState;
import org.canbench.transport.Incident;

/** Counts what an adapter has seen since it was opened, to tell what is wrong with its bus. */
final class Symptoms {
  /** Plugging a device in causes an error or two. */
  private static final int STRAY_ERRORS = 4;

  private long received;
  private long errors;
  private long garbled;
  private long overwritten;
  private long unacknowledged;
  private boolean hasSent;
  private boolean confirmed;
  private ErrorState worst = ErrorState.ACTIVE;

  void sent() {
    hasSent = true;
  }

  void confirmed() {
    confirmed = true;
  }

  void received() {
    received++;
  }

  void add(Incident.ErrorFrame error) {
    errors += error.isOnTheWire() ? 1 : 0;
    if (error.isUnacknowledged()) {
      unacknowledged++;
    } else if (error.isBitError()) {
      overwritten++;
    } else if (error.isGarbledFrame()) {
      garbled++;
    }
    error.state().filter(state -> state.compareTo(worst) > 0).ifPresent(state -> worst = state);
  }

  /** Empty if the adapter has told too little. */
  Optional<Diagnosis> diagnosis() {
    if (received > 0) {
      // Where most errors are missing acknowledgements, the devices were there and have gone.
      return Optional.of(
          2 * unacknowledged > errors && errors > STRAY_ERRORS
              ? Diagnosis.NO_ACKNOWLEDGEMENT
              : errors > STRAY_ERRORS || worst == ErrorState.BUS_OFF
                  ? Diagnosis.DISTURBED
                  : Diagnosis.HEARD);
    } else if (errors == 0) {
      return Optional.of(Diagnosis.ACKNOWLEDGED).filter(any -> confirmed);
    } else if (!hasSent || garbled > Math.max(overwritten, unacknowledged)) {
      return Optional.of(Diagnosis.WRONG_BIT_RATE);
    } else if (overwritten > unacknowledged || worst == ErrorState.BUS_OFF) {
      return Optional.of(Diagnosis.NO_TERMINATION);
    }
    // A controller that is alone stops counting at error passive, and never goes bus-off.
    return Optional.of(Diagnosis.NO_ACKNOWLEDGEMENT)
        .filter(any -> unacknowledged > 0 || worst != ErrorState.ACTIVE);
  }
}
