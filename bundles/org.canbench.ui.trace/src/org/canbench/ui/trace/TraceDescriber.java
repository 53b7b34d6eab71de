package org.canbench.ui.trace;

import java.io.IOException;
import java.io.InputStream;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.TraceReader;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.QualifiedName;
import org.eclipse.core.runtime.content.IContentDescriber;
import org.eclipse.core.runtime.content.IContentDescription;
import org.eclipse.core.runtime.content.IContentType;

/** Tells traces from other files with the same extensions. */
public final class TraceDescriber implements IContentDescriber {
  /** Has the files of plug-ins' formats open in the trace viewer. */
  public static void addPluginExtensions() throws CoreException {
    for (String extension : TraceReader.pluginExtensions()) {
      Platform.getContentTypeManager()
          .getContentType("org.canbench.ui.trace.file")
          .addFileSpec(extension, IContentType.FILE_EXTENSION_SPEC);
    }
  }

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
