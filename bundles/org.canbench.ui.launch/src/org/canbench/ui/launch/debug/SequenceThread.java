package org.canbench.ui.launch.debug;

import java.util.List;
import java.util.Optional;
import org.canbench.runner.engine.Debugger;
import org.eclipse.debug.core.model.IBreakpoint;
import org.eclipse.debug.core.model.IStackFrame;
import org.eclipse.debug.core.model.IThread;

/**
 * The thread of a run. While it is halted in one task, each other task is shown as a thread too.
 */
final class SequenceThread extends SequenceElement implements IThread {
  private final SequenceTarget target;
  private final Optional<Debugger.Task> other;
  private final Optional<List<SequenceFrame>> otherFrames;

  SequenceThread(SequenceTarget target, Optional<Debugger.Task> other) {
    super(target);
    this.target = target;
    this.other = other;
    otherFrames = other.map(task -> SequenceFrame.allOf(this, task));
  }

  private List<SequenceFrame> frames() {
    return otherFrames.orElseGet(target::frames);
  }

  @Override
  public IStackFrame[] getStackFrames() {
    return frames().toArray(IStackFrame[]::new);
  }

  @Override
  public boolean hasStackFrames() {
    return isSuspended();
  }

  @Override
  public IStackFrame getTopStackFrame() {
    return frames().stream().findFirst().orElse(null);
  }

  @Override
  public int getPriority() {
    return 0;
  }

  @Override
  public String getName() {
    return other
        .map(task -> task.name() + " (waiting)")
        .orElseGet(() -> target.task() + (isSuspended() ? " (suspended)" : " (running)"));
  }

  @Override
  public IBreakpoint[] getBreakpoints() {
    return new IBreakpoint[0];
  }
}
