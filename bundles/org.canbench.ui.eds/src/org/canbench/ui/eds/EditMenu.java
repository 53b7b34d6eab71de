package org.canbench.ui.eds;

import java.util.List;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.actions.ActionFactory;
import org.eclipse.ui.part.MultiPageEditorActionBarContributor;

/** Points the Edit menu at the editor and page in front. */
public final class EditMenu extends MultiPageEditorActionBarContributor {
  private static final List<ActionFactory> ITEMS =
      List.of(
          ActionFactory.UNDO,
          ActionFactory.REDO,
          ActionFactory.CUT,
          ActionFactory.COPY,
          ActionFactory.PASTE,
          ActionFactory.DELETE,
          ActionFactory.SELECT_ALL,
          ActionFactory.FIND);

  private DeviceFileEditor editor;

  @Override
  public void setActiveEditor(IEditorPart part) {
    editor = part instanceof DeviceFileEditor ours ? ours : null;
    super.setActiveEditor(part);
  }

  @Override
  public void setActivePage(IEditorPart page) {
    ITEMS.forEach(
        item ->
            getActionBars()
                .setGlobalActionHandler(
                    item.getId(), editor == null ? null : editor.action(item.getId())));
    getActionBars().updateActionBars();
  }
}
