package org.canbench.trace.format.text;

import java.util.LinkedHashSet;
import java.util.Set;
import org.canbench.trace.TraceFrame;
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

  public static void makeRemote(TraceFrame frame, int length) {
    frame.kind = TraceFrame.Kind.REMOTE;
    frame.length = Math.min(length, Frame.MAX_LENGTH);
  }
}
