package org.canbench.commissioning;

import java.util.List;
import java.util.stream.Stream;
import org.canbench.device.SdoEndpoint;

/**
 * The state in which an apply has left a node.
 *
 * @param details why, and each thing that is neither as it was nor as wanted
 * @param needsPreOperational it refused a write, and might take it in the NMT state pre-operational
 */
public record Outcome(
    SdoEndpoint node, State state, List<String> details, boolean needsPreOperational) {
  /** From best to worst. */
  public enum State {
    AS_WANTED("as wanted; nothing was written"),
    APPLIED("written and read back"),
    STORED("written, read back and stored"),
    NOT_STORED("written and read back, but NOT STORED"),
    NOT_STARTED("written and read back, but NOT STARTED again"),
    UNTOUCHED("untouched"),
    RESTORED("restored to its old values"),
    CHANGED("NOT RESTORED; it departs from its old values"),
    RESTARTED("RESTARTED meanwhile, and does not hold what is wanted"),
    UNKNOWN("STATE UNKNOWN; it could not be read back");

    private final String words;

    State(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  public Outcome(SdoEndpoint node, State state, List<String> details) {
    this(node, state, details, false);
  }

  Outcome with(String detail) {
    return new Outcome(
        node,
        state,
        Stream.concat(details.stream(), Stream.of(detail)).toList(),
        needsPreOperational);
  }

  /** A state that is already a failure stays. */
  Outcome worsenedTo(State worse, String detail) {
    return new Outcome(node, succeeded() ? worse : state, details, needsPreOperational)
        .with(detail);
  }

  public boolean succeeded() {
    return state.compareTo(State.STORED) <= 0;
  }

  public List<String> lines() {
    return Stream.concat(
            Stream.of(node + ": " + state), details.stream().map(detail -> "  " + detail))
        .toList();
  }
}
