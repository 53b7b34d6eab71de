package org.canbench.lang.compile;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Description;
import org.canbench.device.DeviceType;
import org.canbench.device.Dialect;
import org.canbench.device.Interval;
import org.canbench.device.coding.DescribedValue;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.formula.ValueSource;
import org.canbench.lang.ast.Addresses;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.ChannelDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.DialectDecl;
import org.canbench.lang.ast.EmergencyDecl;
import org.canbench.lang.ast.KeepAlive;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Listens;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.LssRange;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Refusal;
import org.canbench.lang.ast.Safe;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Title;
import org.canbench.lang.ast.TpdoTime;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.ScpiDevices;

/** Compiles devices that are free of errors. */
public final class Descriptions {
  private static final Memo<DeviceDecl, Description> DESCRIPTIONS =
      new Memo<>(device -> new Descriptions(device).compile(), Description.NONE);

  private final DeviceDecl device;

  private Descriptions(DeviceDecl device) {
    this.device = device;
  }

  public static Description of(DeviceDecl device) {
    return DESCRIPTIONS.get(device);
  }

  /** Empty for a device that does not speak CANopen. */
  public static Optional<DeviceType> typeOf(DeviceDecl device) {
    return Dictionaries.of(device).map(dictionary -> new DeviceType(of(device), dictionary));
  }

  private <T extends DeviceMember> Stream<T> members(Class<T> kind) {
    return Members.of(device, kind).stream().filter(member -> Missing.of(member).isEmpty());
  }

  private Description compile() {
    return new Description(
        device.getName(),
        Inheritance.basesOf(device).stream().map(DeviceDecl::getName).toList(),
        Optional.of(
                (Inheritance.lineOf(device).isEmpty() ? device : device.getBase())
                    .eResource()
                    .getURI())
            .filter(uri -> uri.isFile())
            .map(uri -> Path.of(uri.toFileString())),
        members(Title.class).findFirst().map(Title::getText),
        Members.valuesOf(device).stream()
            .<DescribedValue>map(
                member ->
                    member instanceof SignalDecl signal
                        ? Codecs.of(signal)
                        : Codecs.of((LayoutDecl) member))
            .toList(),
        members(DialectDecl.class)
            .flatMap(line -> line.getWords().stream())
            .flatMap(word -> Dialect.named(word).stream())
            .collect(Collectors.toUnmodifiableSet()),
        members(Addresses.class).map(line -> Formulas.rangeOf(line.getSpan())).toList(),
        members(Listens.class)
            .flatMap(line -> line.getSpans().stream())
            .map(Formulas::rangeOf)
            .toList(),
        members(ChannelDecl.class).map(Descriptions::channelOf).toList(),
        members(EmergencyDecl.class).map(Descriptions::emergencyOf).toList(),
        members(KeepAlive.class).map(Descriptions::keepAliveOf).toList(),
        members(BenchRule.class).map(Descriptions::ruleOf).toList(),
        members(Refusal.class).findFirst().map(Refusal::getHint),
        members(LssRange.class).findFirst().map(Descriptions::lssHintOf),
        members(TpdoTime.class)
            .findFirst()
            .map(line -> Literals.quantity(line.getTime()).toDuration()),
        replacedCode(),
        ScpiDevices.speaksScpi(device),
        members(Safe.class).findAny().isPresent());
  }

  private Set<String> replacedCode() {
    Set<String> seen = new HashSet<>();
    return Stream.concat(Stream.of(device), Inheritance.basesOf(device).stream())
        .flatMap(layer -> layer.getMembers().stream())
        .filter(member -> member instanceof Procedure || member instanceof Safe)
        .map(member -> member instanceof Procedure procedure ? procedure.getName() : "safe")
        .filter(name -> !seen.add(name))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static Description.ExtraChannel channelOf(ChannelDecl line) {
    return new Description.ExtraChannel(
        Constants.integer(line.getNumber()).orElseThrow(),
        Formulas.of(line.getRequest()),
        Formulas.of(line.getResponse()));
  }

  private static Description.EmergencyText emergencyOf(EmergencyDecl line) {
    return new Description.EmergencyText(
        intervalOf(line.getCode(), line.getCode()),
        intervalOf(
            line.getData(), line.getLastData() == null ? line.getData() : line.getLastData()),
        Formulas.of(line.getText()));
  }

  private static Optional<Interval> intervalOf(Literal first, Literal last) {
    return Optional.ofNullable(first)
        .map(
            any ->
                new Interval(
                    Literals.quantity(first).toInteger().longValue(),
                    Literals.quantity(last).toInteger().longValue()));
  }

  private static Description.KeepAliveFrame keepAliveOf(KeepAlive line) {
    return new Description.KeepAliveFrame(
        (FrameLayout) Codecs.of(line.getFrame()),
        Constants.evaluator().quantity(line.getPeriod()).toDuration());
  }

  private static Description.StatedRule ruleOf(BenchRule line) {
    return new Description.StatedRule(
        line.getText(),
        Optional.ofNullable(line.getNeighbour()).map(DeviceDecl::getName),
        Formulas.of(line.getCondition()));
  }

  private static Description.LssHint lssHintOf(LssRange line) {
    return new Description.LssHint(
        Interval.of(Formulas.rangeOf(line.getRevisions()), ValueSource.NONE),
        Interval.of(Formulas.rangeOf(line.getSerials()), ValueSource.NONE));
  }
}
