package org.canbench.lang.validation;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.coding.Storage;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.lang.ast.AsOption;
import org.canbench.lang.ast.BigEndianOption;
import org.canbench.lang.ast.BitsOption;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DecodeOption;
import org.canbench.lang.ast.DefaultOption;
import org.canbench.lang.ast.EncodeOption;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.FixedOption;
import org.canbench.lang.ast.Format;
import org.canbench.lang.ast.InvalidOption;
import org.canbench.lang.ast.MatchOption;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.OffsetOption;
import org.canbench.lang.ast.Option;
import org.canbench.lang.ast.RangeOption;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.ScaleOption;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.UnitOption;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Options;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.xtext.validation.Check;

/** The options of signals, fields and formats. */
public class CodingRules extends Rules {
  private static final List<Class<? extends Option>> NUMERIC =
      List.of(
          UnitOption.class,
          ScaleOption.class,
          OffsetOption.class,
          DecodeOption.class,
          EncodeOption.class,
          RangeOption.class);

  @Check
  public void optionsAgree(Converted owner) {
    Set<EClass> seen = new HashSet<>();
    for (Option option : owner.getOptions()) {
      if (!seen.add(option.eClass()) && !(option instanceof InvalidOption)) {
        error("this option is given twice", option);
      }
      misuse(owner, option).ifPresent(message -> error(message, option));
    }
  }

  private static Optional<String> misuse(Converted owner, Option option) {
    Options options = Options.of(owner);
    boolean numeric = NUMERIC.stream().anyMatch(kind -> kind.isInstance(option));
    String message = null;
    if ((option instanceof MatchOption || option instanceof DefaultOption)
        && !(owner instanceof FieldDecl)) {
      message = "only a field can have this option";
    } else if (option instanceof FixedOption && !(owner instanceof SignalDecl)) {
      message = "only a signal can be fixed";
    } else if (option instanceof AsOption && owner instanceof Format) {
      message = "a format cannot build on another";
    } else if (option instanceof FixedOption
        || option instanceof DefaultOption
        || option instanceof MatchOption) {
      return Optional.empty();
    } else if (!Type.PLAIN.accepts(options.rawType())
        && !(option instanceof UnitOption && options.rawType() instanceof Type.OfQuantity)) {
      message = "this option needs a plain number, but the source is " + options.rawType();
    } else if ((option instanceof BitsOption || option instanceof BigEndianOption)
        && owner instanceof SignalDecl signal
        && !(signal.getSource() instanceof ObjectAccess)
        && !(option instanceof BigEndianOption
            && ScpiDevices.accessOf(signal).flatMap(ScpiDevices::itemOf).isPresent())) {
      message = "this option needs an object; for a computed signal use bitAnd and shiftRight";
    } else if (numeric
        && (options.isFlag()
            || options.type() instanceof Type.OfChoice && !options.has(DecodeOption.class))) {
      message = "a single bit or an enumeration cannot have this option";
    } else if ((option instanceof ScaleOption || option instanceof OffsetOption)
        && options.has(DecodeOption.class)) {
      message = "give either scale and offset, or decode";
    } else if (option instanceof EncodeOption && !options.has(DecodeOption.class)) {
      message = "encode needs a decode formula beside it";
    }
    return Optional.ofNullable(message);
  }

  @Check
  public void unitFits(UnitOption option) {
    attempt(
        option,
        () -> {
          Unit unit = NumberText.unit(option.getUnit());
          Type computed = Options.of((Converted) option.eContainer()).computedType();
          if (!computed.equals(Type.PLAIN) && !computed.accepts(new Type.OfQuantity(unit))) {
            error(
                "the formula gives " + computed + ", which cannot be shown in " + unit.symbol(),
                option);
          }
        });
  }

  @Check
  public void optionsFitTheType(Converted owner) {
    Optional<Storage> storage =
        owner instanceof SignalDecl signal
            ? Codecs.entryOf(signal).map(Storage::of)
            : owner instanceof FieldDecl field
                ? Storage.named(field.getStorage())
                : Optional.empty();
    storage.ifPresent(stored -> attempt(owner, () -> Codecs.slotOf(owner, stored).requireFits()));
  }

  @Check
  public void formulasHaveTheRightType(Option option) {
    Options options = Options.of((Converted) option.eContainer());
    if (option instanceof ScaleOption scale) {
      expectNumber(scale.getFactor(), "scale");
      if (Constants.of(scale.getFactor()).orElse(null) instanceof Quantity factor
          && factor.amount().signum() == 0) {
        error("a scale cannot be zero", scale.getFactor());
      }
    } else if (option instanceof OffsetOption offset
        && expectNumber(offset.getOffset(), "offset")) {
      expect(offset.getOffset(), options.computedType(), "offset");
    } else if (option instanceof EncodeOption encode) {
      expect(encode.getFormula(), Type.PLAIN, "encode");
    } else if (option instanceof RangeOption range) {
      range.getSpans().forEach(span -> expect(span, options.type(), "the range"));
    } else if (option instanceof InvalidOption invalid) {
      expect(invalid.getCodes(), Type.PLAIN, "a raw code");
    } else if (option instanceof MatchOption match) {
      expect(match.getValue(), options.rawType(), "a raw code");
    } else if (option instanceof DefaultOption fallback
        && expect(fallback.getValue(), options.type(), "the default")
        && option.eContainer() instanceof FieldDecl field) {
      Constants.of(fallback.getValue())
          .ifPresent(
              value -> attempt(fallback.getValue(), () -> Admission.ofArgument(field, value)));
    }
  }

  /** Formulas also run on recorded traces, where nothing can be asked of a device. */
  @Check
  public void formulaHasNoEffects(Expression expression) {
    if (Syntax.around(expression, Converted.class).isEmpty()
        || Presence.of(expression).isPresent()
        || Presence.asksAbout(expression)) {
      return;
    }
    if (expression instanceof ObjectAccess && !(expression.eContainer() instanceof SignalDecl)) {
      error(
          "a formula cannot read an object; give the object a signal of its own, and use that",
          expression);
    } else if (expression instanceof Receive
        || expression instanceof Call call
            && Functions.of(call).filter(function -> function != BuiltinFunction.NOW).isEmpty()
            && Syntax.named(call.getCallee()).isPresent()) {
      error(
          "a formula can use only constants, signals, fields and functions such as abs",
          expression);
    }
  }
}
