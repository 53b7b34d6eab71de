package org.canbench.ui.bench.live;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.canbench.installation.BusChoice;

/**
 * The run that is going on, for the tool bar and for Stop All.
 *
 * @param name that of its sequence or folder
 * @param ended completes after its safe blocks
 */
public record ActiveRun(
    String name, BusChoice buses, boolean onConnection, Runnable stop, CompletableFuture<?> ended) {
  private static volatile Optional<ActiveRun> newest = Optional.empty();

  public static Optional<ActiveRun> current() {
    return newest.filter(run -> !run.ended.isDone());
  }

  /** To be called before the run sends anything. */
  public void announce() {
    newest = Optional.of(this);
  }

  public boolean isLive() {
    return buses.mode() != BusChoice.Mode.SIMULATED;
  }
}
