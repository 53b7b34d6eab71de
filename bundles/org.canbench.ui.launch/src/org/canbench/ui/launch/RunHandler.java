package org.canbench.ui.launch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.debug.ui.IDebugUIConstants;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.handlers.HandlerUtil;

/** The Run and Run Configurations commands: they act on the selection, or else the editor. */
public final class RunHandler extends AbstractHandler {
  private static final String RUN = "org.canbench.ui.launch.run";

  @Override
  public Void execute(ExecutionEvent event) throws ExecutionException {
    // With a bench or device in front, the sequence behind it is meant.
    Optional<IResource> target =
        SequenceShortcut.resourceOf(HandlerUtil.getCurrentSelection(event))
            .or(() -> SequenceShortcut.resourceOf(HandlerUtil.getActiveEditor(event)))
            .or(
                () ->
                    onlyOpenSequence(HandlerUtil.getActiveWorkbenchWindow(event).getActivePage()));
    if (event.getCommand().getId().equals(RUN) && target.isPresent()) {
      SequenceShortcut.launch(target.get());
      return null;
    }
    try {
      DebugUITools.openLaunchConfigurationDialogOnGroup(
          HandlerUtil.getActiveShell(event),
          target.isPresent()
              ? new StructuredSelection(SequenceShortcut.configurationFor(target.get()))
              : StructuredSelection.EMPTY,
          IDebugUIConstants.ID_RUN_LAUNCH_GROUP);
    } catch (CoreException e) {
      throw new ExecutionException("Cannot read the launch configurations", e);
    }
    return null;
  }

  private static Optional<IResource> onlyOpenSequence(IWorkbenchPage page) {
    List<IResource> open =
        Arrays.stream(page.getEditorReferences())
            .flatMap(editor -> SequenceShortcut.resourceOf(editor.getEditor(true)).stream())
            .toList();
    return open.size() == 1 ? Optional.of(open.get(0)) : Optional.empty();
  }
}
