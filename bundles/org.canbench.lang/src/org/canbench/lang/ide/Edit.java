package org.canbench.lang.ide;

import java.util.List;

/** Replaces a stretch of text. */
public record Edit(int offset, int length, String text) {
  /** The edits are in rising order, and do not overlap. */
  public static String apply(List<Edit> edits, String original) {
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (Edit edit : edits) {
      result.append(original, done, edit.offset).append(edit.text);
      done = edit.offset + edit.length;
    }
    return result.append(original, done, original.length()).toString();
  }
}
