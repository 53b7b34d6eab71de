package org.canbench.ui.bench.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.canbench.installation.live.TextList;
import org.canbench.model.file.FileErrors;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.prefs.BackingStoreException;
import org.osgi.service.prefs.Preferences;

/**
 * The list that a view shows, with the file that it lives in. Each change is saved at once. Until
 * the user names a file, the list is kept with the workspace's settings.
 */
final class KeptList {
  private static final String NODE = "org.canbench.ui.bench";

  private final String extension;
  private final Path unnamed;
  private Path file;
  private TextList list = TextList.EMPTY;
  private long modified;
  private Optional<String> problem = Optional.empty();

  KeptList(String extension) {
    this.extension = extension;
    unnamed =
        Platform.getStateLocation(FrameworkUtil.getBundle(KeptList.class))
            .toPath()
            .resolve("unnamed." + extension);
    Path last = Path.of(InstanceScope.INSTANCE.getNode(NODE).get(extension, unnamed.toString()));
    use(Files.exists(last) ? last : unnamed);
  }

  String extension() {
    return extension;
  }

  /** The same object as long as nothing has changed. */
  TextList list() {
    return list;
  }

  /** Empty until the user has named one. */
  Optional<Path> file() {
    return Optional.of(file).filter(named -> !named.equals(unnamed));
  }

  /** Why the file cannot be read. */
  Optional<String> problem() {
    return problem;
  }

  /** How a message names a line. */
  String placeOf(TextList.Line line) {
    return file().map(named -> named.getFileName() + ":" + line.number() + ": ").orElse("");
  }

  void use(Path other) {
    file = other;
    list = TextList.EMPTY;
    Preferences remembered = InstanceScope.INSTANCE.getNode(NODE);
    remembered.put(extension, other.toString());
    try {
      remembered.flush();
    } catch (BackingStoreException e) {
      Shared.logError("Cannot remember the list " + other, e);
    }
    read();
  }

  /** Begins an empty list without a name. A named one stays in its file. */
  void clear() {
    use(unnamed);
    change(old -> TextList.EMPTY);
  }

  /** Takes up what an editor has saved. */
  void refresh() {
    if (file.toFile().lastModified() != modified) {
      read();
    }
  }

  private void read() {
    modified = file.toFile().lastModified();
    try {
      list = Files.exists(file) ? TextList.read(file) : list;
      problem = Optional.empty();
    } catch (IOException e) {
      list = TextList.EMPTY;
      problem = Optional.of("Cannot read " + file + ": " + FileErrors.reason(e));
    }
  }

  /** A file that could not be read is never written over. */
  void change(UnaryOperator<TextList> edit) {
    TextList before = list;
    refresh();
    try {
      if (problem.isPresent() || !before.equals(list)) {
        BusJob.complain("List", problem.orElse(file + " has just been changed. Try again."));
      } else {
        write(edit.apply(list), file);
      }
    } catch (IllegalArgumentException e) {
      BusJob.complain("List", e.getMessage());
    }
  }

  void saveAs(Path other) {
    if (write(list, other)) {
      use(other);
    }
  }

  private boolean write(TextList content, Path target) {
    try {
      Files.createDirectories(target.getParent());
      content.write(target);
    } catch (IOException e) {
      BusJob.complain("List", "Cannot write " + target + ": " + FileErrors.reason(e));
      return false;
    }
    list = content;
    modified = target.toFile().lastModified();
    Shared.refresh(target.getParent());
    return true;
  }
}
