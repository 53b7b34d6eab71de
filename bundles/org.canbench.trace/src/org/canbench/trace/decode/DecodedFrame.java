package org.canbench.trace.decode;

import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;

/** A frame with what the decoder has made of it. */
public final class DecodedFrame extends TraceFrame {
  public static final long NO_LATENCY = -1;

  private static final byte[] NOTHING = new byte[0];

  public Meaning meaning;

  /** For the end of an SDO transfer: the nanoseconds since its first request. */
  public long latency = NO_LATENCY;

  /** For the end of an SDO or J1939 transfer: all of its data. */
  public byte[] payload = NOTHING;

  void copy(DecodedFrame other) {
    set(other);
    number = other.number;
    meaning = other.meaning;
    latency = other.latency;
    payload = other.payload;
  }

  public void clearTransfer() {
    latency = NO_LATENCY;
    payload = NOTHING;
  }

  /** Whether it is an instrument's line, with the text as its payload, and not a frame. */
  public boolean isMessage() {
    return meaning.service() == Service.SCPI;
  }

  public String text() {
    TextBuffer text = new TextBuffer();
    meaning.explain(this, text);
    return text.toString();
  }

  /** The line of {@code trace decode}, with its end. */
  public void appendLine(TextBuffer text) {
    appendAfterTime((number == 0 ? text.add('-') : text.decimal(number)).add(' ').seconds(nanos));
  }

  /** The rest of that line, after the frame's number and time. */
  public void appendAfterTime(TextBuffer text) {
    text.add(' ').add(bus).add(' ');
    int start = text.size();
    if (!isMessage()) {
      appendTo(text);
    }
    if (meaning.service() != Service.UNKNOWN) {
      meaning.introduce(text.padTo(start + 20));
      meaning.explain(this, text);
    }
    text.add('\n');
  }
}
