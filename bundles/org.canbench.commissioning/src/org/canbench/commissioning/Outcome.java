package org.canbench.commissioning;

import java.util.List;
import java.util.stream.Stream;
import org.canbench.device.SdoEndpoint;

/**
 * The state in which an apply has left a node.
 *
 * @param details why, and each thing that is neither as it was nor as wanted
 */
public record Outcome(SdoEndpoint node, State state, List<String> details) {
  /** From best to worst. */
  public enum State {
    AS_WANTED("as wanted; nothing was written"),
    APPLIED("written and read back"),
    STORED("written, read back and stored"),
    NOT_STORED("written and read back, but NOT STORED"),
    UNTOUCHED("untouched"),
    RESTORED("restored to its old values"),
    CHANGED("NOT RESTORED; it departs from its old values"),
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

  public boolean succeeded() {
    return state.compareTo(State.STORED) <= 0;
  }

  public List<String> lines() {
    return Stream.concat(
            Stream.of(node + ": " + state), details.stream().map(detail -> "  " + detail))
        .toList();
  }
}
