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

  /**
   * The same question for CAN FD. After it, {@code fdsend} and {@code fdframe} carry such frames.
   */
  static final String FD = "fd";

  /**
   * What our server says, once, to a client that has not asked for the CAN FD frames on its bus.
   */
  static final List<String> FD_LEFT_OUT = List.of("error CAN FD frames are left out".split(" "));

  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final HexFormat SPACED_HEX = HEX.withPrefix(" ");
  private static final int LONGEST = 300;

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
    if (frame.isFd()) {
      return of("fdsend " + frame.idText() + " " + fdContent(frame));
    }
    return of("send " + frame.idText() + " " + frame.length() + SPACED_HEX.formatHex(frame.data()));
  }

  /** An empty frame keeps both spaces around its data, as clients expect. */
  static byte[] frame(Frame frame, Duration time) {
    if (frame.isFd()) {
      return of("fdframe " + frame.idText() + " " + seconds(time) + " " + fdContent(frame));
    }
    return of("frame " + frame.idText() + " " + seconds(time) + " " + HEX.formatHex(frame.data()));
  }

  /** One word, as in a candump log: a digit of flags, then the data. */
  private static String fdContent(Frame frame) {
    String text = frame.toString();
    return text.substring(text.lastIndexOf('#') + 1);
  }

  /** {@code fdsend ID CONTENT} or {@code fdframe ID TIME CONTENT}. */
  static Optional<Frame> fdFrameIn(List<String> words) {
    String content = words.get(words.size() - 1);
    int flags = content.charAt(0) - '0';
    if (words.size() != (words.get(0).equals("fdsend") ? 3 : 4) || flags < 0 || flags > 3) {
      return Optional.empty();
    }
    try {
      Frame head = frameOf(words.get(1), List.of());
      byte[] data = HEX.parseHex(content, 1, content.length());
      Frame.requireFdLength(data.length);
      return Optional.of(
          Frame.fd(head.id(), head.isExtended(), (flags & 1) != 0, (flags & 2) != 0, data));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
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
