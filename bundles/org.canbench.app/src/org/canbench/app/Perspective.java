package org.canbench.app;

import java.util.List;
import org.canbench.ui.bench.live.DeviceView;
import org.canbench.ui.bench.live.DriveView;
import org.canbench.ui.bench.live.NetworkView;
import org.canbench.ui.bench.live.TransmitView;
import org.canbench.ui.bench.live.WatchView;
import org.canbench.ui.launch.OperatorView;
import org.canbench.ui.launch.ResultsView;
import org.canbench.ui.trace.TraceView;
import org.eclipse.debug.ui.IDebugUIConstants;
import org.eclipse.ui.IFolderLayout;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IPerspectiveFactory;
import org.eclipse.ui.IPlaceholderFolderLayout;
import org.eclipse.ui.console.IConsoleConstants;

/** Files on the left, the editor beside the results, and the bus below them. */
public final class Perspective implements IPerspectiveFactory {
  static final String ID = "org.canbench.app.perspective";

  @Override
  public void createInitialLayout(IPageLayout layout) {
    List.of(
            NewProjectWizard.ID,
            "org.canbench.app.newBench",
            "org.canbench.app.newDevice",
            "org.canbench.app.newSequence",
            "org.canbench.ui.eds.newEds",
            "org.eclipse.ui.wizards.new.folder",
            "org.eclipse.ui.wizards.new.file")
        .forEach(layout::addNewWizardShortcut);
    String editors = layout.getEditorArea();

    IFolderLayout bottom = layout.createFolder("bottom", IPageLayout.BOTTOM, 0.57f, editors);
    bottom.addView(TraceView.ID);
    bottom.addView(NetworkView.ID);
    bottom.addView(DeviceView.ID);
    bottom.addView(WatchView.ID);
    bottom.addView(TransmitView.ID);
    bottom.addView(IPageLayout.ID_PROBLEM_VIEW);
    bottom.addPlaceholder(DriveView.ID);
    bottom.addPlaceholder(IConsoleConstants.ID_CONSOLE_VIEW);
    bottom.addPlaceholder(IDebugUIConstants.ID_DEBUG_VIEW);
    IFolderLayout left = layout.createFolder("left", IPageLayout.LEFT, 0.225f, editors);
    left.addView(IPageLayout.ID_PROJECT_EXPLORER);
    left.addView(IPageLayout.ID_OUTLINE);

    // These open with the first run; until then the editors have the width.
    IPlaceholderFolderLayout right =
        layout.createPlaceholderFolder("right", IPageLayout.RIGHT, 0.62f, editors);
    List.of(
            ResultsView.ID,
            OperatorView.ID,
            IDebugUIConstants.ID_VARIABLE_VIEW,
            IDebugUIConstants.ID_BREAKPOINT_VIEW)
        .forEach(right::addPlaceholder);
    List.of(
            IPageLayout.ID_PROJECT_EXPLORER,
            IPageLayout.ID_OUTLINE,
            TraceView.ID,
            NetworkView.ID,
            DeviceView.ID,
            WatchView.ID,
            TransmitView.ID,
            DriveView.ID,
            ResultsView.ID,
            OperatorView.ID,
            IPageLayout.ID_PROBLEM_VIEW,
            IConsoleConstants.ID_CONSOLE_VIEW,
            IDebugUIConstants.ID_DEBUG_VIEW,
            IDebugUIConstants.ID_VARIABLE_VIEW,
            IDebugUIConstants.ID_BREAKPOINT_VIEW)
        .forEach(layout::addShowViewShortcut);
  }
}
