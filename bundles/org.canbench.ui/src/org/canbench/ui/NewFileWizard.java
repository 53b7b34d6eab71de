package org.canbench.ui;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.file.FileNames;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.dialogs.WizardNewFileCreationPage;
import org.eclipse.ui.wizards.newresource.BasicNewResourceWizard;

/** Creates a file with a first content, and opens it. */
public abstract class NewFileWizard extends Wizard implements INewWizard {
  private final String title;
  private final String description;
  private final String proposedName;
  private WizardNewFileCreationPage page;

  protected NewFileWizard(String title, String description, String proposedName) {
    this.title = title;
    this.description = description;
    this.proposedName = proposedName;
  }

  /** The text for a new file at that place. */
  protected abstract String contentOf(Path file);

  /** Adds controls below the file's name. */
  protected void addOptions(Composite parent) {}

  /**
   * The folder of the selection or the editor; but never among the links, where a new file would be
   * out of place.
   */
  private static IStructuredSelection placeOf(IStructuredSelection selection) {
    return Stream.of(
            Adapters.adapt(selection.getFirstElement(), IResource.class),
            Optional.ofNullable(Navigation.page().getActiveEditor())
                .map(editor -> editor.getEditorInput().getAdapter(IResource.class))
                .orElse(null))
        .filter(resource -> resource != null && !(resource instanceof IFile && resource.isLinked()))
        .findFirst()
        .or(NewFileWizard::ownProject)
        .map(StructuredSelection::new)
        .orElse(StructuredSelection.EMPTY);
  }

  private static Optional<IResource> ownProject() {
    try {
      return Optional.of(Navigation.project("my-work"));
    } catch (CoreException e) {
      Shared.logError("Cannot create a project", e);
      return Optional.empty();
    }
  }

  @Override
  public final void init(IWorkbench workbench, IStructuredSelection selection) {
    setWindowTitle("New " + title);
    page =
        new WizardNewFileCreationPage("file", placeOf(selection)) {
          @Override
          protected InputStream getInitialContents() {
            Path file =
                ResourcesPlugin.getWorkspace()
                    .getRoot()
                    .getFile(getContainerFullPath().append(getFileName()))
                    .getLocation()
                    .toPath();
            return new ByteArrayInputStream(contentOf(file).getBytes(StandardCharsets.UTF_8));
          }

          @Override
          protected void createAdvancedControls(Composite parent) {
            addOptions(parent);
          }

          @Override
          protected IStatus validateLinkedResource() {
            return Status.OK_STATUS;
          }

          @Override
          protected void createLinkTarget() {
            // The page offers no links.
          }
        };
    page.setTitle(title);
    page.setDescription(description);
    page.setFileName(proposedName);
    page.setFileExtension(FileNames.extensionOf(proposedName));
    addPage(page);
  }

  @Override
  public final boolean performFinish() {
    IFile file = page.createNewFile();
    if (file != null) {
      BasicNewResourceWizard.selectAndReveal(file, Navigation.page().getWorkbenchWindow());
      Navigation.open(file.getLocation().toPath());
    }
    return file != null;
  }
}
