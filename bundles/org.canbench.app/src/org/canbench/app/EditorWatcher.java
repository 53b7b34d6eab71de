package org.canbench.app;

import org.canbench.ui.Shared;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IEditorReference;
import org.eclipse.ui.IPartListener2;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchPartReference;
import org.eclipse.ui.application.IWorkbenchWindowConfigurer;

/** Names the window after the editor in front, and makes room for a trace on a small screen. */
final class EditorWatcher implements IPartListener2 {
  private static final String TRACE_EDITOR = "org.canbench.ui.trace.editor";
  private static final int ROOMY_WIDTH = 1600;

  private final IWorkbenchWindowConfigurer window;
  private boolean enlarged;

  EditorWatcher(IWorkbenchWindowConfigurer window) {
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

  @Override
  public void partActivated(IWorkbenchPartReference part) {
    IEditorPart editor = part.getPage().getActiveEditor();
    window.setTitle(editor == null ? "Canbench" : editor.getTitle() + " - Canbench");
    if (enlarged && part instanceof IEditorReference && !part.getId().equals(TRACE_EDITOR)) {
      enlarged = false;
      Shared.later(part.getPage()::zoomOut);
    }
  }
}
