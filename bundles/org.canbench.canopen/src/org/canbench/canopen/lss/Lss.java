package org.canbench.canopen.lss;

import java.util.Arrays;
import java.util.List;
import org.canbench.model.DataType;
import org.canbench.transport.Frame;

/** The identifiers and commands of CiA 305. */
public final class Lss {
  public static final int UNCONFIGURED = 0xFF;

  public static final int MASTER_ID = 0x7E5;
  public static final int SLAVE_ID = 0x7E4;

  static final int SWITCH_GLOBAL = 0x04;
  public static final int SET_NODE_ID = 0x11;
  static final int SET_BIT_TIMING = 0x13;
  static final int ACTIVATE_BIT_TIMING = 0x15;
  static final int STORE = 0x17;
  static final int SELECT = 0x40;
  static final int SELECTED = 0x44;
  static final int IDENTIFY = 0x46;
  static final int IDENTIFY_UNCONFIGURED = 0x4C;
  static final int IDENTIFIED = 0x4F;
  static final int IS_UNCONFIGURED = 0x50;
  static final int FASTSCAN = 0x51;
  static final int INQUIRE_IDENTITY = 0x5A;
  static final int INQUIRE_NODE_ID = 0x5E;

  static final int FASTSCAN_RESTART = 0x80;

  /** The standard table, in kbit/s. Index 5 is reserved, but devices that have it mean 100. */
  public static final List<Integer> BIT_RATES = List.of(1000, 800, 500, 250, 125, 100, 50, 20, 10);

  private Lss() {}

  public static boolean owns(Frame frame) {
    return frame.carries(MASTER_ID) || frame.carries(SLAVE_ID);
  }

  public static boolean isNodeId(int number) {
    return number >= 1 && number <= 127;
  }

  /** A command and so many bytes of a little-endian number. */
  static Frame frame(int id, LssDialect dialect, int command, long data, int bytes) {
    return Frame.of(
        id,
        Arrays.copyOf(
            DataType.UNSIGNED64.bytesOf(data << 8 | command),
            dialect.shortFrames() ? 1 + bytes : 8));
  }
}
