package org.canbench.ui.launch.debug;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.runner.engine.Debugger;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.model.IRegisterGroup;
import org.eclipse.debug.core.model.IStackFrame;
import org.eclipse.debug.core.model.IThread;
import org.eclipse.debug.core.model.IVariable;

/** One call on the stack of a halted run. */
final class SequenceFrame extends SequenceElement implements IStackFrame {
  private final SequenceThread thread;
  private final Debugger.Call call;
  private final int depth;

  private SequenceFrame(SequenceThread thread, Debugger.Call call, int depth) {
    super((SequenceTarget) thread.getDebugTarget());
    this.thread = thread;
    this.call = call;
    this.depth = depth;
  }

  static List<SequenceFrame> allOf(SequenceThread thread, Debugger.Task task) {
    List<Debugger.Call> stack = task.stack();
    return IntStream.range(0, stack.size())
        .mapToObj(i -> new SequenceFrame(thread, stack.get(i), stack.size() - i))
        .toList();
  }

  /** Null if the file is gone. */
  IFile file() {
    try {
      return Navigation.link(Shared.editorServices().fileOf(call.file())) instanceof IFile file
          ? file
          : null;
    } catch (CoreException | IOException e) {
      return null;
    }
  }

  @Override
  public IThread getThread() {
    return thread;
  }

  @Override
  public IVariable[] getVariables() {
    return SequenceVariable.all(call.variables(), (SequenceTarget) getDebugTarget());
  }

  @Override
  public boolean hasVariables() {
    return !call.variables().isEmpty();
  }

  @Override
  public int getLineNumber() {
    return call.line();
  }

  @Override
  public int getCharStart() {
    return -1;
  }

  @Override
  public int getCharEnd() {
    return -1;
  }

  @Override
  public String getName() {
    return call.name() + ", line " + getLineNumber();
  }

  @Override
  public boolean canStepReturn() {
    return isSuspended() && depth > 1;
  }

  @Override
  public IRegisterGroup[] getRegisterGroups() {
    return new IRegisterGroup[0];
  }

  @Override
  public boolean hasRegisterGroups() {
    return false;
  }
}
