package org.canbench.app.manual;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.IWorkbenchWindow;

/** Which place in the manual explains each view, editor and dialog. */
public final class Topics {
  private static final String CONTENTS = "README.md";

  private static final Map<String, String> OF_PART =
      Map.ofEntries(
          entry("org.canbench.ui.bench.editor", "workbench.md#bench-editor"),
          entry("org.canbench.ui.bench.network", "live-bus.md#the-network"),
          entry("org.canbench.ui.bench.device", "live-bus.md#the-network"),
          entry("org.canbench.ui.bench.watchList", "live-bus.md#watch-list"),
          entry("org.canbench.ui.bench.transmitList", "live-bus.md#transmit-list"),
          entry("org.canbench.ui.bench.drive", "drives.md#the-drive-panel"),
          entry("org.canbench.ui.eds.editor", "device-files.md#editor"),
          entry("org.canbench.ui.launch.results", "workbench.md#results"),
          entry("org.canbench.ui.launch.operator", "production.md#the-operators-view"),
          entry("org.canbench.ui.trace.view", "traces.md#in-the-workbench"),
          entry("org.canbench.ui.trace.editor", "traces.md#in-the-workbench"),
          entry("org.eclipse.debug.ui.DebugView", "workbench.md#debugging"),
          entry("org.eclipse.debug.ui.VariableView", "workbench.md#debugging"),
          entry("org.eclipse.debug.ui.BreakpointView", "workbench.md#debugging"),
          entry("org.eclipse.ui.console.ConsoleView", "workbench.md#running"),
          entry("org.eclipse.ui.navigator.ProjectExplorer", "workbench.md#files-and-projects"),
          entry("org.eclipse.ui.views.ProblemView", "workbench.md#editor"));

  /** For the text editors, which serve several kinds of file. */
  private static final Map<String, String> OF_EXTENSION =
      Map.of(
          "seq", "writing-tests.md",
          "bench", "benches.md",
          "device", "descriptions.md",
          "watch", "live-bus.md#watch-list",
          "transmit", "live-bus.md#transmit-list");

  private static final Map<String, String> OF_DIALOG_TITLE =
      Map.of(
          "Connect", "live-bus.md#connecting",
          "Stop All", "live-bus.md#stop-all",
          "Live Run", "live-bus.md#running-on-the-connection",
          "Assign Node IDs", "commissioning.md#node-ids",
          "Apply Configuration", "commissioning.md#plan-apply-verify",
          "Run Configurations", "workbench.md#running");

  private Topics() {}

  public static List<String> all() {
    return Stream.of(OF_PART, OF_EXTENSION, OF_DIALOG_TITLE)
        .flatMap(topics -> topics.values().stream())
        .toList();
  }

  /** A dialog without a topic of its own takes that of the part behind it. */
  public static String of(Optional<Shell> inFront, IWorkbenchWindow window) {
    return inFront
        .map(shell -> OF_DIALOG_TITLE.get(shell.getText()))
        .or(() -> Optional.ofNullable(window.getPartService().getActivePart()).flatMap(Topics::of))
        .orElse(CONTENTS);
  }

  private static Optional<String> of(IWorkbenchPart part) {
    return Optional.ofNullable(OF_PART.get(part.getSite().getId()))
        .or(
            () ->
                part instanceof IEditorPart editor
                    ? Optional.ofNullable(Adapters.adapt(editor.getEditorInput(), IFile.class))
                        .map(IFile::getFileExtension)
                        .map(OF_EXTENSION::get)
                    : Optional.empty());
  }
}
