package org.canbench.ui.launch.debug;

import org.eclipse.core.resources.IFile;
import org.eclipse.debug.core.model.IValue;
import org.eclipse.debug.ui.IDebugModelPresentation;
import org.eclipse.debug.ui.IValueDetailListener;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.part.FileEditorInput;

/** How the debug views word our elements, and where their source opens. */
public final class SequencePresentation extends LabelProvider implements IDebugModelPresentation {
  /** Null leaves an element to the platform. */
  @Override
  public String getText(Object element) {
    if (element instanceof SequenceBreakpoint breakpoint && breakpoint.getMarker() != null) {
      return breakpoint.getMarker().getResource().getName()
          + ":"
          + breakpoint.line()
          + (breakpoint.condition().isBlank() ? "" : " if " + breakpoint.condition());
    }
    return null;
  }

  @Override
  public IEditorInput getEditorInput(Object element) {
    return element instanceof SequenceBreakpoint breakpoint
        ? getEditorInput(breakpoint.getMarker().getResource())
        : element instanceof IFile file ? new FileEditorInput(file) : null;
  }

  @Override
  public String getEditorId(IEditorInput input, Object element) {
    return "org.canbench.ui.lang.editor";
  }

  @Override
  public void computeDetail(IValue value, IValueDetailListener listener) {
    listener.detailComputed(value, ((SequenceVariable) value).getValueString());
  }

  @Override
  public void setAttribute(String attribute, Object value) {
    // Nothing about the labels can be set.
  }
}
