package org.canbench.trace.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.Damage;

/** Some whole lines of a text, and the frames in them. One thread parses, and another takes. */
final class TextBlock {
  private static final TraceFrame.Kind[] KINDS = TraceFrame.Kind.values();

  private record Skipped(long line, String reason, String text) {}

  private final Line line = new Line(InputStream.nullInputStream());
  private final List<Skipped> skipped = new ArrayList<>();
  private final List<String> buses = new ArrayList<>();

  /** For each frame: its time, its identifier and line, its other fields, and its data. */
  private long[] cells = new long[1024];

  private int size;
  private int next;
  private int lineOfFrame;

  byte[] bytes() {
    return line.bytes;
  }

  TextBlock parse(int length, LineFormat format) {
    line.restart(length);
    skipped.clear();
    buses.clear();
    size = 0;
    next = 0;
    TextSource.Skips skips =
        (number, reason, text) ->
            skipped.add(
                new Skipped(number, reason, skipped.size() < Damage.SHOWN ? text.get() : ""));
    TraceFrame frame = new TraceFrame();
    try {
      while (line.advance()) {
        if (TextSource.read(line, format, frame, skips)) {
          add(frame);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  private void add(TraceFrame frame) {
    if (size + 3 + TraceFrame.LONGEST / Long.BYTES > cells.length) {
      cells = Arrays.copyOf(cells, 2 * cells.length);
    }
    int bus = buses.indexOf(frame.bus);
    if (bus < 0) {
      bus = buses.size();
      buses.add(frame.bus);
    }
    cells[size++] = frame.nanos;
    cells[size++] = (long) frame.id << 32 | line.number;
    cells[size++] =
        bus << 16
            | frame.length << 8
            | frame.fdFlags << 4
            | (frame.extended ? 8 : 0)
            | (frame.sent ? 4 : 0)
            | frame.kind.ordinal();
    for (int i = 0; i < frame.length; i += Long.BYTES) {
      cells[size++] = frame.wordAt(i);
    }
  }

  /** Returns false after the last frame. */
  boolean next(TraceFrame frame) {
    if (next == size) {
      return false;
    }
    frame.nanos = cells[next++];
    frame.id = (int) (cells[next] >> 32);
    lineOfFrame = (int) cells[next++];
    int fields = (int) cells[next++];
    frame.bus = buses.get(fields >> 16);
    frame.length = fields >> 8 & 0xFF;
    frame.fdFlags = fields >> 4 & 3;
    frame.extended = (fields & 8) != 0;
    frame.sent = (fields & 4) != 0;
    frame.kind = KINDS[fields & 3];
    for (int i = 0; i < frame.length; i += Long.BYTES) {
      frame.setWord(i, cells[next++]);
    }
    return true;
  }

  /** Within the block, for the frame that was taken last. */
  int lineOfFrame() {
    return lineOfFrame;
  }

  long lines() {
    return line.number;
  }

  void report(Damage damage, long linesBefore) {
    skipped.forEach(bad -> damage.addLine(linesBefore + bad.line, bad.reason, bad::text));
  }
}
