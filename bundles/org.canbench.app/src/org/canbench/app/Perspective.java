package org.canbench.app;

import java.util.List;
import org.canbench.ui.bench.live.DeviceView;
import org.canbench.ui.bench.live.NetworkView;
import org.canbench.ui.trace.TraceView;
import org.eclipse.ui.IFolderLayout;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IPerspectiveFactory;
import org.eclipse.ui.console.IConsoleConstants;

/** Files on the left, the editor beside the results, and the bus below them. */
public final class Perspective implements IPerspectiveFactory {
  static final String ID = "org.canbench.app.perspective";

  @Override
  public void createInitialLayout(IPageLayout layout) {
    List.of(
            "org.canbench.ui.eds.newEds",
            "org.eclipse.ui.wizards.new.file",
            "org.eclipse.ui.wizards.new.project")
        .forEach(layout::addNewWizardShortcut);
    String editors = layout.getEditorArea();

    IFolderLayout bottom = layout.createFolder("bottom", IPageLayout.BOTTOM, 0.64f, editors);
    bottom.addView(TraceView.ID);
    bottom.addView(NetworkView.ID);
    bottom.addView(DeviceView.ID);
    bottom.addView(IPageLayout.ID_PROBLEM_VIEW);
    layout.addView(IPageLayout.ID_PROJECT_EXPLORER, IPageLayout.LEFT, 0.17f, editors);
    // The console opens with the first run; until then the editors have the width.
    layout.addPlaceholder(IConsoleConstants.ID_CONSOLE_VIEW, IPageLayout.RIGHT, 0.57f, editors);
    List.of(
            IPageLayout.ID_PROJECT_EXPLORER,
            TraceView.ID,
            NetworkView.ID,
            DeviceView.ID,
            IPageLayout.ID_PROBLEM_VIEW,
            IConsoleConstants.ID_CONSOLE_VIEW)
        .forEach(layout::addShowViewShortcut);
  }
}
