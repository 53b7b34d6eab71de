package org.canbench.ui.lang;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.model.file.Location;
import org.canbench.model.file.Problem;
import org.canbench.ui.Shared;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IWorkspace;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.Document;
import org.eclipse.jface.text.IDocument;

/** Shows what {@code canbench check} finds in a file as its markers. */
final class ProblemMarkers {
  private static final String TYPE = "org.canbench.ui.lang.problem";
  private static final int MOST_MARKERS = 500;

  private ProblemMarkers() {}

  static void update(IFile file) throws CoreException {
    Map<Path, String> edited = Drafts.edited();
    Path path = file.getLocation().toPath();
    List<Problem> problems = Shared.language().problemsIn(path, edited);
    IDocument text = new Document(edited.getOrDefault(path, ""));
    file.getWorkspace()
        .run(
            monitor -> {
              file.deleteMarkers(TYPE, false, IResource.DEPTH_ZERO);
              for (Problem problem : problems.subList(0, Math.min(problems.size(), MOST_MARKERS))) {
                mark(file, problem, text);
              }
            },
            null,
            IWorkspace.AVOID_UPDATE,
            null);
  }

  private static void mark(IFile file, Problem problem, IDocument text) throws CoreException {
    Map<String, Serializable> attributes = new HashMap<>();
    attributes.put(
        IMarker.SEVERITY, problem.isError() ? IMarker.SEVERITY_ERROR : IMarker.SEVERITY_WARNING);
    attributes.put(IMarker.MESSAGE, problem.message());
    attributes.put(IMarker.LINE_NUMBER, problem.location().line());
    offsetOf(problem.location(), text)
        .filter(start -> problem.length() > 0 && start + problem.length() <= text.getLength())
        .ifPresent(
            start -> {
              attributes.put(IMarker.CHAR_START, start);
              attributes.put(IMarker.CHAR_END, start + problem.length());
            });
    // In one step: the UI thread sees a marker as soon as it exists.
    file.createMarker(TYPE, attributes);
  }

  private static Optional<Integer> offsetOf(Location location, IDocument text) {
    try {
      return Optional.of(text.getLineOffset(location.line() - 1) + location.column() - 1);
    } catch (BadLocationException e) {
      return Optional.empty();
    }
  }
}
