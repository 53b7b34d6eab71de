package org.canbench.canopen.sdo;

import java.time.Duration;
import org.canbench.transport.Timer;

/** One side's way to the other, for the length of one transfer. */
interface SdoLine {
  /** Once the transfer is over, nothing is sent and nothing runs. */
  void send(byte[] bytes, Runnable whenSent);

  default void send(byte[] bytes) {
    send(bytes, () -> {});
  }

  /** Runs the action unless the transfer is over by then. */
  Timer after(Duration delay, Runnable action);

  /** The other side is alive, and may take this much longer than usual for its next frame. */
  default void allow(Duration extra) {}

  /** A frame that fits nowhere was passed over. */
  default void passOver() {}
}
