package org.canbench.ui.launch.debug;

import java.util.Optional;
import java.util.Set;
import org.canbench.model.file.FileNames;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IAdapterFactory;
import org.eclipse.core.runtime.Status;
import org.eclipse.debug.ui.actions.IToggleBreakpointsTarget;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.viewers.ISelection;
import org.eclipse.jface.window.Window;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.handlers.HandlerUtil;
import org.eclipse.ui.texteditor.ITextEditor;

/** Sets and removes breakpoints in our editors. */
public final class BreakpointToggle extends AbstractHandler
    implements IToggleBreakpointsTarget, IAdapterFactory {
  private static Optional<IResource> fileOf(IWorkbenchPart part) {
    return Optional.ofNullable(
            part instanceof IEditorPart editor
                ? editor.getEditorInput().getAdapter(IResource.class)
                : null)
        .filter(file -> Set.of("seq", "device").contains(FileNames.extensionOf(file.getName())));
  }

  @Override
  public <T> T getAdapter(Object adaptable, Class<T> type) {
    return adaptable instanceof IWorkbenchPart part && fileOf(part).isPresent()
        ? type.cast(this)
        : null;
  }

  @Override
  public Class<?>[] getAdapterList() {
    return new Class<?>[] {IToggleBreakpointsTarget.class};
  }

  /** The commands Toggle Breakpoint and Conditional Breakpoint. */
  @Override
  public Void execute(ExecutionEvent event) throws ExecutionException {
    if (HandlerUtil.getActiveEditor(event) instanceof ITextEditor editor
        && fileOf(editor).isPresent()
        && editor.getSelectionProvider().getSelection() instanceof ITextSelection selection) {
      try {
        if (event.getCommand().getId().endsWith("condition")) {
          askCondition(editor, fileOf(editor).orElseThrow(), selection.getStartLine() + 1);
        } else {
          toggleLineBreakpoints(editor, selection);
        }
      } catch (CoreException e) {
        throw new ExecutionException("Cannot change the breakpoint", e);
      }
    }
    return null;
  }

  private static void askCondition(ITextEditor editor, IResource file, int line)
      throws CoreException {
    InputDialog dialog =
        new InputDialog(
            editor.getSite().getShell(),
            "Conditional Breakpoint",
            "Halt in line " + line + " only if this holds, as in f > 5 kHz:",
            SequenceBreakpoint.at(file, line).map(SequenceBreakpoint::condition).orElse(""),
            null);
    if (dialog.open() == Window.OK) {
      SequenceBreakpoint.set(file, line, dialog.getValue());
    }
  }

  @Override
  public void toggleLineBreakpoints(IWorkbenchPart part, ISelection selection)
      throws CoreException {
    IResource file = fileOf(part).orElseThrow();
    int line = ((ITextSelection) selection).getStartLine() + 1;
    Optional<SequenceBreakpoint> there = SequenceBreakpoint.at(file, line);
    if (there.isPresent()) {
      there.get().delete();
    } else {
      SequenceBreakpoint.set(file, line, "");
    }
  }

  @Override
  public boolean canToggleLineBreakpoints(IWorkbenchPart part, ISelection selection) {
    return selection instanceof ITextSelection && fileOf(part).isPresent();
  }

  @Override
  public void toggleMethodBreakpoints(IWorkbenchPart part, ISelection selection)
      throws CoreException {
    throw new CoreException(Status.error("A sequence has only breakpoints on lines."));
  }

  @Override
  public boolean canToggleMethodBreakpoints(IWorkbenchPart part, ISelection selection) {
    return false;
  }

  @Override
  public void toggleWatchpoints(IWorkbenchPart part, ISelection selection) throws CoreException {
    toggleMethodBreakpoints(part, selection);
  }

  @Override
  public boolean canToggleWatchpoints(IWorkbenchPart part, ISelection selection) {
    return false;
  }
}
