package org.canbench.trace.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.canbench.model.file.TextFile;

/** UTF-16 or UTF-32 text as one byte a character. Frames are ASCII, so the rest may become '?'. */
public final class Narrowed extends InputStream {
  private final Reader reader;
  private final char[] characters = new char[1 << 14];

  private Narrowed(InputStream input, Charset charset) {
    reader = new InputStreamReader(input, charset);
  }

  /** {@code head} is how the input begins. */
  public static InputStream of(InputStream input, byte[] head) {
    Charset charset = TextFile.decode(Arrays.copyOf(head, Math.min(head.length, 8))).charset();
    return charset.name().matches("UTF-(16|32).*") ? new Narrowed(input, charset) : input;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0];
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = reader.read(characters, 0, Math.min(length, characters.length));
    for (int i = 0; i < count; i++) {
      char character = characters[i];
      bytes[offset + i] = (byte) (character < 0x80 ? character : character == '\uFEFF' ? ' ' : '?');
    }
    return count;
  }
}
