package org.canbench.ui.launch.debug;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.canbench.runner.engine.Debugger;
import org.canbench.runner.engine.HaltedVariable;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.eclipse.core.resources.IMarkerDelta;
import org.eclipse.debug.core.DebugEvent;
import org.eclipse.debug.core.DebugException;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.IBreakpointManager;
import org.eclipse.debug.core.IBreakpointManagerListener;
import org.eclipse.debug.core.ILaunch;
import org.eclipse.debug.core.model.IBreakpoint;
import org.eclipse.debug.core.model.IDebugTarget;
import org.eclipse.debug.core.model.IMemoryBlock;
import org.eclipse.debug.core.model.IProcess;
import org.eclipse.debug.core.model.IThread;
import org.eclipse.debug.ui.IDebugUIConstants;

/** Joins the runner's debugger to the platform's. */
public final class SequenceTarget extends SequenceElement
    implements IDebugTarget, Debugger.Listener, IBreakpointManagerListener {
  private final ILaunch launch;
  private final IProcess process;
  private final Debugger debugger = new Debugger(Shared::language, this);
  private final SequenceThread thread = new SequenceThread(this, Optional.empty());
  private final IBreakpointManager breakpoints = DebugPlugin.getDefault().getBreakpointManager();
  private volatile List<SequenceFrame> frames = List.of();

  /** The branches and background blocks beside the halted task. */
  private volatile List<SequenceThread> others = List.of();

  private volatile Optional<String> haltedTask = Optional.empty();
  private volatile Debugger.Step lastStep = Debugger.Step.RESUME;

  private volatile String test = "Starting";

  private SequenceTarget(ILaunch launch, IProcess process) {
    super(null);
    this.launch = launch;
    this.process = process;
  }

  public static Debugger attach(ILaunch launch, IProcess process, CompletableFuture<?> ended) {
    SequenceTarget target = new SequenceTarget(launch, process);
    launch.setSourceLocator(frame -> frame instanceof SequenceFrame ours ? ours.file() : null);
    launch.addDebugTarget(target);
    target.breakpoints.addBreakpointListener(target);
    target.breakpoints.addBreakpointManagerListener(target);
    target.passBreakpoints(Optional.empty());
    target.fireCreationEvent();
    ended.thenRun(
        () -> {
          target.breakpoints.removeBreakpointListener(target);
          target.breakpoints.removeBreakpointManagerListener(target);
          target.fireTerminateEvent();
        });
    return target.debugger;
  }

  private void passBreakpoints(Optional<IBreakpoint> removed) {
    debugger.setBreakpoints(
        Stream.of(breakpoints.getBreakpoints(MODEL))
            .filter(
                breakpoint -> breakpoints.isEnabled() && !removed.equals(Optional.of(breakpoint)))
            .flatMap(breakpoint -> ((SequenceBreakpoint) breakpoint).ifEnabled().stream())
            .toList());
  }

  List<SequenceFrame> frames() {
    return frames;
  }

  Debugger.Step lastStep() {
    return lastStep;
  }

  void proceed(Debugger.Step how) {
    lastStep = how;
    frames = List.of();
    debugger.proceed(how);
  }

  /** The task that is halted, or else the test. */
  String task() {
    return haltedTask.orElse(test);
  }

  CompletableFuture<Void> change(HaltedVariable variable, String text) {
    return debugger.change(variable, text);
  }

  @Override
  public void testStarted(String title) {
    test = title;
    thread.fireChangeEvent(DebugEvent.STATE);
  }

  void halt() {
    debugger.suspend();
  }

  @Override
  public void halted(List<Debugger.Task> tasks, boolean atBreakpoint) {
    haltedTask = Optional.of(tasks.get(0).name());
    frames = SequenceFrame.allOf(thread, tasks.get(0));
    others =
        tasks.stream().skip(1).map(task -> new SequenceThread(this, Optional.of(task))).toList();
    others.forEach(SequenceThread::fireCreationEvent);
    if (atBreakpoint || lastStep == Debugger.Step.RESUME) {
      Shared.later(
          () ->
              List.of(IDebugUIConstants.ID_DEBUG_VIEW, IDebugUIConstants.ID_VARIABLE_VIEW)
                  .forEach(Navigation::show));
    }
    thread.fireSuspendEvent(
        atBreakpoint
            ? DebugEvent.BREAKPOINT
            : lastStep == Debugger.Step.RESUME ? DebugEvent.CLIENT_REQUEST : DebugEvent.STEP_END);
  }

  @Override
  public void resumed() {
    frames = List.of();
    haltedTask = Optional.empty();
    List<SequenceThread> gone = others;
    others = List.of();
    gone.forEach(SequenceThread::fireTerminateEvent);
    thread.fireResumeEvent(
        switch (lastStep) {
          case INTO -> DebugEvent.STEP_INTO;
          case OVER -> DebugEvent.STEP_OVER;
          case OUT -> DebugEvent.STEP_RETURN;
          case RESUME -> DebugEvent.CLIENT_REQUEST;
        });
  }

  @Override
  public IDebugTarget getDebugTarget() {
    return this;
  }

  @Override
  public ILaunch getLaunch() {
    return launch;
  }

  @Override
  public IProcess getProcess() {
    return process;
  }

  @Override
  public IThread[] getThreads() {
    return hasThreads()
        ? Stream.concat(Stream.of(thread), others.stream()).toArray(IThread[]::new)
        : new IThread[0];
  }

  @Override
  public boolean hasThreads() {
    return !isTerminated();
  }

  @Override
  public String getName() {
    return "Bench";
  }

  @Override
  public boolean supportsBreakpoint(IBreakpoint breakpoint) {
    return breakpoint instanceof SequenceBreakpoint;
  }

  @Override
  public void breakpointAdded(IBreakpoint breakpoint) {
    passBreakpoints(Optional.empty());
  }

  @Override
  public void breakpointRemoved(IBreakpoint breakpoint, IMarkerDelta delta) {
    passBreakpoints(Optional.of(breakpoint));
  }

  @Override
  public void breakpointChanged(IBreakpoint breakpoint, IMarkerDelta delta) {
    passBreakpoints(Optional.empty());
  }

  @Override
  public void breakpointManagerEnablementChanged(boolean enabled) {
    passBreakpoints(Optional.empty());
  }

  @Override
  public boolean canDisconnect() {
    return false;
  }

  @Override
  public void disconnect() throws DebugException {
    notSupported("A run cannot go on without its debugger.", null);
  }

  @Override
  public boolean isDisconnected() {
    return false;
  }

  @Override
  public boolean supportsStorageRetrieval() {
    return false;
  }

  @Override
  public IMemoryBlock getMemoryBlock(long start, long length) {
    return null;
  }
}
