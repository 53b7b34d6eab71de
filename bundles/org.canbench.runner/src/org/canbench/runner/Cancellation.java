package org.canbench.runner;

/** A request to stop, from any thread. The run still takes its devices to their safe state. */
public final class Cancellation {
  private volatile boolean requested;

  public void request() {
    requested = true;
  }

  public boolean isRequested() {
    return requested;
  }
}
