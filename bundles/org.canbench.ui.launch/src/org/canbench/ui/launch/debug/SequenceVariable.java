package org.canbench.ui.launch.debug;

import java.util.List;
import org.canbench.runner.engine.Debugger;
import org.eclipse.debug.core.DebugException;
import org.eclipse.debug.core.model.DebugElement;
import org.eclipse.debug.core.model.IDebugTarget;
import org.eclipse.debug.core.model.IValue;
import org.eclipse.debug.core.model.IVariable;

/** A variable of a halted run, which is its own value. */
final class SequenceVariable extends DebugElement implements IVariable, IValue {
  private final Debugger.Variable variable;

  private SequenceVariable(Debugger.Variable variable, IDebugTarget target) {
    super(target);
    this.variable = variable;
  }

  static IVariable[] all(List<Debugger.Variable> variables, IDebugTarget target) {
    return variables.stream()
        .map(variable -> new SequenceVariable(variable, target))
        .toArray(IVariable[]::new);
  }

  @Override
  public String getModelIdentifier() {
    return SequenceElement.MODEL;
  }

  @Override
  public String getName() {
    return variable.name();
  }

  @Override
  public IValue getValue() {
    return this;
  }

  @Override
  public String getValueString() {
    return variable.value();
  }

  @Override
  public IVariable[] getVariables() {
    return all(variable.parts(), getDebugTarget());
  }

  @Override
  public boolean hasVariables() {
    return !variable.parts().isEmpty();
  }

  @Override
  public String getReferenceTypeName() {
    return "";
  }

  @Override
  public boolean isAllocated() {
    return true;
  }

  @Override
  public boolean hasValueChanged() {
    return false;
  }

  /** A changed value would not have passed the checks before the run. */
  @Override
  public boolean supportsValueModification() {
    return false;
  }

  @Override
  public void setValue(String expression) throws DebugException {
    notSupported("Variables cannot be changed.", null);
  }

  @Override
  public void setValue(IValue value) throws DebugException {
    setValue(value.getValueString());
  }

  @Override
  public boolean verifyValue(String expression) {
    return false;
  }

  @Override
  public boolean verifyValue(IValue value) {
    return false;
  }
}
