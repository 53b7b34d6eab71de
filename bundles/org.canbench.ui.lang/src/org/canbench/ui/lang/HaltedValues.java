package org.canbench.ui.lang;

import java.util.Optional;
import org.eclipse.debug.core.DebugException;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.model.IDebugTarget;
import org.eclipse.debug.core.model.IStackFrame;
import org.eclipse.debug.core.model.IThread;
import org.eclipse.debug.core.model.IVariable;

/** The variables of a run that is suspended. */
final class HaltedValues {
  private HaltedValues() {}

  /** Of the innermost call that has one of this name. */
  static Optional<String> describe(String name) {
    try {
      for (IDebugTarget target : DebugPlugin.getDefault().getLaunchManager().getDebugTargets()) {
        for (IThread thread : target.getThreads()) {
          for (IStackFrame frame : thread.getStackFrames()) {
            for (IVariable variable : frame.getVariables()) {
              if (variable.getName().equals(name)) {
                String value = variable.getValue().getValueString();
                return Optional.of(name + " = " + value + " in " + frame.getName());
              }
            }
          }
        }
      }
    } catch (DebugException e) {
      // The run has gone on meanwhile.
    }
    return Optional.empty();
  }
}
