package org.canbench.transport.socketcand;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.transport.Frame;

/** The text of the socketcand protocol, in both directions. */
final class Messages {
  static final int DEFAULT_PORT = 29536;

  /**
   * A client's question whether it may send at any pace. Our server repeats it; socketcand does not
   * know it.
   */
  static final String UNPACED = "unpaced";

  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final HexFormat SPACED_HEX = HEX.withPrefix(" ");
  private static final int LONGEST = 200;

  private final List<String> words = new ArrayList<>();
  private final StringBuilder word = new StringBuilder();
  private boolean inside;
  private int length;

  /**
   * Takes bytes as they come, and passes on each message as its words. One that is cut off or
   * overlong has none.
   */
  void split(ByteBuffer bytes, Consumer<List<String>> messages) {
    while (bytes.hasRemaining()) {
      char next = (char) (bytes.get() & 0xFF);
      if (next == '<' || inside && ++length > LONGEST) {
        if (inside) {
          messages.accept(List.of());
        }
        inside = next == '<';
        length = 0;
        words.clear();
        word.setLength(0);
      } else if (inside && next > ' ' && next != '>') {
        word.append(next < 0x7F ? next : '?');
      } else if (inside) {
        if (!word.isEmpty()) {
          words.add(word.toString());
          word.setLength(0);
        }
        if (next == '>') {
          inside = false;
          messages.accept(List.copyOf(words));
        }
      }
    }
  }

  static byte[] of(String text) {
    return ("< " + text + " >").getBytes(StandardCharsets.US_ASCII);
  }

  static byte[] send(Frame frame) {
    return of("send " + frame.idText() + " " + frame.length() + SPACED_HEX.formatHex(frame.data()));
  }

  /** An empty frame keeps both spaces around its data, as clients expect. */
  static byte[] frame(Frame frame, Duration time) {
    return of("frame " + frame.idText() + " " + seconds(time) + " " + HEX.formatHex(frame.data()));
  }

  static byte[] error(int classes, Duration time) {
    return of(String.format("error %03X %s", classes, seconds(time)));
  }

  /** Other clients see a controller problem; ours reads the count as well. */
  static byte[] lost(long frames, Duration time) {
    return of("error 004 " + seconds(time) + " lost " + frames);
  }

  private static String seconds(Duration time) {
    return time.toSeconds()
        + "."
        + Integer.toString(1_000_000 + time.toNanosPart() / 1000).substring(1);
  }

  static Optional<Duration> timeIn(String word) {
    int point = word.indexOf('.');
    try {
      int seconds = point < 0 ? word.length() : point;
      String fraction = (point < 0 ? "" : word.substring(point + 1)) + "000000000";
      return seconds > 11
          ? Optional.empty()
          : Optional.of(
              Duration.ofSeconds(
                  Long.parseUnsignedLong(word, 0, seconds, 10),
                  Integer.parseUnsignedInt(fraction, 0, 9, 10)));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  /** {@code send ID LENGTH BYTE…}, whose bytes need no padding. */
  static Optional<Frame> sentIn(List<String> words) {
    try {
      if (words.size() < 3 || Integer.parseInt(words.get(2), 16) != words.size() - 3) {
        return Optional.empty();
      }
      return Optional.of(frameOf(words.get(1), words.subList(3, words.size())));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** {@code frame ID TIME DATA}, whose bytes may be spaced or not. */
  static Optional<Frame> frameIn(List<String> words) {
    try {
      return words.size() < 3
          ? Optional.empty()
          : Optional.of(frameOf(words.get(1), words.subList(3, words.size())));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static Frame frameOf(String idText, List<String> data) {
    StringBuilder digits = new StringBuilder();
    data.forEach(word -> digits.append(word.length() == 1 ? "0" : "").append(word));
    int id = HexFormat.fromHexDigits(idText);
    byte[] bytes = HEX.parseHex(digits);
    // Some clients do not pad an extended identifier to eight digits.
    return idText.length() == 8 || id > Frame.MAX_STANDARD_ID
        ? Frame.extended(id, bytes)
        : Frame.of(id, bytes);
  }
}
