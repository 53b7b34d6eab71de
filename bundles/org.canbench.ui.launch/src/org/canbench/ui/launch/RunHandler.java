package org.canbench.ui.launch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.canbench.lang.ide.EditorServices;
import org.canbench.lang.ide.Symbol;
import org.canbench.ui.bench.live.BusHandler;
import org.canbench.ui.lang.Drafts;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.commands.ExecutionException;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.ILaunchManager;
import org.eclipse.debug.ui.DebugUITools;
import org.eclipse.debug.ui.IDebugUIConstants;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.handlers.HandlerUtil;
import org.eclipse.ui.texteditor.ITextEditor;

/** The commands that run and debug: they act on the selection, or else the editor. */
public final class RunHandler extends AbstractHandler {
  private static final String PREFIX = "org.canbench.ui.launch.";

  @Override
  public Void execute(ExecutionEvent event) throws ExecutionException {
    // With a bench or device in front, the sequence behind it is meant.
    Optional<IResource> target =
        SequenceShortcut.resourceOf(HandlerUtil.getCurrentSelection(event))
            .or(() -> SequenceShortcut.resourceOf(HandlerUtil.getActiveEditor(event)))
            .or(
                () ->
                    onlyOpenSequence(HandlerUtil.getActiveWorkbenchWindow(event).getActivePage()));
    String command = event.getCommand().getId().substring(PREFIX.length());
    String mode = command.startsWith("debug") ? ILaunchManager.DEBUG_MODE : ILaunchManager.RUN_MODE;
    if (command.endsWith("Test")) {
      IEditorPart editor = HandlerUtil.getActiveEditor(event);
      testAtCursor(editor)
          .ifPresentOrElse(
              title ->
                  SequenceShortcut.launch(
                      SequenceShortcut.resourceOf(editor).orElseThrow(), List.of(title), mode),
              () ->
                  MessageDialog.openInformation(
                      HandlerUtil.getActiveShell(event),
                      "Run",
                      "Put the cursor into a test first."));
      return null;
    }
    if (command.endsWith("Connected") && target.isPresent()) {
      BusHandler.whenConnected(
          live -> SequenceShortcut.launch(target.get(), LaunchSettings::onTheConnection, mode));
      return null;
    }
    if (!command.equals("configure") && target.isPresent()) {
      SequenceShortcut.launch(target.get(), List.of(), mode);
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

  private static Optional<String> testAtCursor(IEditorPart part) {
    if (part instanceof ITextEditor editor
        && SequenceShortcut.resourceOf(part).isPresent()
        && editor.getSelectionProvider().getSelection() instanceof ITextSelection cursor) {
      return Drafts.ask(Drafts.documentOf(editor), EditorServices::outline)
          .orElse(List.of())
          .stream()
          .filter(
              symbol ->
                  symbol.isTest()
                      && symbol.region().start() <= cursor.getOffset()
                      && cursor.getOffset() <= symbol.region().end())
          .map(Symbol::name)
          .findFirst();
    }
    return Optional.empty();
  }

  private static Optional<IResource> onlyOpenSequence(IWorkbenchPage page) {
    List<IResource> open =
        Arrays.stream(page.getEditorReferences())
            .flatMap(editor -> SequenceShortcut.resourceOf(editor.getEditor(true)).stream())
            .toList();
    return open.size() == 1 ? Optional.of(open.get(0)) : Optional.empty();
  }
}
