package org.canbench.canopen.nmt;

import java.util.Arrays;
import java.util.Optional;
import org.canbench.transport.Frame;

/** What a master can tell a node. */
public enum NmtCommand {
  START(0x01, "start"),
  STOP(0x02, "stop"),
  ENTER_PRE_OPERATIONAL(0x80, "preoperational"),
  RESET_NODE(0x81, "reset"),
  RESET_COMMUNICATION(0x82, "resetCommunication");

  public static final int ALL_NODES = 0;

  private final int code;
  private final String word;

  NmtCommand(int code, String word) {
    this.code = code;
    this.word = word;
  }

  public static Optional<NmtCommand> in(Frame frame) {
    return frame.carries(0) && frame.length() >= 2
        ? Arrays.stream(values()).filter(command -> command.code == frame.at(0)).findFirst()
        : Optional.empty();
  }

  public static Optional<NmtCommand> named(String word) {
    return Arrays.stream(values()).filter(command -> command.word.equals(word)).findFirst();
  }

  public boolean isReset() {
    return this == RESET_NODE || this == RESET_COMMUNICATION;
  }

  /** What a node reports first once it has followed. */
  public NmtState result() {
    return switch (this) {
      case START -> NmtState.OPERATIONAL;
      case STOP -> NmtState.STOPPED;
      case ENTER_PRE_OPERATIONAL -> NmtState.PRE_OPERATIONAL;
      case RESET_NODE, RESET_COMMUNICATION -> NmtState.BOOT_UP;
    };
  }

  public Frame to(int nodeId) {
    return Frame.of(0, (byte) code, (byte) nodeId);
  }

  @Override
  public String toString() {
    return word;
  }
}
