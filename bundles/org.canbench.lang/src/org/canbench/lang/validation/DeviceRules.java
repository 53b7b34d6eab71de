package org.canbench.lang.validation;

import com.google.inject.Inject;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Dialect;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.coding.Storage;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.formula.Word;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Units;
import org.canbench.device.value.ValueException;
import org.canbench.lang.DeviceLibrary;
import org.canbench.lang.ast.Addresses;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.Bitrates;
import org.canbench.lang.ast.BlockDecl;
import org.canbench.lang.ast.ChannelDecl;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.Conversion;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.DialectDecl;
import org.canbench.lang.ast.EmergencyDecl;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.KeepAlive;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Listens;
import org.canbench.lang.ast.LssRange;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Port;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.Span;
import org.canbench.lang.ast.TpdoTime;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.validation.Check;

/** The members of a device, apart from their options. */
public class DeviceRules extends Rules {
  @Inject private DeviceLibrary library;

  /** Formulas in the node ID or address are tried with the lowest that the device allows. */
  private static Evaluator placed(EObject member) {
    return new Evaluator(
        ValueSource.NONE.at(
            Inheritance.deviceAround(member)
                .flatMap(device -> Members.first(device, Addresses.class))
                .flatMap(addresses -> Constants.integer(addresses.getSpan().getLow()))
                .orElse(1)));
  }

  @Check
  public void deviceIsWellFormed(DeviceDecl device) {
    requireReadableEds(device, AstPackage.Literals.DEVICE_DECL__EDS);
    requireUniqueNames(Syntax.all(device.getMembers(), Named.class));
    requireUniqueNames(Syntax.all(device.getMembers(), Conversion.class));
    for (Class<? extends DeviceMember> single : Members.SINGLE) {
      Syntax.all(device.getMembers(), single).stream()
          .skip(1)
          .forEach(member -> error("a device can state this only once", member));
    }
  }

  @Check
  public void bitratesAreRates(Bitrates bitrates) {
    for (Expression rate : bitrates.getRates()) {
      attemptConstant(
          rate, "a bit rate", () -> Constants.evaluator().quantity(rate).in(Units.BIT_PER_SECOND));
    }
  }

  @Check
  public void addressesAreNumbers(Addresses addresses) {
    expect(addresses.getSpan(), Type.PLAIN, "an address");
  }

  @Check
  public void spansAreWholeNumbers(DeviceMember member) {
    if (member instanceof Listens || member instanceof LssRange) {
      Syntax.all(member.eContents(), Span.class).stream()
          .flatMap(span -> Syntax.all(span.eContents(), Expression.class).stream())
          .forEach(
              bound ->
                  attemptConstant(
                      bound,
                      "a bound",
                      () ->
                          new Storage(DataType.UNSIGNED32, 4)
                              .write(
                                  (member instanceof Listens
                                          ? placed(member)
                                          : Constants.evaluator())
                                      .quantity(bound))));
    }
  }

  @Check
  public void ruleNeedsNoBus(BenchRule rule) {
    expect(rule.getCondition(), Type.Simple.BOOLEAN, "a rule");
    rule.eAllContents()
        .forEachRemaining(
            part ->
                Syntax.named(part)
                    .filter(named -> named instanceof LayoutDecl || named instanceof Procedure)
                    .ifPresent(
                        named ->
                            error(
                                "a rule is checked without a bus, so it can use only signals and"
                                    + " objects",
                                part)));
  }

  @Check
  public void tpdoTimeIsATime(TpdoTime rule) {
    attempt(rule.getTime(), () -> Literals.quantity(rule.getTime()).toDuration());
  }

  @Check
  public void choicesHaveCodes(EnumDecl enumeration) {
    requireUniqueNames(enumeration.getChoices());
    Set<BigInteger> codes = new HashSet<>();
    if (!ScpiDevices.wordsOf(enumeration).isEmpty()) {
      return;
    }
    for (ChoiceDecl choice : enumeration.getChoices()) {
      attemptConstant(
          choice.getCode(),
          "a code",
          () -> {
            if (!codes.add(Constants.evaluator().quantity(choice.getCode()).toInteger())) {
              throw new ValueException("another choice already has this code");
            }
          });
    }
  }

