package org.canbench.ui;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.file.AtomicFile;
import org.canbench.model.file.FileErrors;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.jface.wizard.WizardPage;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.DirectoryDialog;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.wizards.newresource.BasicNewResourceWizard;

/** Creates a file with a first content, in the workspace or outside it, and opens it. */
public abstract class NewFileWizard extends Wizard implements INewWizard {
  private static final String OWN_PROJECT = "my-work";

  private final String title;
  private final String description;
  private final String proposedName;
  private final Page page = new Page();
  private List<Path> atHand = List.of();

  protected NewFileWizard(String title, String description, String proposedName) {
    this.title = title;
    this.description = description;
    this.proposedName = proposedName;
  }

  /** The text for a new file at that place. */
  protected abstract String contentOf(Path file);

  /** Adds controls below the file's name, in a grid of two columns. */
  protected void addOptions(Composite parent) {}

  /** The selected file or folder, and then the file in the editor, as far as there are any. */
  protected final List<Path> atHand() {
    return atHand;
  }

  private Path proposedFolder() {
    return atHand.stream()
        .map(path -> Files.isDirectory(path) ? path : path.getParent())
        // Not among the workbench's own files, such as the copies of built-in devices.
        .filter(folder -> !folder.startsWith(workspace().resolve(".metadata")))
        .filter(folder -> !folder.equals(workspace().resolve(Navigation.LINKS)))
        .findFirst()
        .orElse(workspace().resolve(OWN_PROJECT));
  }

  private static Path workspace() {
    return ResourcesPlugin.getWorkspace().getRoot().getLocation().toPath();
  }

  @Override
  public final void init(IWorkbench workbench, IStructuredSelection selection) {
    setWindowTitle("New " + title);
    atHand =
        Stream.of(
                Adapters.adapt(selection.getFirstElement(), IResource.class),
                Optional.ofNullable(Navigation.page().getActiveEditor())
                    .map(editor -> editor.getEditorInput().getAdapter(IResource.class))
                    .orElse(null))
            .filter(resource -> resource != null && resource.getLocation() != null)
            .map(resource -> resource.getLocation().toPath())
            .toList();
    page.setTitle(title);
    page.setDescription(description);
    addPage(page);
  }

  @Override
  public final boolean performFinish() {
    if (!page.check()) {
      return false;
    }
    Path file = page.file();
    try {
      if (file.startsWith(workspace()) && !file.getParent().equals(workspace())) {
        Navigation.project(workspace().relativize(file).getName(0).toString());
      }
      Files.createDirectories(file.getParent());
      AtomicFile.write(file, contentOf(file).getBytes(StandardCharsets.UTF_8));
      BasicNewResourceWizard.selectAndReveal(
          Navigation.link(file), Navigation.page().getWorkbenchWindow());
      Navigation.open(file);
      return true;
    } catch (IOException e) {
      page.setErrorMessage("Cannot write " + file + ": " + FileErrors.reason(e) + ".");
    } catch (CoreException e) {
      page.setErrorMessage(e.getMessage());
    }
    return false;
  }

  private final class Page extends WizardPage {
    private Text name;
    private Text folder;

    Page() {
      super("file");
    }

    @Override
    public void createControl(Composite parent) {
      Composite form = Widgets.area(parent, 2, 6);
      name = Widgets.field(form, "File &name:", proposedName, 420);
      Widgets.label(form, "F&older:");
      Composite place = Widgets.area(form, 2, 0);
      GridDataFactory.fillDefaults().grab(true, false).applyTo(place);
      folder = new Text(place, SWT.BORDER);
      folder.setText(proposedFolder().toString());
      GridDataFactory.fillDefaults().grab(true, false).hint(320, SWT.DEFAULT).applyTo(folder);
      Widgets.button(place, "B&rowse…", this::browse);
      addOptions(form);
      String stem = proposedName.substring(0, proposedName.lastIndexOf('.'));
      for (int number = 2; Files.exists(file()); number++) {
        name.setText(stem + "-" + number + extension());
      }
      name.addModifyListener(event -> check());
      folder.addModifyListener(event -> check());
      setControl(form);
    }

    /** Typing replaces the proposed name, and leaves its extension. */
    @Override
    public void setVisible(boolean visible) {
      super.setVisible(visible);
      name.setFocus();
      name.setSelection(0, Math.max(0, name.getText().lastIndexOf('.')));
    }

    private void browse() {
      DirectoryDialog dialog = new DirectoryDialog(getShell());
      dialog.setFilterPath(folder.getText());
      Optional.ofNullable(dialog.open()).ifPresent(folder::setText);
    }

    private String extension() {
      return proposedName.substring(proposedName.lastIndexOf('.'));
    }

    /** A folder that is not absolute lies in the workspace. */
    Path file() {
      // A name that was typed with its extension has it twice.
      String stem = name.getText().strip().replaceFirst("(?i)(\\" + extension() + ")+$", "");
      return workspace().resolve(folder.getText().strip()).resolve(stem + extension()).normalize();
    }

    boolean check() {
      Optional<String> objection = objection();
      setErrorMessage(objection.orElse(null));
      setPageComplete(objection.isEmpty());
      return objection.isEmpty();
    }

    private Optional<String> objection() {
      String typed = name.getText().strip();
      if (typed.isEmpty() || typed.equals(extension()) || typed.matches(".*[/\\\\].*")) {
        return Optional.of("Type a file name, without a folder.");
      }
      try {
        return Optional.of(file())
            .filter(Files::exists)
            .map(file -> file.getFileName() + " is there already.");
      } catch (InvalidPathException e) {
        return Optional.of("That is no valid path.");
      }
    }
  }
}
