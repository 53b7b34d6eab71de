package org.canbench.ui.launch;

import java.io.Writer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.debug.core.IStreamListener;
import org.eclipse.debug.core.model.IStreamMonitor;

/** Takes a run's output to the Console view. */
final class ConsoleStream extends Writer implements IStreamMonitor {
  private final StringBuilder unheard = new StringBuilder();
  private final List<IStreamListener> listeners = new CopyOnWriteArrayList<>();

  @Override
  public void write(char[] characters, int offset, int length) {
    String text = new String(characters, offset, length);
    synchronized (this) {
      if (listeners.isEmpty()) {
        unheard.append(text);
        return;
      }
    }
    listeners.forEach(listener -> listener.streamAppended(text, this));
  }

  /** What was written while nobody listened. */
  @Override
  public synchronized String getContents() {
    return unheard.toString();
  }

  @Override
  public synchronized void addListener(IStreamListener listener) {
    listeners.add(listener);
  }

  @Override
  public void removeListener(IStreamListener listener) {
    listeners.remove(listener);
  }

  @Override
  public void flush() {
    // Nothing is held back.
  }

  @Override
  public void close() {
    // The console outlives the run.
  }
}
