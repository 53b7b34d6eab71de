package org.canbench.app;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspaceRoot;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IPath;

/** Brings the examples, and the user's own files, into the workspace. */
final class Projects {
  private static final String FIRST_EXAMPLE = "ripple-sweep";
  private static final String LINKS = "Opened files";

  private Projects() {}

  /** Copies the examples into an empty workspace, and returns the one to begin with. */
  static Optional<IResource> installExamples() throws CoreException, IOException {
    String examples = System.getProperty("canbench.examples");
    if (examples == null
        || !Files.isDirectory(Path.of(examples))
        || ResourcesPlugin.getWorkspace().getRoot().getProjects().length > 0) {
      return Optional.empty();
    }
    try (Stream<Path> folders = Files.list(Path.of(examples))) {
      for (Path folder : folders.filter(Files::isDirectory).toList()) {
        copy(folder, open(folder.getFileName().toString()));
      }
    }
    return Optional.of(open(FIRST_EXAMPLE));
  }

  private static void copy(Path folder, IProject project) throws CoreException, IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        IFile copy = project.getFile(file.getFileName().toString());
        if (!copy.exists()) {
          copy.create(new ByteArrayInputStream(Files.readAllBytes(file)), true, null);
        }
      }
    }
  }

  /** Links a file or folder where it lies, so that nothing is copied or written beside it. */
  static IResource link(Path path) throws CoreException {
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
    IProject project = open(LINKS);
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

  private static IProject open(String name) throws CoreException {
    IProject project = ResourcesPlugin.getWorkspace().getRoot().getProject(name);
    if (!project.exists()) {
      project.create(null);
    }
    project.open(null);
    return project;
  }
}
