package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.canbench.connection.FrameHistory;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.model.Functions;

/**
 * Sees to it that a frame is still fresh when the expression that has read it ends. Another of its
 * operands may have taken a long time.
 */
final class Freshness {
  /** {@code complaint} names the device and the frame. */
  private record Use(FrameHistory history, Duration arrival, Supplier<String> complaint) {}

  private final Pacer pacer;
  private List<Use> uses = new ArrayList<>();

  Freshness(Pacer pacer) {
    this.pacer = pacer;
  }

  void note(FrameHistory history, Supplier<String> complaint) {
    uses.add(new Use(history, history.arrival().orElseThrow(), complaint));
  }

  /** Frames that the work reads are its own affair, as those of a called procedure are. */
  <T> T apart(Supplier<T> work) {
    List<Use> outer = uses;
    uses = new ArrayList<>();
    try {
      return work.get();
    } finally {
      uses = outer;
    }
  }

  /**
   * An expression that only reads gets a second try. A device that has fallen silent ends the test.
   */
  <T> T evaluate(Expression expression, Supplier<T> evaluation) {
    return apart(
        () -> {
          T result = evaluation.get();
          if (!uses.isEmpty()
              && uses.stream().anyMatch(this::hasAged)
              && Functions.onlyReads(expression)) {
            uses.clear();
            result = evaluation.get();
          }
          for (Use use : uses) {
            if (use.history.staleAge(pacer.now()).isPresent()) {
              throw TestEnded.silence(use.complaint.get());
            }
          }
          return result;
        });
  }

  private boolean hasAged(Use use) {
    return pacer.now().minus(use.arrival).compareTo(use.history.life()) >= 0;
  }

  /** Forgets the reads of statements that check nothing. */
  void clear() {
    uses.clear();
  }
}
