package org.canbench.runner;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Tells the listeners. One that throws is dropped, so that it cannot get in a safe block's way. */
final class RunListeners {
  private final List<RunListener> listeners;
  private RuntimeException failure;

  RunListeners(List<RunListener> listeners) {
    this.listeners = new CopyOnWriteArrayList<>(listeners);
  }

  void tell(Consumer<RunListener> news) {
    for (RunListener listener : listeners) {
      try {
        news.accept(listener);
      } catch (RuntimeException e) {
        listeners.remove(listener);
        failure = e;
      }
    }
  }

  /** For when the devices are safe. */
  void rethrowFailure() {
    if (failure != null) {
      throw failure;
    }
  }
}
