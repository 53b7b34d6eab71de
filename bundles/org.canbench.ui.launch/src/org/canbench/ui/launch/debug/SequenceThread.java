package org.canbench.ui.launch.debug;

import org.eclipse.debug.core.model.IBreakpoint;
import org.eclipse.debug.core.model.IStackFrame;
import org.eclipse.debug.core.model.IThread;

/** The one thread of a run. */
final class SequenceThread extends SequenceElement implements IThread {
  private final SequenceTarget target;

  SequenceThread(SequenceTarget target) {
    super(target);
    this.target = target;
  }

  @Override
  public IStackFrame[] getStackFrames() {
    return target.frames().toArray(IStackFrame[]::new);
  }

  @Override
  public boolean hasStackFrames() {
    return isSuspended();
  }

  @Override
  public IStackFrame getTopStackFrame() {
    return target.frames().stream().findFirst().orElse(null);
  }

  @Override
  public int getPriority() {
    return 0;
  }

  @Override
  public String getName() {
    return target.test() + (isSuspended() ? " (suspended)" : " (running)");
  }

  @Override
  public IBreakpoint[] getBreakpoints() {
    return new IBreakpoint[0];
  }
}
