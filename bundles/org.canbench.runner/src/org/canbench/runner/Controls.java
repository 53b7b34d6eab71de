package org.canbench.runner;

import java.util.List;
import java.util.Optional;
import org.canbench.runner.engine.Debugger;

/**
 * Who follows and steers a run.
 *
 * @param identifies whether to ask the CANopen nodes for their identity, for a report
 */
public record Controls(
    List<RunListener> listeners,
    Cancellation cancellation,
    Operator operator,
    Optional<Debugger> debugger,
    boolean identifies) {
  public static Controls unattended(List<RunListener> listeners, Cancellation cancellation) {
    return new Controls(listeners, cancellation, Operator.ABSENT, Optional.empty(), false);
  }
}
