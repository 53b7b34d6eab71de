package org.canbench.runner;

/** What became of one changed device when its test ended. */
public record SafeOutcome(String node, State state, String reason) {
  /** Only a safe block that ends by reading the state back confirms anything. */
  public enum State {
    CONFIRMED,
    NOT_READ_BACK,
    UNCONFIRMED,
    NOT_DESCRIBED
  }

  @Override
  public String toString() {
    return switch (state) {
      case CONFIRMED -> node + ": safe state confirmed";
      case NOT_READ_BACK ->
          node + ": safe block ran, but it has no closing await or check to confirm the state";
      case UNCONFIRMED -> "SAFE STATE NOT CONFIRMED: " + node + " may still be live. " + reason;
      case NOT_DESCRIBED -> node + ": left as the test set it, since it has no safe block";
    };
  }
}
