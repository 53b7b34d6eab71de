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
import java.util.stream.Stream;

/** Text with the encoding that it was found in. */
public record TextFile(String text, Charset charset, boolean byteOrderMark) {
  /** Names the code page of all files that are not Unicode, in place of a guess. */
  public static final String CHOICE = "CANBENCH_ENCODING";

  private static final Optional<Charset> CHOSEN =
      Optional.ofNullable(System.getenv(CHOICE)).flatMap(TextFile::charsetNamed);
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

  /** Empty for a name that is no encoding in which text can be both read and saved. */
  public static Optional<Charset> charsetNamed(String name) {
    try {
      return Optional.of(Charset.forName(name.strip())).filter(Charset::canEncode);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Reads in the encoding that the user chose, unless the file has a byte order mark. */
  public static TextFile decode(byte[] bytes, Charset chosen) throws IOException {
    TextFile found = decode(bytes);
    if (found.byteOrderMark) {
      return found;
    }
    String text =
        strictly(bytes, chosen)
            .orElseThrow(() -> new IOException("this is no text in " + chosen.name()));
    return new TextFile(text, chosen, false);
  }

  /**
   * Follows a byte order mark; without one tries UTF-16, UTF-8 and then the likeliest code page.
   */
  public static TextFile decode(byte[] bytes) {
    for (Charset charset : MARKED) {
      byte[] mark = MARK.getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        byte[] rest = Arrays.copyOfRange(bytes, mark.length, bytes.length);
        // An old editor may have added text in its own code page to a marked file.
        TextFile content =
            charset.equals(StandardCharsets.UTF_8)
                ? firstThatFits(rest, List.of(charset))
                : new TextFile(new String(rest, charset), charset, true);
        return new TextFile(content.text, content.charset, true);
      }
    }
    List<Charset> candidates = new ArrayList<>(List.of(StandardCharsets.UTF_8));
    if (bytes.length >= 4
        && (bytes[0] == 0) != (bytes[1] == 0)
        && (bytes[2] == 0) != (bytes[3] == 0)) {
      candidates.add(0, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return firstThatFits(bytes, candidates);
  }

  private static TextFile firstThatFits(byte[] bytes, List<Charset> candidates) {
    for (Charset charset : Stream.concat(candidates.stream(), CHOSEN.stream()).toList()) {
      Optional<String> text = strictly(bytes, charset);
      if (text.isPresent()) {
        return new TextFile(text.get(), charset, false);
      }
    }
    // Windows-1252 leaves five bytes undefined; Latin-1 keeps them all.
    return CodePage.likeliest(bytes)
        .map(reading -> new TextFile(reading.text(), Charset.forName(reading.charset()), false))
        .orElseGet(
            () ->
                new TextFile(
                    new String(bytes, StandardCharsets.ISO_8859_1),
                    StandardCharsets.ISO_8859_1,
                    false));
  }

  /** Whether neither the file nor the user has named its encoding. */
  public boolean isGuessed() {
    return !charset.name().startsWith("UTF") && !CHOSEN.equals(Optional.of(charset));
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
