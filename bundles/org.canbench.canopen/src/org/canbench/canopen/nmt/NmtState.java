package org.canbench.canopen.nmt;

import java.util.Arrays;
import java.util.Optional;
import org.canbench.transport.Frame;

/** The states that a heartbeat reports. */
public enum NmtState {
  BOOT_UP(0x00, "boot-up"),
  STOPPED(0x04, "stopped"),
  OPERATIONAL(0x05, "operational"),
  PRE_OPERATIONAL(0x7F, "pre-operational");

  /** Heartbeats use this identifier plus the node ID. */
  public static final int HEARTBEAT_BASE = 0x700;

  private final int code;
  private final String words;

  NmtState(int code, String words) {
    this.code = code;
    this.words = words;
  }

  /** The state in a heartbeat, whose top bit is the toggle of node guarding. */
  public static Optional<NmtState> in(Frame heartbeat) {
    return heartbeat.length() == 0
        ? Optional.empty()
        : Arrays.stream(values())
            .filter(state -> state.code == (heartbeat.at(0) & 0x7F))
            .findFirst();
  }

  public Frame heartbeat(int nodeId) {
    return Frame.of(HEARTBEAT_BASE + nodeId, (byte) code);
  }

  @Override
  public String toString() {
    return words;
  }
}
