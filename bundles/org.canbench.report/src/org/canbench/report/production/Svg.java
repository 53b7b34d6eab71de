package org.canbench.report.production;

import static org.canbench.report.Wording.escape;

/**
 * A drawing inside the page, in whole pixels. A hundred of these take less time than starting
 * Java's graphics, and need no fonts.
 */
final class Svg {
  static final int WIDTH = 960;

  private final StringBuilder svg = new StringBuilder();

  Svg(int height, String description) {
    svg.append(
        "<svg role=\"img\" aria-label=\""
            + escape(description)
            + "\" width=\""
            + WIDTH
            + "\" height=\""
            + height
            + "\" viewBox=\"0 0 "
            + WIDTH
            + " "
            + height
            + "\">\n");
  }

  void path(String style, CharSequence steps) {
    if (!steps.isEmpty()) {
      svg.append("<path class=\"").append(style).append("\" d=\"").append(steps).append("\"/>\n");
    }
  }

  void box(String style, long x, long y, long width, long height) {
    if (width > 0 && height > 0) {
      svg.append(
          "<rect class=\""
              + style
              + "\" x=\""
              + x
              + "\" y=\""
              + y
              + "\" width=\""
              + width
              + "\" height=\""
              + height
              + "\"/>");
    }
  }

  /** The text begins at that point. */
  void after(long x, long y, String text) {
    text(x, y, "start", text);
  }

  /** The text ends at that point. */
  void before(long x, long y, String text) {
    text(x, y, "end", text);
  }

  private void text(long x, long y, String anchor, String text) {
    svg.append(
        "<text x=\""
            + x
            + "\" y=\""
            + (y + 4)
            + "\" text-anchor=\""
            + anchor
            + "\">"
            + escape(text)
            + "</text>\n");
  }

  @Override
  public String toString() {
    return svg + "</svg>\n";
  }
}
