package org.canbench.ui.lang;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.bench.BenchChecks;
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
    List<Problem> problems = BenchChecks.problemsIn(Shared.language(), path, edited);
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
    IMarker marker = file.createMarker(TYPE);
    marker.setAttribute(
        IMarker.SEVERITY, problem.isError() ? IMarker.SEVERITY_ERROR : IMarker.SEVERITY_WARNING);
    marker.setAttribute(IMarker.MESSAGE, problem.message());
    marker.setAttribute(IMarker.LINE_NUMBER, problem.location().line());
    if (problem.length() > 0) {
      Optional<Integer> start =
          offsetOf(problem.location(), text)
              .filter(offset -> offset + problem.length() <= text.getLength());
      if (start.isPresent()) {
        marker.setAttribute(IMarker.CHAR_START, start.get().intValue());
        marker.setAttribute(IMarker.CHAR_END, start.get() + problem.length());
      }
    }
  }

  private static Optional<Integer> offsetOf(Location location, IDocument text) {
    try {
      return Optional.of(text.getLineOffset(location.line() - 1) + location.column() - 1);
    } catch (BadLocationException e) {
      return Optional.empty();
    }
  }
}
