package org.canbench.ui.launch.debug;

import org.canbench.runner.engine.Debugger;
import org.eclipse.debug.core.DebugException;
import org.eclipse.debug.core.model.DebugElement;
import org.eclipse.debug.core.model.IStep;
import org.eclipse.debug.core.model.ISuspendResume;
import org.eclipse.debug.core.model.ITerminate;

/** A part of a run under the debugger. Stepping or ending any part steps or ends the run. */
abstract class SequenceElement extends DebugElement implements ISuspendResume, IStep, ITerminate {
  static final String MODEL = "org.canbench.ui.launch.debug";

  SequenceElement(SequenceTarget target) {
    super(target);
  }

  private SequenceTarget target() {
    return (SequenceTarget) getDebugTarget();
  }

  @Override
  public String getModelIdentifier() {
    return MODEL;
  }

  @Override
  public boolean canTerminate() {
    return !isTerminated();
  }

  @Override
  public boolean isTerminated() {
    return target().getProcess().isTerminated();
  }

  @Override
  public void terminate() throws DebugException {
    target().getProcess().terminate();
  }

  @Override
  public boolean isSuspended() {
    return !target().frames().isEmpty();
  }

  @Override
  public boolean canResume() {
    return isSuspended();
  }

  @Override
  public boolean canSuspend() {
    return !isSuspended() && !isTerminated();
  }

  @Override
  public void resume() {
    target().proceed(Debugger.Step.RESUME);
  }

  @Override
  public void suspend() {
    target().halt();
  }

  @Override
  public boolean canStepInto() {
    return isSuspended();
  }

  @Override
  public boolean canStepOver() {
    return isSuspended();
  }

  @Override
  public boolean canStepReturn() {
    return isSuspended();
  }

  @Override
  public boolean isStepping() {
    return !isSuspended() && !isTerminated() && target().lastStep() != Debugger.Step.RESUME;
  }

  @Override
  public void stepInto() {
    target().proceed(Debugger.Step.INTO);
  }

  @Override
  public void stepOver() {
    target().proceed(Debugger.Step.OVER);
  }

  @Override
  public void stepReturn() {
    target().proceed(Debugger.Step.OUT);
  }
}
