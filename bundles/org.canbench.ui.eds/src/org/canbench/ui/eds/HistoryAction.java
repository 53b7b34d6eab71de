package org.canbench.ui.eds;

import java.util.Optional;
import org.eclipse.jface.action.Action;
import org.eclipse.ui.IWorkbenchCommandConstants;

/** Undo or Redo on a session's command stack. */
final class HistoryAction extends Action {
  private final boolean undo;
  private EditingSession session;

  HistoryAction(boolean undo) {
    this.undo = undo;
    setActionDefinitionId(
        undo ? IWorkbenchCommandConstants.EDIT_UNDO : IWorkbenchCommandConstants.EDIT_REDO);
  }

  void follow(EditingSession followed) {
    session = followed;
    session.observe(
        () ->
            setText(
                ((undo ? "&Undo " : "&Redo ")
                        + Optional.ofNullable(
                                undo
                                    ? session.commands().getUndoCommand()
                                    : session.commands().getRedoCommand())
                            .map(command -> command.getLabel())
                            .orElse(""))
                    .strip()));
  }

  /** Always enabled, since typed text becomes a command only now. */
  @Override
  public void run() {
    session.takeTypedText();
    if (undo && session.commands().canUndo()) {
      session.commands().undo();
    } else if (!undo && session.commands().canRedo()) {
      session.commands().redo();
    }
  }
}
