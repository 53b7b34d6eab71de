package org.canbench.ui.trace;

import java.io.IOException;
import java.io.InputStream;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.TraceReader;
import org.eclipse.core.runtime.QualifiedName;
import org.eclipse.core.runtime.content.IContentDescriber;
import org.eclipse.core.runtime.content.IContentDescription;

/** Tells traces from other files with the same extensions. */
public final class TraceDescriber implements IContentDescriber {
  @Override
  public int describe(InputStream contents, IContentDescription description) {
    try (TraceReader reader = new TraceReader(contents, "")) {
      return reader.next(new TraceFrame()) ? VALID : INVALID;
    } catch (IOException e) {
      return INVALID;
    }
  }

  @Override
  public QualifiedName[] getSupportedOptions() {
    return new QualifiedName[0];
  }
}
