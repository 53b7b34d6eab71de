package org.canbench.ui.bench.editor;

import java.util.List;
import java.util.Optional;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.actions.ActionFactory;
import org.eclipse.ui.part.MultiPageEditorActionBarContributor;
import org.eclipse.ui.texteditor.ITextEditor;

/**
 * The Edit menu of a bench editor: the text's commands on the Source page, and the history on all.
 */
public final class BenchEditorActions extends MultiPageEditorActionBarContributor {
  private Optional<BenchEditor> editor = Optional.empty();

  @Override
  public void setActiveEditor(IEditorPart part) {
    editor =
        Optional.ofNullable(part)
            .filter(BenchEditor.class::isInstance)
            .map(BenchEditor.class::cast);
    super.setActiveEditor(part);
  }

  @Override
  public void setActivePage(IEditorPart page) {
    for (ActionFactory action :
        List.of(
            ActionFactory.CUT,
            ActionFactory.COPY,
            ActionFactory.PASTE,
            ActionFactory.DELETE,
            ActionFactory.SELECT_ALL,
            ActionFactory.FIND)) {
      getActionBars()
          .setGlobalActionHandler(
              action.getId(),
              page instanceof ITextEditor text ? text.getAction(action.getId()) : null);
    }
    editor.ifPresent(active -> active.fillActionBars(getActionBars()));
    getActionBars().updateActionBars();
  }
}
