package org.canbench.lang.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.canbench.device.coding.Storage;
import org.canbench.lang.ast.AsOption;
import org.canbench.lang.ast.BitsOption;
import org.canbench.lang.ast.Conversion;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DecodeOption;
import org.canbench.lang.ast.EncodeOption;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.Format;
import org.canbench.lang.ast.OffsetOption;
import org.canbench.lang.ast.Option;
import org.canbench.lang.ast.ScaleOption;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.UnitOption;

/** The options of a signal or field, with those of its format, and the types that they give. */
public final class Options {
  private final Converted owner;
  private final List<Option> options;

  private Options(Converted owner) {
    this.owner = owner;
    options = new ArrayList<>(owner.getOptions());
    if (!(owner instanceof Format) && conversion().orElse(null) instanceof Format format) {
      options.addAll(format.getOptions());
    }
  }

  public static Options of(Converted owner) {
    return new Options(owner);
  }

  public <T extends Option> Optional<T> option(Class<T> kind) {
    return Syntax.first(options, kind);
  }

  public <T extends Option> List<T> all(Class<T> kind) {
    return Syntax.all(options, kind);
  }

  public boolean has(Class<? extends Option> kind) {
    return option(kind).isPresent();
  }

  private Optional<Conversion> conversion() {
    return option(AsOption.class).flatMap(option -> Syntax.linked(option.getConversion()));
  }

  public Optional<EnumDecl> enumeration() {
    return conversion().filter(EnumDecl.class::isInstance).map(EnumDecl.class::cast);
  }

  public boolean isFlag() {
    return option(BitsOption.class).filter(bits -> bits.getLast() == null).isPresent();
  }

  /** Whether a value can be turned back into a raw number. */
  public boolean isReversible() {
    return !has(DecodeOption.class) || has(EncodeOption.class);
  }

  /** The type before any option applies. */
  public Type rawType() {
    if (owner instanceof SignalDecl signal) {
      return Types.of(signal.getSource());
    }
    return owner instanceof FieldDecl field
        ? Storage.named(field.getStorage())
            .map(storage -> Types.ofData(storage.type()))
            .orElse(Type.Simple.UNKNOWN)
        : Type.PLAIN;
  }

  /** The type after formula or scale, but before {@code in}. */
  public Type computedType() {
    return option(DecodeOption.class)
        .map(DecodeOption::getFormula)
        .or(() -> option(ScaleOption.class).map(ScaleOption::getFactor))
        .or(() -> option(OffsetOption.class).map(OffsetOption::getOffset))
        .map(Types::of)
        .orElseGet(this::rawType);
  }

  public Type type() {
    if (has(AsOption.class) && conversion().isEmpty()) {
      return Type.Simple.UNKNOWN;
    }
    return enumeration()
        .<Type>map(Type.OfChoice::new)
        .or(
            () ->
                option(UnitOption.class)
                    .map(option -> Types.ofUnit(Objects.requireNonNullElse(option.getUnit(), ""))))
        .orElseGet(() -> isFlag() ? Type.Simple.BOOLEAN : computedType());
  }
}
