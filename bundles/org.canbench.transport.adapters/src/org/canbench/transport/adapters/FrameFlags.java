package org.canbench.transport.adapters;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.canbench.transport.Frame;

/** The bits by which a driver tells the kind of a frame. Each is zero where it has none. */
record FrameFlags(int extended, int remote, int fd, int bitRateSwitch, int errorPassive) {
  /** A structure for a driver, all zero. */
  static ByteBuffer structure(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Only a controller sets the flag for error passive. */
  int of(Frame frame) {
    return (frame.isExtended() ? extended : 0)
        | (frame.isRemote() ? remote : 0)
        | (frame.isFd() ? fd : 0)
        | (frame.switchesBitRate() ? bitRateSwitch : 0);
  }

  /** The frame whose data starts at that offset of a driver's structure. */
  Frame frame(int id, int flags, int lengthCode, ByteBuffer structure, int offset) {
    boolean isExtended = (flags & extended) != 0;
    boolean isFd = (flags & fd) != 0;
    int bare = id & (isExtended ? Frame.MAX_EXTENDED_ID : Frame.MAX_STANDARD_ID);
    byte[] data =
        new byte[isFd ? Frame.fdLengthOf(lengthCode) : Math.min(lengthCode, Frame.MAX_LENGTH)];
    structure.get(offset, data);
    return isFd
        ? Frame.fd(
            bare, isExtended, (flags & bitRateSwitch) != 0, (flags & errorPassive) != 0, data)
        : Frame.of(bare, isExtended, (flags & remote) != 0, data);
  }
}
