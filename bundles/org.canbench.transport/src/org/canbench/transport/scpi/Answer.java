package org.canbench.transport.scpi;

/** What an instrument has sent in one piece. {@code toString} is the form for the trace. */
public sealed interface Answer {
  /** A line, without its end and the blanks around it. */
  record Line(String text) implements Answer {
    @Override
    public String toString() {
      return ScpiText.shown(text);
    }
  }

  /** The content of a definite-length block. */
  record Block(byte[] bytes) implements Answer {
    @Override
    public String toString() {
      return "a block of " + bytes.length + " bytes";
    }
  }

  /** The start of something that cannot be taken. Its rest may still be coming. */
  record Faulty(String what) implements Answer {
    @Override
    public String toString() {
      return what;
    }
  }
}
