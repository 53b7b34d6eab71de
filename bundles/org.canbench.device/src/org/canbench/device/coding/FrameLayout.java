package org.canbench.device.coding;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Quantity;
import org.canbench.transport.Frame;

/** The fields of a CAN frame. */
public final class FrameLayout extends Layout {
  /** Classic CAN, or CAN FD with or without the switch to the data bit rate. */
  public enum Format {
    CLASSIC,
    FD,
    FD_WITHOUT_SWITCH
  }

  /**
   * How the frame travels.
   *
   * @param identifier may depend on the node's ID or address
   * @param outgoing whether it goes to the device
   * @param incoming whether it comes from the device; a frame may travel both ways
   * @param period how often the device sends it, if the description says so
   */
  public record Addressing(
      Formula identifier,
      boolean extended,
      Format format,
      boolean outgoing,
      boolean incoming,
      Optional<Duration> period) {
    public Frame frame(byte[] bytes, ValueSource source) {
      Quantity id = identifier.quantity(source);
      int number =
          extended
              ? id.toInt("an extended identifier", 0, Frame.MAX_EXTENDED_ID)
              : id.toInt("an identifier", 0, Frame.MAX_STANDARD_ID);
      return format == Format.CLASSIC
          ? Frame.of(number, extended, false, bytes)
          : Frame.fd(number, extended, format == Format.FD, false, bytes);
    }
  }

  private final Addressing addressing;

  public FrameLayout(String name, int length, List<Field> fields, Addressing addressing) {
    super(name, length, fields);
    this.addressing = addressing;
  }

  public boolean isOutgoing() {
    return addressing.outgoing;
  }

  public boolean isIncoming() {
    return addressing.incoming;
  }

  public Optional<Duration> period() {
    return addressing.period;
  }

  /** The frame with these bytes. */
  public Frame frame(byte[] bytes, ValueSource source) {
    return addressing.frame(bytes, source);
  }
}
