package org.canbench.model.file;

import java.nio.file.Path;
import java.util.Locale;
import org.eclipse.emf.common.util.URI;

/** What the name of a file says. */
public final class FileNames {
  private FileNames() {}

  /** In lower case, and without the dot. */
  public static String extensionOf(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  /** As messages name it. A built-in file has only its last part. */
  public static String nameOf(URI uri) {
    return uri.isFile() ? Location.nameOf(Path.of(uri.toFileString())) : uri.lastSegment();
  }
}
