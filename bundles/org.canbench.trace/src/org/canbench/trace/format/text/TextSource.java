package org.canbench.trace.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;

/** Reads a text trace line by line, and goes on after a bad one. */
public final class TextSource implements FrameSource {
  /** Is told of a line that is no frame. */
  @FunctionalInterface
  interface Skips {
    void add(long number, String reason, Supplier<String> text);
  }

  private final Skips skips;
  private final Line line;
  private final LineFormat format;
  private final Damage damage;
  private final BooleanSupplier cut;

  /** {@code cut} tells whether the input ended in damage, and so perhaps within a line. */
  public TextSource(InputStream input, LineFormat format, Damage damage, BooleanSupplier cut) {
    line = new Line(input);
    this.format = format;
    this.damage = damage;
    this.cut = cut;
    skips = damage::addLine;
  }

  @Override
  public boolean next(TraceFrame frame) throws IOException {
    while (line.advance()) {
      if (!(line.lacksEnd() && cut.getAsBoolean()) && read(line, format, frame, skips)) {
        return true;
      }
    }
    format.notes.forEach(damage::note);
    return false;
  }

  /** Returns whether the present line is a frame. */
  static boolean read(Line line, LineFormat format, TraceFrame frame, Skips skips) {
    if (line.isEmpty()
        || line.bytes[line.start] == '#' && !line.isTooLong() && format.isComment(line)) {
      return false;
    }
    frame.sent = false;
    frame.fdFlags = 0;
    try {
      BadLine.require(!line.isTooLong(), "longer than 64 kB");
      return format.read(line, frame);
    } catch (BadLine e) {
      if (line.replaceNoBreakSpaces()) {
        return read(line, format, frame, skips);
      }
      skips.add(line.number, e.getMessage(), line::excerpt);
      return false;
    }
  }

  @Override
  public long origin() {
    return format.origin;
  }

  @Override
  public boolean hasTimes() {
    return format.hasTimes;
  }
}
