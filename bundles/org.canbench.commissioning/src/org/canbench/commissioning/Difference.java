package org.canbench.commissioning;

/** One thing that differs, with both values in words. */
public record Difference(String what, String before, String after) {
  @Override
  public String toString() {
    return what + ": " + before + " -> " + after;
  }
}
