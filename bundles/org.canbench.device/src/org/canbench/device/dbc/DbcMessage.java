package org.canbench.device.dbc;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.canbench.device.coding.FrameLayout;

/**
 * One message of a DBC file.
 *
 * @param j1939 whether it is known by its parameter group, whoever sends it
 * @param format classic also for a long J1939 message, which travels in several frames
 * @param sender empty if the file names none
 */
public record DbcMessage(
    String name,
    int id,
    boolean extended,
    boolean j1939,
    FrameLayout.Format format,
    int length,
    String sender,
    Optional<Duration> period,
    List<DbcSignal> signals) {
  private static final int DEEPEST = 16;

  /** Whether the first {@code size} bytes hold the signal, and its multiplexers select it. */
  public boolean carries(DbcSignal signal, byte[] data, int size) {
    DbcSignal inner = signal;
    for (int depth = 0; depth < DEEPEST && inner.bits().fit(size); depth++) {
      if (inner.selection().isEmpty()) {
        return true;
      }
      DbcSignal.Selection selection = inner.selection().get();
      if (selection.multiplexer() < 0) {
        return false;
      }
      inner = signals.get(selection.multiplexer());
      if (!inner.bits().fit(size) || !selection.holdsFor(inner.bits().raw(data))) {
        return false;
      }
    }
    return false;
  }
}
