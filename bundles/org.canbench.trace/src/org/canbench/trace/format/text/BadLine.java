package org.canbench.trace.format.text;

/** Why a line is no frame. */
public final class BadLine extends Exception {
  private static final long serialVersionUID = 1L;

  BadLine(String reason) {
    super(reason, null, false, false);
  }

  public static void require(boolean condition, String reason) throws BadLine {
    if (!condition) {
      throw new BadLine(reason);
    }
  }
}
