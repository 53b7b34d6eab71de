package org.canbench.trace.format;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A file's bytes behind gzip, if it has that. A damaged archive just ends early. */
final class Unpacked extends FilterInputStream {
  private static final int BUFFER = 1 << 16;

  private boolean cut;

  private Unpacked(InputStream input) {
    super(input);
  }

  static Unpacked of(InputStream raw) throws IOException {
    BufferedInputStream input = new BufferedInputStream(raw, BUFFER);
    input.mark(2);
    boolean zipped = input.read() == 0x1F && input.read() == 0x8B;
    input.reset();
    try {
      return new Unpacked(zipped ? new GZIPInputStream(input, BUFFER) : input);
    } catch (EOFException | ZipException e) {
      throw new IOException("its gzip header is damaged", e);
    }
  }

  boolean isPacked() {
    return in instanceof GZIPInputStream;
  }

  boolean isCut() {
    return cut;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      return cut ? -1 : in.read(bytes, offset, length);
    } catch (EOFException | ZipException e) {
      cut = true;
      return -1;
    }
  }
}
