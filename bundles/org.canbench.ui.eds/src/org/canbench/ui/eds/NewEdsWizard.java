package org.canbench.ui.eds;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import org.canbench.eds.edit.Templates;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.dialogs.WizardNewFileCreationPage;
import org.eclipse.ui.ide.IDE;

/** Creates the smallest valid EDS, and opens it. */
public final class NewEdsWizard extends Wizard implements INewWizard {
  private IWorkbench workbench;
  private WizardNewFileCreationPage page;

  @Override
  public void init(IWorkbench host, IStructuredSelection selection) {
    workbench = host;
    setWindowTitle("New EDS");
    IProject[] projects = ResourcesPlugin.getWorkspace().getRoot().getProjects();
    boolean chosen = Adapters.adapt(selection.getFirstElement(), IResource.class) != null;
    page =
        new WizardNewFileCreationPage(
            "file",
            chosen || projects.length == 0
                ? selection
                : new StructuredSelection(projects[projects.length - 1])) {
          @Override
          protected InputStream getInitialContents() {
            String name = getFileName();
            return new ByteArrayInputStream(
                Templates.minimalEds(
                        name, name.substring(0, name.lastIndexOf('.')), LocalDateTime.now())
                    .getBytes(StandardCharsets.UTF_8));
          }
        };
    page.setTitle("Electronic Data Sheet");
    page.setDescription("Creates an EDS with the objects that every CANopen device has.");
    page.setFileName("device.eds");
    page.setFileExtension("eds");
    addPage(page);
  }

  @Override
  public boolean performFinish() {
    IFile file = page.createNewFile();
    try {
      return file != null
          && IDE.openEditor(
                  workbench.getActiveWorkbenchWindow().getActivePage(), file, DeviceFileEditor.ID)
              != null;
    } catch (PartInitException e) {
      page.setErrorMessage(e.getMessage());
      return false;
    }
  }
}
