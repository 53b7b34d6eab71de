package org.canbench.app;

import org.canbench.ui.Shared;
import org.eclipse.debug.ui.IDebugUIConstants;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IEditorReference;
import org.eclipse.ui.IPartListener2;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchPartReference;
import org.eclipse.ui.application.IWorkbenchWindowConfigurer;

/** Fits the window to the part in front: its title, its menus, and room for a trace. */
final class PartWatcher implements IPartListener2 {
  private static final String TRACE_EDITOR = "org.canbench.ui.trace.editor";
  private static final int ROOMY_WIDTH = 1600;

  private final IWorkbenchWindowConfigurer window;
  private boolean enlarged;

  PartWatcher(IWorkbenchWindowConfigurer window) {
    this.window = window;
  }

  @Override
  public void partOpened(IWorkbenchPartReference part) {
    if (part.getId().equals(TRACE_EDITOR)
        && window.getWindow().getShell().getSize().x < ROOMY_WIDTH) {
      Shared.later(
          () -> {
            IWorkbenchPage page = part.getPage();
            if (page.getActivePartReference() == part && !page.isPageZoomed()) {
              page.setPartState(part, IWorkbenchPage.STATE_MAXIMIZED);
              enlarged = true;
            }
          });
    }
  }

  /** The Debug view would bring the IDE's own Run menu. */
  @Override
  public void partVisible(IWorkbenchPartReference part) {
    if (part.getId().equals(IDebugUIConstants.ID_DEBUG_VIEW)) {
      Shared.later(() -> part.getPage().hideActionSet(IDebugUIConstants.DEBUG_ACTION_SET));
    }
  }

  @Override
  public void partActivated(IWorkbenchPartReference part) {
    IEditorPart editor = part.getPage().getActiveEditor();
    window.setTitle(editor == null ? "Canbench" : editor.getTitle() + " - Canbench");
    if (enlarged && part instanceof IEditorReference && !part.getId().equals(TRACE_EDITOR)) {
      enlarged = false;
      Shared.later(() -> part.getPage().setPartState(part, IWorkbenchPage.STATE_RESTORED));
    }
  }
}
