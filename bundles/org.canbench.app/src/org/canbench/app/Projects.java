package org.canbench.app;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.file.FileErrors;
import org.canbench.ui.Navigation;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.Status;

/** Brings the examples, and the user's own files, into the workspace. */
final class Projects {
  private static final String FIRST_EXAMPLE = "ripple-sweep";

  private Projects() {}

  /** Copies the examples into an empty workspace, and returns the one to begin with. */
  static Optional<IResource> installExamples() throws CoreException {
    String examples = System.getProperty("canbench.examples");
    if (examples == null
        || !Files.isDirectory(Path.of(examples))
        || ResourcesPlugin.getWorkspace().getRoot().getProjects().length > 0) {
      return Optional.empty();
    }
    // As one operation, so that the views follow only once.
    ResourcesPlugin.getWorkspace()
        .run(
            (ICoreRunnable)
                monitor -> {
                  try (Stream<Path> folders = Files.list(Path.of(examples))) {
                    for (Path folder : folders.filter(Files::isDirectory).toList()) {
                      copy(folder, Navigation.project(folder.getFileName().toString()));
                    }
                  } catch (IOException e) {
                    throw new CoreException(Status.error(FileErrors.reason(e), e));
                  }
                },
            null);
    return Optional.of(Navigation.project(FIRST_EXAMPLE));
  }

  /** Brings back what the user has deleted of it. */
  static IFile firstExample() throws CoreException, IOException {
    IProject project = Navigation.project(FIRST_EXAMPLE);
    copy(Path.of(System.getProperty("canbench.examples"), FIRST_EXAMPLE), project);
    return project.getFile(FIRST_EXAMPLE + ".seq");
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
}
