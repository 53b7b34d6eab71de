package org.canbench.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.transport.Frame;
import org.canbench.transport.Transmitter;

/** Frames and bytes as manuals and candump write them. */
public final class Frames {
  private static final Pattern CONSOLE_LINE =
      Pattern.compile("\\s*\\w+\\s+(\\p{XDigit}+)\\s+\\[\\d\\](.*)");

  private Frames() {}

  public static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }

  /**
   * Such as {@code 601#40 00 10 00}, {@code 701#R1} for a remote frame, or {@code 123##1 AA} for
   * CAN FD.
   */
  public static Frame parse(String text) {
    String[] parts = text.split("#", -1);
    int id = Integer.parseInt(parts[0], 16);
    if (parts.length == 3) {
      int flags = parts[2].charAt(0) - '0';
      return Frame.fd(
          id,
          parts[0].length() > 3,
          (flags & 1) != 0,
          (flags & 2) != 0,
          bytes(parts[2].substring(1)));
    }
    if (parts[1].startsWith("R")) {
      return Frame.remote(id, parts[0].length() > 3, Integer.parseInt("0" + parts[1].substring(1)));
    }
    return parts[0].length() > 3
        ? Frame.extended(id, bytes(parts[1]))
        : Frame.of(id, bytes(parts[1]));
  }

  /** A transmitter whose frames leave at once. */
  public static Transmitter into(Consumer<Frame> sink) {
    return (frame, whenSent) -> {
      sink.accept(frame);
      whenSent.run();
    };
  }

  public static List<Frame> all(String... texts) {
    return Arrays.stream(texts).map(Frames::parse).toList();
  }

  /** Frames of eight bytes, written without their trailing zeros. */
  public static List<Frame> padded(String... texts) {
    return all(texts).stream()
        .map(frame -> Frame.of(frame.id(), Arrays.copyOf(frame.data(), 8)))
        .toList();
  }

  /** The frames that a real PMU905 amplifier and its master exchanged. */
  public static List<Frame> amplifierCapture() throws IOException {
    return Files.readAllLines(Checkout.corpus("traces/canopen-pmu905-console.txt")).stream()
        .map(CONSOLE_LINE::matcher)
        .filter(Matcher::matches)
        .map(line -> parse(line.group(1) + "#" + line.group(2).strip()))
        .toList();
  }
}
