package org.canbench.ui;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.canbench.model.file.Location;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspaceRoot;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IPath;
import org.eclipse.jface.dialogs.ErrorDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IRegion;
import org.eclipse.swt.program.Program;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IFileEditorInput;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;

/**
 * Opens files at a place. A file from elsewhere is linked into the workspace, where it can carry
 * markers.
 */
public final class Navigation {
  static final String LINKS = "Opened files";

  private Navigation() {}

  /** Opens an HTML file in the web browser, or else says where it is. */
  public static void browse(Path file, String what) {
    if (!Program.launch(file.toAbsolutePath().toString())) {
      MessageDialog.openInformation(
          null,
          "Canbench",
          "No web browser was found. The " + what + " is " + file.toAbsolutePath());
    }
  }

  public static IWorkbenchPage page() {
    return PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
  }

  /** Says so if that fails. */
  public static Optional<IEditorPart> open(Path path) {
    try {
      if (Files.exists(path) && link(path) instanceof IFile file) {
        return Optional.ofNullable(IDE.openEditor(page(), file));
      }
      MessageDialog.openInformation(null, "Open", "There is no file " + path + ".");
    } catch (CoreException e) {
      ErrorDialog.openError(null, "Open", "Cannot open " + path + ".", e.getStatus());
    }
    return Optional.empty();
  }

  /** Selects the rest of the line. */
  public static void reveal(Location location) {
    reveal(location, Integer.MAX_VALUE);
  }

  public static void reveal(Location location, int length) {
    open(Path.of(location.file()))
        .ifPresent(
            editor -> {
              try {
                if (!(editor instanceof ITextEditor)
                    && editor.getEditorInput() instanceof IFileEditorInput input) {
                  // An editor with several pages knows which one shows that line.
                  IMarker marker =
                      input
                          .getFile()
                          .createMarker(IMarker.TEXT, Map.of(IMarker.LINE_NUMBER, location.line()));
                  IDE.gotoMarker(editor, marker);
                  marker.delete();
                } else if (editor instanceof ITextEditor text) {
                  IDocument document =
                      text.getDocumentProvider().getDocument(editor.getEditorInput());
                  IRegion line =
                      document.getLineInformation(
                          Math.min(location.line(), document.getNumberOfLines()) - 1);
                  int column = Math.min(location.column() - 1, line.getLength());
                  text.selectAndReveal(
                      line.getOffset() + column, Math.min(length, line.getLength() - column));
                }
              } catch (BadLocationException | CoreException e) {
                Shared.logError("Cannot show " + location, e);
              }
            });
  }

  /** Makes a view visible, without taking the focus. */
  public static Optional<IViewPart> show(String view) {
    try {
      return Optional.of(page().showView(view, null, IWorkbenchPage.VIEW_VISIBLE));
    } catch (PartInitException e) {
      Shared.logError("Cannot show the view " + view, e);
      return Optional.empty();
    }
  }

  /** Links a file or folder where it lies, so that nothing is copied or written beside it. */
  public static IResource link(Path path) throws CoreException {
    Path absolute = path.toAbsolutePath().normalize();
    IPath location = IPath.fromPath(absolute);
    IWorkspaceRoot root = ResourcesPlugin.getWorkspace().getRoot();
    boolean folder = Files.isDirectory(absolute);
    IResource[] known =
        folder
            ? root.findContainersForLocationURI(absolute.toUri())
            : root.findFilesForLocationURI(absolute.toUri());
    if (known.length > 0) {
      known[0].refreshLocal(IResource.DEPTH_INFINITE, null);
      return known[0];
    }
    IProject project = project(LINKS);
    String name = Objects.requireNonNullElse(location.lastSegment(), "root");
    String unique =
        IntStream.iterate(1, n -> n + 1)
            .mapToObj(n -> n == 1 ? name : "(" + n + ") " + name)
            .filter(candidate -> project.findMember(candidate) == null)
            .findFirst()
            .orElseThrow();
    if (folder) {
      project.getFolder(unique).createLink(location, IResource.NONE, null);
    } else {
      project.getFile(unique).createLink(location, IResource.NONE, null);
    }
    return project.findMember(unique);
  }

  /** Creates it if it is not there. */
  public static IProject project(String name) throws CoreException {
    IProject project = ResourcesPlugin.getWorkspace().getRoot().getProject(name);
    if (!project.exists()) {
      project.create(null);
    }
    project.open(null);
    return project;
  }
}
