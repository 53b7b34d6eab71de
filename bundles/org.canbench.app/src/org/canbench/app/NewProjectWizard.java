package org.canbench.app;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.ui.Navigation;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.dialogs.WizardNewProjectCreationPage;
import org.eclipse.ui.wizards.newresource.BasicNewResourceWizard;

/** Creates a project with a bench and a test that passes. */
public final class NewProjectWizard extends Wizard implements INewWizard {
  static final String ID = "org.canbench.app.newProject";

  private static final String BENCH = "lab.bench";
  private static final String SEQUENCE = "first-test.seq";

  private final WizardNewProjectCreationPage page = new WizardNewProjectCreationPage("project");

  @Override
  public void init(IWorkbench workbench, IStructuredSelection selection) {
    setWindowTitle("New Project");
    page.setTitle("Project");
    page.setDescription(
        "A folder for benches, devices and sequences. An empty one gets a first test.");
    page.setInitialProjectName("my-bench");
    addPage(page);
  }

  @Override
  public boolean performFinish() {
    IProject project = page.getProjectHandle();
    IProjectDescription description =
        project.getWorkspace().newProjectDescription(project.getName());
    description.setLocationURI(page.useDefaults() ? null : page.getLocationURI());
    try {
      project.create(description, null);
      project.open(null);
      if (Stream.of(project.members()).allMatch(member -> member.getName().startsWith("."))) {
        project
            .getFile(BENCH)
            .create(
                Starters.bench(Path.of(BENCH), Optional.empty(), false)
                    .getBytes(StandardCharsets.UTF_8),
                IResource.NONE,
                null);
        project
            .getFile(SEQUENCE)
            .create(
                Starters.firstTest(BENCH).getBytes(StandardCharsets.UTF_8), IResource.NONE, null);
        BasicNewResourceWizard.selectAndReveal(
            project.getFile(SEQUENCE), Navigation.page().getWorkbenchWindow());
        Navigation.open(project.getFile(SEQUENCE).getLocation().toPath());
      }
      return true;
    } catch (CoreException e) {
      page.setErrorMessage(e.getMessage());
      return false;
    }
  }
}
