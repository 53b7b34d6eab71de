package org.canbench.model.file;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Text with the encoding that it was found in. */
public record TextFile(String text, Charset charset, boolean byteOrderMark) {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String MARK = "\uFEFF";
  private static final List<Charset> MARKED =
      List.of(
          StandardCharsets.UTF_8,
          Charset.forName("UTF-32LE"),
          Charset.forName("UTF-32BE"),
          StandardCharsets.UTF_16LE,
          StandardCharsets.UTF_16BE);

  /** Reads a stream, and refuses it as soon as it proves too long. */
  public static byte[] readAtMost(InputStream input, int megabytes) throws IOException {
    byte[] bytes = input.readNBytes((megabytes << 20) + 1);
    if (bytes.length > megabytes << 20) {
      throw new IOException("the file is larger than the limit of " + megabytes + " MB");
    }
    return bytes;
  }

  /** Follows a byte order mark; without one tries UTF-16, UTF-8 and then Windows-1252. */
  public static TextFile decode(byte[] bytes) {
    for (Charset charset : MARKED) {
      byte[] mark = MARK.getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        byte[] rest = Arrays.copyOfRange(bytes, mark.length, bytes.length);
        // An old editor may have added text in its own code page to a marked file.
        TextFile content =
            charset.equals(StandardCharsets.UTF_8)
                ? firstThatFits(rest, List.of(charset, WINDOWS_1252))
                : new TextFile(new String(rest, charset), charset, true);
        return new TextFile(content.text, content.charset, true);
      }
    }
    List<Charset> candidates = new ArrayList<>(List.of(StandardCharsets.UTF_8, WINDOWS_1252));
    if (bytes.length >= 4
        && (bytes[0] == 0) != (bytes[1] == 0)
        && (bytes[2] == 0) != (bytes[3] == 0)) {
      candidates.add(0, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return firstThatFits(bytes, candidates);
  }

  private static TextFile firstThatFits(byte[] bytes, List<Charset> candidates) {
    for (Charset charset : candidates) {
      Optional<String> text = strictly(bytes, charset);
      if (text.isPresent()) {
        return new TextFile(text.get(), charset, false);
      }
    }
    // Windows-1252 leaves five bytes undefined; Latin-1 keeps them all.
    return new TextFile(
        new String(bytes, StandardCharsets.ISO_8859_1), StandardCharsets.ISO_8859_1, false);
  }

  public TextFile withText(String other) {
    return new TextFile(other, charset, byteOrderMark);
  }

  /** Refuses a character that the encoding lacks, rather than replacing it. */
  public byte[] encode() throws IOException {
    CharsetEncoder encoder = charset.newEncoder();
    if (!encoder.canEncode(text)) {
      String lacking =
          text.codePoints()
              .mapToObj(Character::toString)
              .filter(character -> !encoder.canEncode(character))
              .findFirst()
              .orElse("?");
      throw new IOException(
          "the file's encoding, " + charset.name() + ", has no character '" + lacking + "'");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    if (byteOrderMark) {
      bytes.writeBytes(MARK.getBytes(MARKED.contains(charset) ? charset : StandardCharsets.UTF_8));
    }
    bytes.writeBytes(text.getBytes(charset));
    return bytes.toByteArray();
  }

  /** Empty if the bytes are no text in this encoding. */
  public static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
