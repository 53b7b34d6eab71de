package org.canbench.trace.format.text;

import java.io.InputStream;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.format.Damage;
import org.canbench.trace.format.FrameSource;
import org.canbench.transport.Frame;

/** A text format with one frame on a line. */
public abstract class LineFormat {
  final Words words = new Words();

  /** Whether a line has come that only this format has. */
  public boolean signed;

  boolean hasTimes = true;

  /** See {@code FrameSource.origin}. */
  long origin;

  /** How things were read that the file leaves in doubt. */
  final Set<String> notes = new LinkedHashSet<>();

  /** Returns false for a header, a comment, or an event that is no frame. */
  abstract boolean read(Line line, TraceFrame frame) throws BadLine;

  /** For a line that begins with '#'. */
  boolean isComment(Line line) {
    return true;
  }

  /** Learns from a trial on the start of the same file. */
  public void learnFrom(LineFormat trial) {}

  /** Makes readers for blocks of lines, if no line depends on those before it. */
  Optional<Supplier<LineFormat>> forBlocks() {
    return Optional.empty();
  }

  /** Reads a whole text. {@code cut} tells whether it ended in damage. */
  public final FrameSource sourceOf(InputStream input, Damage damage, BooleanSupplier cut) {
    return forBlocks()
        .<FrameSource>map(formats -> new BlockSource(input, formats, notes, damage, cut))
        .orElseGet(() -> new TextSource(input, this, damage, cut));
  }

  public static void makeRemote(TraceFrame frame, int length) {
    frame.kind = TraceFrame.Kind.REMOTE;
    frame.length = Math.min(length, Frame.MAX_LENGTH);
  }

  /** Says so if a line goes on with a data byte, or with one of the words that begin a frame. */
  final void noteSurplus(int firstUnread, int radix, String... frameMarks) {
    boolean surplus = words.length(firstUnread) == 2 && words.isNumber(firstUnread, radix);
    for (int word = firstUnread; word < words.count() && !words.startsWith(word, "'"); word++) {
      for (String mark : frameMarks) {
        surplus |= words.startsWith(word, mark) && words.length(word) <= 4;
      }
    }
    if (surplus) {
      notes.add(
          "some lines hold a second frame, or more bytes than their length; that rest is left out");
    }
  }
}
