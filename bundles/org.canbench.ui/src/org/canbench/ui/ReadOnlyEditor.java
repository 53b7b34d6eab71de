package org.canbench.ui;

import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.ui.part.EditorPart;

/** A page in the editor area that has nothing to save. */
public abstract class ReadOnlyEditor extends EditorPart {
  @Override
  public final boolean isDirty() {
    return false;
  }

  @Override
  public final boolean isSaveAsAllowed() {
    return false;
  }

  @Override
  public final void doSave(IProgressMonitor monitor) {
    // It is never dirty.
  }

  @Override
  public final void doSaveAs() {
    // It is never offered.
  }
}
