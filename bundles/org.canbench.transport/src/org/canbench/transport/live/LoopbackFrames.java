package org.canbench.transport.live;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.canbench.transport.Frame;

/**
 * The frames of a {@link LoopbackCheck}. Neither CANopen nor J1939 gives their identifiers a
 * meaning, in case a silent device is on the bus after all.
 */
final class LoopbackFrames {
  private static final int[] STANDARD_IDS = {0x7F5, 0x7FA};
  private static final int[] EXTENDED_IDS = {0x1F555555, 0x1FAAAAAA};

  private LoopbackFrames() {}

  /** Each length with each kind of identifier. */
  static List<Frame> everyKind(boolean remote, boolean fd) {
    List<Frame> frames = new ArrayList<>();
    for (int code = 0; code < 16; code++) {
      for (boolean extended : new boolean[] {false, true}) {
        int id = (extended ? EXTENDED_IDS : STANDARD_IDS)[code % 2];
        byte[] data = pattern(Frame.fdLengthOf(code), code);
        if (code <= Frame.MAX_LENGTH) {
          frames.add(Frame.of(id, extended, false, data));
        }
        if (code <= Frame.MAX_LENGTH && remote) {
          frames.add(Frame.remote(id, extended, code));
        }
        if (fd) {
          frames.add(Frame.fd(id, extended, false, false, data));
          frames.add(Frame.fd(id, extended, true, false, data));
        }
      }
    }
    return frames;
  }

  /** All have one identifier, since a controller may send the lower of two first. */
  static Frame numbered(int number, boolean fd) {
    byte[] data = pattern(fd ? Frame.MAX_FD_LENGTH : Frame.MAX_LENGTH, number);
    ByteBuffer.wrap(data).putInt(number);
    return fd
        ? Frame.fd(STANDARD_IDS[0], false, true, false, data)
        : Frame.of(STANDARD_IDS[0], data);
  }

  private static byte[] pattern(int length, int seed) {
    byte[] data = new byte[length];
    for (int at = 0; at < length; at++) {
      data[at] = (byte) (0x5A + 37 * (seed + at));
    }
    return data;
  }
}
