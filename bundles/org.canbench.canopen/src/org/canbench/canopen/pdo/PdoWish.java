package org.canbench.canopen.pdo;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.canbench.canopen.CobId;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.transport.Frame;

/**
 * What should change about a PDO. All that is empty stays as the device has it.
 *
 * @param id its flags are added to the device's, since many devices insist on theirs. Only bit 29
 *     goes, along with an identifier that needs it.
 */
public record PdoWish(
    Optional<Boolean> enabled,
    Optional<CobId> id,
    OptionalInt transmissionType,
    OptionalInt inhibitTime,
    OptionalInt eventTimer,
    OptionalInt syncStart,
    Optional<PdoMapping> mapping) {
  /** The ParameterValues of a DCF. */
  public static Optional<PdoWish> of(ObjectDictionary file, Pdo pdo) {
    PdoSettings given = PdoSettings.of(file, pdo);
    IntFunction<OptionalInt> sub =
        number ->
            file.isConfigured(pdo.communication(number))
                ? OptionalInt.of((int) file.integer(pdo.communication(number)).orElse(0))
                : OptionalInt.empty();
    Optional<CobId> id =
        Optional.of(given.cobId()).filter(any -> sub.apply(PdoSettings.COB_ID).isPresent());
    Optional<PdoMapping> mapping =
        Optional.of(given.mapping())
            .filter(
                any ->
                    IntStream.rangeClosed(0, PdoMapping.MOST_BITS)
                        .mapToObj(pdo::mapping)
                        .anyMatch(file::isConfigured));
    return Optional.of(
            new PdoWish(
                id.map(CobId::isValid),
                id,
                sub.apply(PdoSettings.TRANSMISSION_TYPE),
                sub.apply(PdoSettings.INHIBIT_TIME),
                sub.apply(PdoSettings.EVENT_TIMER),
                sub.apply(PdoSettings.SYNC_START),
                mapping))
        .filter(wish -> !wish.equals(onlyTimer(OptionalInt.empty())));
  }

  public static PdoWish onlyTimer(OptionalInt millis) {
    return new PdoWish(
        Optional.empty(),
        Optional.empty(),
        OptionalInt.empty(),
        OptionalInt.empty(),
        millis,
        OptionalInt.empty(),
        Optional.empty());
  }

  public PdoWish withoutTimer() {
    return new PdoWish(
        enabled, id, transmissionType, inhibitTime, OptionalInt.empty(), syncStart, mapping);
  }

  /** Throws an IllegalArgumentException unless the time is a whole number of steps that fits. */
  public static int inhibitSteps(Duration time) {
    return steps(time, 100_000, "an inhibit time is 0 to 6553.5 ms, in steps of 0.1 ms");
  }

  public static int eventSteps(Duration time) {
    return steps(time, 1_000_000, "an event timer is 0 to 65535 ms, in steps of 1 ms");
  }

  private static int steps(Duration time, long nanos, String rule) {
    if (time.toNanos() % nanos != 0 || time.toNanos() / nanos > 0xFFFF) {
      throw new IllegalArgumentException(rule);
    }
    return (int) (time.toNanos() / nanos);
  }

  /** A sub-index that the device lacks stays absent if zero is wished for. */
  public PdoSettings appliedTo(PdoSettings now) {
    CobId flags =
        now.cobId().canId() > Frame.MAX_STANDARD_ID ? now.cobId().withoutExtension() : now.cobId();
    CobId cobId =
        id.map(wanted -> new CobId(flags.withCanId(0).bits() | wanted.withValid(true).bits()))
            .orElse(now.cobId());
    return new PdoSettings(
        cobId.withValid(enabled.orElse(now.cobId().isValid())),
        transmissionType.orElse(now.transmissionType()),
        merged(inhibitTime, now.inhibitTime()),
        merged(eventTimer, now.eventTimer()),
        merged(syncStart, now.syncStart()),
        mapping.orElse(now.mapping()));
  }

  /** The same, but with exactly the flags of the wished identifier. */
  public PdoSettings exactlyOn(PdoSettings now) {
    PdoSettings wanted = appliedTo(now);
    return id.map(wanted::withId).orElse(wanted);
  }

  private static OptionalInt merged(OptionalInt wanted, OptionalInt now) {
    return wanted.isEmpty() || now.isEmpty() && wanted.getAsInt() == 0 ? now : wanted;
  }
}
