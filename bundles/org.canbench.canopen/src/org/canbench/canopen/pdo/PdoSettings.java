package org.canbench.canopen.pdo;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.canbench.canopen.CobId;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.model.ValueText;
import org.canbench.model.od.Entry;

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

  public static final int ON_PROFILE_EVENT = 255;

  /**
   * As the file has them. A default that is only the base of a predefined identifier gets the node
   * ID added.
   */
  public static PdoSettings of(ObjectDictionary dictionary, Pdo pdo) {
    IntFunction<OptionalInt> sub =
        number ->
            dictionary.entry(pdo.communication(number)).stream()
                .mapToInt(entry -> (int) dictionary.integer(entry.address()).orElse(0))
                .findFirst();
    CobId id = new CobId(sub.apply(COB_ID).orElse(0));
    if (!dictionary.isConfigured(pdo.communication(COB_ID))) {
      if (pdo.number() < 4 && (id.canId() == 0 || id.canId() == pdo.defaultBase())) {
        id = id.withCanId(pdo.defaultBase() + dictionary.nodeId());
      } else if (id.canId() == 0) {
        id = id.withValid(false);
      }
    }
    long count = dictionary.integer(pdo.mapping(0)).orElse(0);
    return new PdoSettings(
        id,
        (int) dictionary.integer(pdo.communication(TRANSMISSION_TYPE)).orElse(ON_PROFILE_EVENT),
        sub.apply(INHIBIT_TIME),
        sub.apply(EVENT_TIMER),
        sub.apply(SYNC_START),
        new PdoMapping(
            IntStream.rangeClosed(1, count > PdoMapping.MOST_BITS ? 0 : (int) count)
                .mapToObj(
                    number -> PdoMapping.Item.of(dictionary.integer(pdo.mapping(number)).orElse(0)))
                .toList()));
  }

  /** The DefaultValues of a mapping record, whatever is configured. */
  static List<PdoMapping.Item> factoryItems(ObjectDictionary dictionary, Pdo pdo) {
    return Entries.object(dictionary.file(), pdo.mappingIndex()).stream()
        .<Entry>flatMap(object -> Entries.leavesOf(object).stream())
        .filter(entry -> Entries.addressOf(entry).subIndex() > 0)
        .flatMap(entry -> ValueText.integer(Key.DEFAULT_VALUE.of(entry)).stream())
        .map(value -> PdoMapping.Item.of(value.longValue()))
        .toList();
  }

  public static boolean isTransmissionType(long type, Pdo pdo) {
    return type >= 0 && type <= LAST_SYNCHRONOUS
        || type <= 255 && type >= (pdo.transmit() ? SAMPLED_ON_SYNC : ON_EVENT);
  }

  public PdoSettings withId(CobId id) {
    return new PdoSettings(id, transmissionType, inhibitTime, eventTimer, syncStart, mapping);
  }

  public PdoSettings withEventTimer(OptionalInt timer) {
    return new PdoSettings(cobId, transmissionType, inhibitTime, timer, syncStart, mapping);
  }

  Duration inhibit() {
    return Duration.ofNanos(inhibitTime.orElse(0) * 100_000L);
  }

  Duration eventPeriod() {
    return Duration.ofMillis(eventTimer.orElse(0));
  }
}
