package org.canbench.trace.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.BooleanSupplier;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;

/** Reads a text trace line by line, and goes on after a bad one. */
public final class TextSource implements FrameSource {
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
  }

  @Override
  public boolean next(TraceFrame frame) throws IOException {
    while (line.advance()) {
      if (line.isEmpty()
          || line.bytes[line.start] == '#' && !line.isTooLong() && format.isComment(line)
          || line.lacksEnd() && cut.getAsBoolean()) {
        continue;
      }
      if (read(frame)) {
        return true;
      }
    }
    format.notes.forEach(damage::note);
    return false;
  }

  private boolean read(TraceFrame frame) {
    frame.sent = false;
    frame.fdFlags = 0;
    try {
      BadLine.require(!line.isTooLong(), "longer than 64 kB");
      return format.read(line, frame);
    } catch (BadLine e) {
      if (line.replaceNoBreakSpaces()) {
        return !line.isEmpty() && read(frame);
      }
      damage.addLine(line.number, e.getMessage(), line::excerpt);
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
