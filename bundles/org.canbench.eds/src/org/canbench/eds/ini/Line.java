package org.canbench.eds.ini;

import org.canbench.model.ValueText;
import org.canbench.model.od.Keyed;

/** One line of an EDS. Once the model has taken its value, only what surrounds the value stays. */
public final class Line {
  final int number;

  /** Empty for a heading, comment, blank or stray line, whose text is all in {@link #before}. */
  final String key;

  final String before;
  String value;

  /** A trailing comment, and the line end. */
  String after;

  /** Whose key this is; null for a line that is only text. */
  Keyed owner;

  /** The owner's name for the key, in lower case. */
  String ownerKey;

  Line(int number, String key, String before, String value, String after) {
    this.number = number;
    this.key = key;
    this.before = before;
    this.value = value;
    this.after = after;
  }

  public static Line text(int number, String text) {
    return new Line(number, "", text, "", "");
  }

  /** A line that a later one overrides keeps its value, but goes when the key does. */
  boolean isOverridden() {
    return owner != null && value != null;
  }

  /** Moves a comment out of a value that cannot contain one. */
  void splitComment() {
    String bare = ValueText.bare(value);
    if (bare.length() < value.length() && value.startsWith(bare)) {
      after = value.substring(bare.length()) + after;
      value = bare;
    }
  }
}
