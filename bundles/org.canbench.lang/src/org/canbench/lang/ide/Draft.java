package org.canbench.lang.ide;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * A file as it stands in its editor.
 *
 * @param edited the text of this and every other open file, by absolute path
 */
public record Draft(Path file, Map<Path, String> edited) {
  public static Draft of(Path file, String text) {
    return new Draft(file, Map.of(file, text));
  }

  public String text() {
    return edited.get(file);
  }

  Draft with(Path other, String text) {
    Map<Path, String> all = new HashMap<>(edited);
    all.put(other, text);
    return new Draft(file, all);
  }
}
