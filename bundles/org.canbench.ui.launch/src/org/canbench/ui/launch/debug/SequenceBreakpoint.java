package org.canbench.ui.launch.debug;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.runner.engine.Debugger;
import org.canbench.ui.Shared;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.model.LineBreakpoint;

/**
 * A breakpoint on a line, with or without a condition. The names of its marker are a file format.
 */
public final class SequenceBreakpoint extends LineBreakpoint {
  private static final String MARKER = "org.canbench.ui.launch.breakpoint";
  private static final String CONDITION = "org.canbench.condition";

  static Optional<SequenceBreakpoint> at(IResource file, int line) {
    return Stream.of(
            DebugPlugin.getDefault().getBreakpointManager().getBreakpoints(SequenceElement.MODEL))
        .map(SequenceBreakpoint.class::cast)
        .filter(
            breakpoint ->
                breakpoint.getMarker().getResource().equals(file) && breakpoint.line() == line)
        .findFirst();
  }

  /** Takes the place of one that is there. */
  public static void set(IResource file, int line, String condition) throws CoreException {
    Optional<SequenceBreakpoint> old = at(file, line);
    if (old.isPresent()) {
      old.get().delete();
    }
    SequenceBreakpoint breakpoint = new SequenceBreakpoint();
    breakpoint.setMarker(
        file.createMarker(
            MARKER,
            Map.of(
                ENABLED,
                true,
                PERSISTED,
                true,
                ID,
                SequenceElement.MODEL,
                IMarker.LINE_NUMBER,
                line,
                CONDITION,
                condition,
                IMarker.MESSAGE,
                condition.isBlank() ? "Breakpoint" : "Breakpoint if " + condition)));
    DebugPlugin.getDefault().getBreakpointManager().addBreakpoint(breakpoint);
  }

  @Override
  public String getModelIdentifier() {
    return SequenceElement.MODEL;
  }

  int line() {
    return getMarker().getAttribute(IMarker.LINE_NUMBER, 0);
  }

  String condition() {
    return getMarker().getAttribute(CONDITION, "");
  }

  Optional<Debugger.Breakpoint> ifEnabled() {
    return Optional.ofNullable(getMarker().getResource().getLocation())
        .filter(any -> getMarker().getAttribute(ENABLED, false))
        .map(
            file ->
                new Debugger.Breakpoint(
                    Shared.editorServices().uriOf(file.toPath()), line(), condition()));
  }
}
