package org.canbench.canopen;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.model.DataType;
import org.canbench.transport.Frame;

/**
 * An EMCY message.
 *
 * @param data the manufacturer's five bytes, as a little-endian number
 */
public record Emergency(int code, int register, long data) {
  /** Emergencies use this identifier plus the node ID. */
  public static final int BASE = 0x80;

  private static final Map<Integer, String> MEANINGS =
      Map.ofEntries(
          Map.entry(0x1000, "generic error"),
          Map.entry(0x2000, "current"),
          Map.entry(0x2100, "input current"),
          Map.entry(0x2200, "internal current"),
          Map.entry(0x2300, "output current"),
          Map.entry(0x3000, "voltage"),
          Map.entry(0x3100, "mains voltage"),
          Map.entry(0x3200, "internal voltage"),
          Map.entry(0x3300, "output voltage"),
          Map.entry(0x4000, "temperature"),
          Map.entry(0x4100, "ambient temperature"),
          Map.entry(0x4200, "device temperature"),
          Map.entry(0x5000, "hardware"),
          Map.entry(0x6000, "software"),
          Map.entry(0x7000, "additional module"),
          Map.entry(0x8000, "monitoring"),
          Map.entry(0x8100, "communication"),
          Map.entry(0x8110, "CAN overrun"),
          Map.entry(0x8120, "CAN error passive"),
          Map.entry(0x8130, "heartbeat or guarding lost"),
          Map.entry(0x8140, "recovered from bus-off"),
          Map.entry(0x8150, "identifier collision"),
          Map.entry(0x8200, "protocol error"),
          Map.entry(0x8210, "PDO too short"),
          Map.entry(0x8220, "PDO too long"),
          Map.entry(0x8240, "unexpected SYNC length"),
          Map.entry(0x8250, "RPDO time-out"),
          Map.entry(0x9000, "external error"),
          Map.entry(0xF000, "additional function"),
          Map.entry(0xFF00, "device-specific error"));

  /** Short messages are taken too, since some devices leave out the last bytes. */
  public static Optional<Emergency> in(Frame frame) {
    return frame.isRemote() || frame.length() < 3
        ? Optional.empty()
        : Optional.of(
            new Emergency(
                (int) frame.unsigned(0, 2), frame.at(2), frame.unsigned(3, frame.length() - 3)));
  }

  public Frame toFrame(CobId id, int length) {
    byte[] bytes = DataType.UNSIGNED64.bytesOf(data << 24 | (long) register << 16 | code);
    return id.frame(Arrays.copyOf(bytes, length));
  }

  public boolean isAllClear() {
    return code <= 0xFF && register == 0 && data == 0;
  }

  /** The class of error that CiA 301 gives the code. */
  public String meaning() {
    if (code <= 0xFF) {
      return "no error";
    }
    return Stream.of(code, code & 0xFF00, code & 0xF000)
        .map(MEANINGS::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("unknown error");
  }
}
