package org.canbench.instruments;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.transport.Frame;

/**
 * What a Profibus master has put into one slot of the gateway.
 *
 * @param mux the first mux object of a direct mapping
 * @param count its mux objects, or those that a control publishes
 * @param protocol zero if any will do
 */
record EseproModule(int slot, Kind kind, int nodeId, int cobId, int mux, int count, int protocol) {
  /** In the order of their codes in the description. */
  enum Kind {
    MUX_OBJECTS,
    DEVICE,
    RPDO
  }

  static final int MUX_BYTES = 6;
  static final int BUFFER_BYTES = 7;

  /** Zero for node ID or COB-ID links a device module by its slot. */
  static EseproModule parse(byte[] data) throws SdoException {
    if (data.length != 9
        || data[0] < 1
        || (data[1] & 0xFF) >= Kind.values().length
        || data[2] < 0) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
    ByteBuffer bytes = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
    int slot = data[0];
    int cobId = bytes.getChar(3);
    return new EseproModule(
        slot,
        Kind.values()[data[1]],
        data[2] == 0 ? slot : data[2],
        cobId == 0 ? 384 + slot : cobId,
        data[5] & 0xFF,
        data[6] & 0xFF,
        bytes.getChar(7));
  }

  int inputBytes() {
    return switch (kind) {
      case MUX_OBJECTS -> MUX_BYTES * count;
      case DEVICE -> BUFFER_BYTES;
      case RPDO -> Frame.MAX_LENGTH;
    };
  }
}
