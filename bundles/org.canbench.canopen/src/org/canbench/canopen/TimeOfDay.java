package org.canbench.canopen;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Optional;
import org.canbench.model.DataType;
import org.canbench.transport.Frame;

/** A TIME message. CANopen knows no time zones. */
public record TimeOfDay(LocalDateTime time) {
  public static final CobId DEFAULT_ID = new CobId(0x100);
  public static final LocalDateTime EPOCH = LocalDateTime.of(1984, 1, 1, 0, 0);

  private static final long MILLIS_A_DAY = Duration.ofDays(1).toMillis();

  public static Optional<TimeOfDay> in(Frame frame, CobId id) {
    if (!id.isCarriedBy(frame) || frame.length() < 6) {
      return Optional.empty();
    }
    long millis = frame.unsigned(0, 4) & 0xFFFFFFF;
    return millis < MILLIS_A_DAY
        ? Optional.of(
            new TimeOfDay(EPOCH.plusDays(frame.unsigned(4, 2)).plus(Duration.ofMillis(millis))))
        : Optional.empty();
  }

  public Frame toFrame(CobId id) {
    long millis = Duration.between(EPOCH, time).toMillis();
    return id.frame(
        DataType.TIME_OF_DAY.bytesOf(millis / MILLIS_A_DAY << 32 | millis % MILLIS_A_DAY));
  }
}
