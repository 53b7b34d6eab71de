package org.canbench.trace.decode;

import java.io.IOException;
import java.util.stream.Stream;
import org.canbench.trace.OrderedWork;
import org.canbench.trace.TextBuffer;

/** Writes the lines of decoded frames in their order, and puts them into words on all cores. */
public final class LineWriter {
  private static final int BATCH = 2048;

  /** Takes the text, and leaves the buffer empty. */
  @FunctionalInterface
  public interface Output {
    void drain(TextBuffer text) throws IOException;
  }

  private static final class Batch {
    final DecodedFrame[] frames =
        Stream.generate(DecodedFrame::new).limit(BATCH).toArray(DecodedFrame[]::new);
    final TextBuffer text = new TextBuffer();
    int count;

    Batch explain() {
      for (int i = 0; i < count; i++) {
        frames[i].appendLine(text);
      }
      count = 0;
      return this;
    }
  }

  private final OrderedWork<Batch> work = new OrderedWork<>();
  private final Output output;
  private Batch filling = new Batch();

  public LineWriter(Output output) {
    this.output = output;
  }

  public void add(DecodedFrame frame) throws IOException {
    filling.frames[filling.count++].copy(frame);
    if (filling.count == BATCH) {
      work.add(filling::explain);
      filling = work.isFull() ? writeOldest() : new Batch();
    }
  }

  private Batch writeOldest() throws IOException {
    Batch oldest = work.take();
    output.drain(oldest.text);
    return oldest;
  }

  /** Writes the lines that still wait. */
  public void flush() throws IOException {
    while (!work.isEmpty()) {
      writeOldest();
    }
    output.drain(filling.explain().text);
  }
}
