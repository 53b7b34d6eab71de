package org.canbench.ui.launch.debug;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.canbench.runner.engine.HaltedVariable;
import org.eclipse.debug.core.DebugEvent;
import org.eclipse.debug.core.DebugException;
import org.eclipse.debug.core.model.DebugElement;
import org.eclipse.debug.core.model.IValue;
import org.eclipse.debug.core.model.IVariable;

/** A variable of a halted run, which is its own value. */
final class SequenceVariable extends DebugElement implements IVariable, IValue {
  private static final int PATIENCE_SECONDS = 5;

  private final HaltedVariable variable;
  private final SequenceTarget target;

  private SequenceVariable(HaltedVariable variable, SequenceTarget target) {
    super(target);
    this.variable = variable;
    this.target = target;
  }

  static IVariable[] all(List<HaltedVariable> variables, SequenceTarget target) {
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
    return all(variable.parts(), target);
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

  @Override
  public boolean supportsValueModification() {
    return variable.isChangeable() && target.isSuspended();
  }

  @Override
  public void setValue(String text) throws DebugException {
    // A cell that is left as it was must not round the value to the digits that it shows.
    if (text.equals(variable.value())) {
      return;
    }
    try {
      target.change(variable, text).get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      requestFailed(getName() + " stays as it was: " + e.getCause().getMessage() + ".", null);
    } catch (TimeoutException e) {
      requestFailed("The run is still checking the new value of " + getName() + ".", null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    fireChangeEvent(DebugEvent.CONTENT);
  }

  @Override
  public void setValue(IValue value) throws DebugException {
    setValue(value.getValueString());
  }

  /** The platform would drop a refused text without a word; {@link #setValue} says why. */
  @Override
  public boolean verifyValue(String expression) {
    return true;
  }

  @Override
  public boolean verifyValue(IValue value) {
    return true;
  }
}
