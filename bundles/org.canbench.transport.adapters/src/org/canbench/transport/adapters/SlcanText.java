package org.canbench.transport.adapters;

import java.util.HexFormat;
import java.util.Optional;
import org.canbench.transport.Frame;

/** Frames as the lines of SLCAN. */
final class SlcanText {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final int STAMP_DIGITS = 4;

  private SlcanText() {}

  static String of(Frame frame) {
    char classic = frame.isRemote() ? 'r' : 't';
    char letter = !frame.isFd() ? classic : frame.switchesBitRate() ? 'b' : 'd';
    return (frame.isExtended() ? Character.toUpperCase(letter) : letter)
        + frame.idText()
        + HEX.toLowHexDigit(frame.lengthCode())
        + HEX.formatHex(frame.data());
  }

  /** It may be a damaged one. A version or a greeting can begin alike, but has a space. */
  static boolean isFrame(String line) {
    return !line.isEmpty() && "tTrRdDbB".indexOf(line.charAt(0)) >= 0 && line.indexOf(' ') < 0;
  }

  /** Whether the line accepts or refuses a command. */
  static boolean isReceipt(String line) {
    return line.isEmpty() || line.equals(SerialLine.REFUSAL);
  }

  /**
   * Empty if the line is damaged. A time stamp is passed over: its milliseconds are no better than
   * our clock.
   */
  static Optional<Frame> frameIn(String line) {
    boolean extended = Character.isUpperCase(line.charAt(0));
    char letter = Character.toLowerCase(line.charAt(0));
    boolean remote = letter == 'r';
    boolean fd = letter == 'd' || letter == 'b';
    int data = extended ? 10 : 5;
    if (line.length() < data || !line.chars().skip(1).allMatch(HexFormat::isHexDigit)) {
      return Optional.empty();
    }
    int code = HexFormat.fromHexDigit(line.charAt(data - 1));
    int length = fd ? Frame.fdLengthOf(code) : Math.min(code, Frame.MAX_LENGTH);
    // A CANable adds meaningless data to a remote frame.
    int end = data + (remote && line.length() != data + 2 * length ? 0 : 2 * length);
    long id = HexFormat.fromHexDigitsToLong(line, 1, data - 1);
    if (line.length() != end && line.length() != end + STAMP_DIGITS
        || id > (extended ? Frame.MAX_EXTENDED_ID : Frame.MAX_STANDARD_ID)) {
      return Optional.empty();
    }
    byte[] bytes = remote ? new byte[length] : HEX.parseHex(line, data, end);
    return Optional.of(
        fd
            ? Frame.fd((int) id, extended, letter == 'b', false, bytes)
            : Frame.of((int) id, extended, remote, bytes));
  }
}
