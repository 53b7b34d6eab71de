package org.canbench.runner.result;

/** What became of one changed device when its test ended. */
public record SafeOutcome(String node, State state, String reason) {
  /** Only a value that came from the device after its last command confirms anything. */
  public enum State {
    CONFIRMED,
    NOT_READ_BACK,
    UNCONFIRMED,
    NOT_DESCRIBED
  }

  public boolean isUnconfirmed() {
    return state == State.UNCONFIRMED;
  }

  @Override
  public String toString() {
    return switch (state) {
      case CONFIRMED -> node + ": safe state confirmed";
      case NOT_READ_BACK ->
          node + ": safe block ran, but no await or check read the device after its last command";
      case UNCONFIRMED -> "SAFE STATE NOT CONFIRMED: " + node + " may still be live. " + reason;
      case NOT_DESCRIBED -> node + ": left as the test set it, since it has no safe block";
    };
  }
}
