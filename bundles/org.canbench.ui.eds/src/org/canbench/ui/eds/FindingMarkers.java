package org.canbench.ui.eds;

import java.util.List;
import java.util.Map;
import org.canbench.eds.check.Finding;
import org.canbench.model.file.Problem;
import org.canbench.ui.Shared;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspace;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.IMarkerResolutionGenerator2;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;

/** Shows an open file's findings as markers, and offers their fixes. */
public final class FindingMarkers implements IMarkerResolutionGenerator2 {
  static final String HEADING = "heading";
  static final String KEY = "key";

  private static final String TYPE = "org.canbench.ui.eds.finding";
  private static final String FIX = "fix";
  private static final int MOST_MARKERS = 1000;

  static void show(IFile file, List<Finding> findings) {
    try {
      file.getWorkspace()
          .run(
              monitor -> {
                file.deleteMarkers(TYPE, false, IResource.DEPTH_ZERO);
                for (Finding finding :
                    findings.subList(0, Math.min(findings.size(), MOST_MARKERS))) {
                  file.createMarker(
                      TYPE,
                      Map.of(
                          IMarker.MESSAGE,
                          finding.text(),
                          IMarker.LINE_NUMBER,
                          finding.line(),
                          IMarker.SEVERITY,
                          finding.severity() == Problem.Severity.ERROR
                              ? IMarker.SEVERITY_ERROR
                              : IMarker.SEVERITY_WARNING,
                          HEADING,
                          finding.heading(),
                          KEY,
                          finding.key(),
                          FIX,
                          finding.fix().map(Finding.Fix::label).orElse("")));
                }
              },
              null,
              IWorkspace.AVOID_UPDATE,
              null);
    } catch (CoreException e) {
      Shared.logError("Cannot mark the problems of " + file.getName(), e);
    }
  }

  @Override
  public boolean hasResolutions(IMarker marker) {
    return !marker.getAttribute(FIX, "").isEmpty();
  }

  @Override
  public IMarkerResolution[] getResolutions(IMarker marker) {
    return hasResolutions(marker)
        ? new IMarkerResolution[] {new QuickFix(marker.getAttribute(FIX, ""))}
        : new IMarkerResolution[0];
  }

  private record QuickFix(String label) implements IMarkerResolution {
    @Override
    public String getLabel() {
      return label;
    }

    @Override
    public void run(IMarker marker) {
      String text = marker.getAttribute(IMarker.MESSAGE, "");
      try {
        IWorkbenchPage page = PlatformUI.getWorkbench().getActiveWorkbenchWindow().getActivePage();
        if (IDE.openEditor(page, (IFile) marker.getResource(), DeviceFileEditor.ID)
            instanceof DeviceFileEditor editor) {
          editor.fix(text);
        }
      } catch (PartInitException e) {
        ErrorDialog.openError(null, label, null, e.getStatus());
      }
    }
  }
}
