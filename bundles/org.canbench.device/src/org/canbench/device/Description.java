package org.canbench.device;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.Emergency;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.DescribedValue;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Signal;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.Range;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;

/**
 * A compiled {@code device}. Its code, such as the safe block, stays with the interpreter.
 *
 * @param bases the names of the descriptions that it builds on, the nearest first
 * @param source empty for a built-in device
 * @param values the signals, frames and blocks, in the order that formulas count them in
 * @param addresses the node IDs or addresses that it can have; none means any
 * @param listens identifiers that it takes as its own
 * @param refusalHint advice for a refused write
 * @param tpdoTime what it needs for each TPDO on its bus
 * @param replacedCode the inherited procedures that it replaces, and "safe" for the safe block
 */
public record Description(
    String name,
    List<String> bases,
    Optional<Path> source,
    Optional<String> title,
    List<DescribedValue> values,
    Set<Dialect> dialects,
    List<Range> addresses,
    List<Range> listens,
    List<ExtraChannel> channels,
    List<EmergencyText> emergencies,
    List<KeepAliveFrame> keepAlives,
    List<StatedRule> rules,
    Optional<String> refusalHint,
    Optional<LssHint> lssHint,
    Optional<Duration> tpdoTime,
    Set<String> replacedCode,
    boolean speaksScpi,
    boolean hasSafeBlock) {
  /** That of a node which has only its device file. */
  public static final Description NONE =
      new Description(
          "",
          List.of(),
          Optional.empty(),
          Optional.empty(),
          List.of(),
          Set.of(),
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Set.of(),
          false,
          false);

  /** An SDO channel beside the standard one. */
  public record ExtraChannel(int number, Formula request, Formula response) {}

  /** The words for emergencies with this code and data. An absent one fits any. */
  public record EmergencyText(Optional<Interval> code, Optional<Interval> data, Formula text) {
    boolean fits(Emergency emergency) {
      return code.map(codes -> codes.contains(emergency.code())).orElse(true)
          && data.map(range -> range.contains(emergency.data())).orElse(true);
    }
  }

  /** A frame that must be sent regularly while a test runs. */
  public record KeepAliveFrame(FrameLayout frame, Duration period) {}

  /** {@code neighbour} names the device beside which alone the rule holds. */
  public record StatedRule(String text, Optional<String> neighbour, Formula condition) {}

  /** The revisions and serial numbers among which an LSS search finds such devices. */
  public record LssHint(Interval revisions, Interval serials) {}

  public boolean isOrBuildsOn(String other) {
    return name.equals(other) || bases.contains(other);
  }

  public boolean exists() {
    return !name.isEmpty();
  }

  public <T extends DescribedValue> List<T> values(Class<T> kind) {
    return values.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The objects that the codings of other values depend on, directly or not. */
  public Set<Address> scaleObjects() {
    List<DescribedValue> needed = new ArrayList<>();
    values.forEach(
        value ->
            addUsed(
                value instanceof Signal signal
                    ? signal.origin().coding().formulas()
                    : value.formulas(),
                needed));
    for (int i = 0; i < needed.size(); i++) {
      addUsed(needed.get(i).formulas(), needed);
    }
    return needed.stream()
        .flatMap(
            value ->
                value instanceof Signal signal
                    ? signal.entry().stream()
                    : value instanceof BlockLayout block
                        ? Stream.of(block.entry())
                        : Stream.empty())
        .map(DictionaryEntry::address)
        .collect(Collectors.toUnmodifiableSet());
  }

  private void addUsed(Stream<Formula> formulas, List<DescribedValue> used) {
    for (Input input : formulas.flatMap(Formula::inputs).toList()) {
      if (input instanceof Input.OwnMember member
          && !used.contains(values.get(member.position()))) {
        used.add(values.get(member.position()));
      }
    }
  }
}
