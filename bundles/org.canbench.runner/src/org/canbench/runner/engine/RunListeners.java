package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.canbench.runner.RunListener;

/** Tells the listeners. One that throws is dropped, so that it cannot get in a safe block's way. */
public final class RunListeners {
  private final List<RunListener> listeners;
  private final List<String> faults = new ArrayList<>();

  public RunListeners(List<RunListener> listeners) {
    this.listeners = new CopyOnWriteArrayList<>(listeners);
  }

  public void tell(Consumer<RunListener> news) {
    for (RunListener listener : listeners) {
      try {
        news.accept(listener);
      } catch (RuntimeException | Error e) {
        listeners.remove(listener);
        faults.add(OwnFaults.describe(e));
      }
    }
  }

  public List<String> faults() {
    return List.copyOf(faults);
  }
}
