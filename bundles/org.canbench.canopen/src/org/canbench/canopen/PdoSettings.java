package org.canbench.canopen;

import java.time.Duration;
import java.util.OptionalInt;
import org.canbench.model.Pdo;

/**
 * The two records of one PDO. A device need not have the optional sub-indices.
 *
 * @param inhibitTime in steps of 100 microseconds
 * @param eventTimer in milliseconds
 */
public record PdoSettings(
    CobId cobId,
    int transmissionType,
    OptionalInt inhibitTime,
    OptionalInt eventTimer,
    OptionalInt syncStart,
    PdoMapping mapping) {
  public static final int COB_ID = 1;
  public static final int TRANSMISSION_TYPE = 2;
  public static final int INHIBIT_TIME = 3;
  public static final int EVENT_TIMER = 5;
  public static final int SYNC_START = 6;

  public static final int LAST_SYNCHRONOUS = 240;
  public static final int SAMPLED_ON_SYNC = 252;
  public static final int ON_REQUEST = 253;
  public static final int ON_EVENT = 254;

  public static boolean isTransmissionType(long type, Pdo pdo) {
    return type >= 0 && type <= LAST_SYNCHRONOUS
        || type <= 255 && type >= (pdo.transmit() ? SAMPLED_ON_SYNC : ON_EVENT);
  }

  Duration inhibit() {
    return Duration.ofNanos(inhibitTime.orElse(0) * 100_000L);
  }

  Duration eventPeriod() {
    return Duration.ofMillis(eventTimer.orElse(0));
  }
}