  @Check
  public void fieldsFit(LayoutDecl layout) {
    requireUniqueNames(layout.getFields());
    ValueSource words = placed(layout).source();
    attempt(layout.getLength(), () -> Codecs.lengthOf(layout));
    for (FieldDecl field : layout.getFields()) {
      attempt(
          field,
          () -> {
            Codecs.startOf(field);
            NotKnownException.attempt(() -> Codecs.lengthOf(layout))
                .ifPresent(length -> Codecs.of(field).requireWithin(layout.getName(), length));
            Codecs.of(field).requireFixedValueFits(words);
          });
    }
    if (layout instanceof BlockDecl block) {
      Dictionaries.entryOf(block.getObject())
          .map(DictionaryEntry::type)
          .filter(
              type ->
                  type.isNumber()
                      && !Constants.integer(layout.getLength()).equals(Optional.of(type.size())))
          .ifPresent(
              type ->
                  error(
                      "the object is " + type + ", so the length must be " + type.size(),
                      layout.getLength()));
    }
    if (layout instanceof FrameDecl message) {
      attemptConstant(
          message.getIdentifier(),
          "an identifier",
          () -> Codecs.addressingOf(message).frame(new byte[0], words));
      if (message.getPeriod() != null && !message.isIncoming()) {
        error(
            "only a frame from the device has a period; use 'keepalive' to repeat one",
            message.getPeriod());
      } else if (message.getPeriod() != null) {
        expectPeriod(message.getPeriod());
      }
    }
  }

  @Check
  public void storageExists(FieldDecl field) {
    if (Storage.named(field.getStorage()).isEmpty()) {
      error(
          "unknown field type '"
              + field.getStorage()
              + "'; use uint8 to uint64, int8 to int64, real32, real64, or text or bytes with a"
              + " length, as in text14",
          field,
          AstPackage.Literals.FIELD_DECL__STORAGE);
    }
  }

  @Check
  public void emergencyHasCodes(EmergencyDecl emergency) {
    if (emergency.getCode() != null) {
      attempt(
          emergency.getCode(),
          () -> Literals.quantity(emergency.getCode()).toInt("an error code", 0, 0xFFFF));
    }
    Stream.of(emergency.getData(), emergency.getLastData())
        .filter(Objects::nonNull)
        .forEach(
            data ->
                attempt(
                    data,
                    () -> new Storage(DataType.UNSIGNED40, 5).write(Literals.quantity(data))));
    Evaluator evaluator =
        new Evaluator(
            placed(emergency)
                .source()
                .with(Word.CODE, Quantity.of(1))
                .with(Word.DATA, Quantity.of(1)));
    attemptConstant(
        emergency.getText(), "an emergency's text", () -> evaluator.evaluate(emergency.getText()));
  }

  @Check
  public void dialectsExist(DialectDecl dialect) {
    for (int i = 0; i < dialect.getWords().size(); i++) {
      if (Dialect.named(dialect.getWords().get(i)).isEmpty()) {
        error(
            "unknown dialect '"
                + dialect.getWords().get(i)
                + "'; there are: "
                + Arrays.stream(Dialect.values())
                    .map(Dialect::toString)
                    .collect(Collectors.joining(", ")),
            dialect,
            AstPackage.Literals.DIALECT_DECL__WORDS,
            i);
      }
    }
  }

  @Check
  public void channelHasIdentifiers(ChannelDecl channel) {
    attempt(
        channel.getNumber(),
        () ->
            Literals.quantity(channel.getNumber())
                .toInt("the number of an extra SDO channel", 2, 128));
    for (Expression id : List.of(channel.getRequest(), channel.getResponse())) {
      attemptConstant(
          id,
          "an identifier",
          () -> placed(channel).quantity(id).toInt("an identifier", 0, Frame.MAX_STANDARD_ID));
    }
  }

  @Check
  public void keepAliveCanBeSent(KeepAlive keepAlive) {
    expectPeriod(keepAlive.getPeriod());
    Syntax.linked(keepAlive.getFrame())
        .ifPresent(
            frame -> {
              if (!frame.isOutgoing()) {
                error(frame.getName() + " comes from the device, so it cannot be sent", keepAlive);
              }
              attemptConstant(
                  keepAlive,
                  "every field of " + frame.getName(),
                  () -> Codecs.of(frame).write(Map.of(), placed(frame).source()));
              attempt(keepAlive, () -> Codecs.of(frame).requireDisjointFields());
            });
  }

  @Check
  public void simulatorExists(Simulator simulator) {
    if (simulator.getModel() != null && !library.hasSimulator(simulator.getModel())) {
      error(
          "there is no simulator \"" + simulator.getModel() + "\"",
          simulator,
          AstPackage.Literals.SIMULATOR__MODEL);
    }
    requireUniqueNames(Syntax.all(simulator.getMembers(), Named.class));
  }

  @Check
  public void settingIsConstant(Setting setting) {
    expect(setting.getSpan(), Types.of(setting), "the range of " + setting.getName());
    attemptConstant(
        setting.getValue(), "a setting", () -> Constants.evaluator().evaluate(setting.getValue()));
  }

  @Check
  public void ratingsAreElectrical(Port port) {
    for (Expression rating : port.getRatings()) {
      if (SimulatedDevice.Rating.UNITS.stream()
          .noneMatch(unit -> new Type.OfQuantity(unit).accepts(Types.of(rating)))) {
        error("a rating is a voltage, a current or a power", rating);
      } else {
        attemptConstant(rating, "a rating", () -> Constants.evaluator().quantity(rating));
      }
    }
  }
}
