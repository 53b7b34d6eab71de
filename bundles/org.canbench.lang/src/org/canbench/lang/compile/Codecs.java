package org.canbench.lang.compile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.coding.BitRange;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.Coding;
import org.canbench.device.coding.Field;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.coding.Slot;
import org.canbench.device.coding.Storage;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.BigEndianOption;
import org.canbench.lang.ast.BitsOption;
import org.canbench.lang.ast.BlockDecl;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DecodeOption;
import org.canbench.lang.ast.DefaultOption;
import org.canbench.lang.ast.EncodeOption;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.FixedOption;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.InvalidOption;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.MatchOption;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.OffsetOption;
import org.canbench.lang.ast.RangeOption;
import org.canbench.lang.ast.ScaleOption;
import org.canbench.lang.ast.ScpiAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.UnitOption;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.Options;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;

/**
 * Compiles signals, fields and layouts, one by one, so that validation can try them in a file with
 * errors. A member's own fault is a ValueException, and one in what it uses a NotKnownException.
 */
public final class Codecs {
  private static final Memo<SignalDecl, Optional<Signal>> SIGNALS =
      new Memo<>(signal -> NotKnownException.attempt(() -> compile(signal)), Optional.empty());
  private static final Memo<LayoutDecl, Optional<Layout>> LAYOUTS =
      new Memo<>(layout -> NotKnownException.attempt(() -> compile(layout)), Optional.empty());
  private static final Memo<FieldDecl, Optional<Field>> FIELDS =
      new Memo<>(field -> NotKnownException.attempt(() -> compile(field)), Optional.empty());

  private Codecs() {}

  public static Signal of(SignalDecl signal) {
    return SIGNALS.get(signal).orElseThrow(NotKnownException::new);
  }

  public static Layout of(LayoutDecl layout) {
    return LAYOUTS.get(layout).orElseThrow(NotKnownException::new);
  }

  public static Field of(FieldDecl field) {
    return FIELDS.get(field).orElseThrow(NotKnownException::new);
  }

  /** The entry behind a signal; empty for a signal that is computed from others. */
  public static Optional<DictionaryEntry> entryOf(SignalDecl signal) {
    return signal.getSource() instanceof ObjectAccess access
        ? Dictionaries.entryOf(access)
        : Optional.empty();
  }

  private static Signal compile(SignalDecl signal) {
    Signal.Origin origin;
    if (signal.getSource() instanceof ObjectAccess) {
      DictionaryEntry entry = entryOf(signal).orElseThrow(NotKnownException::new);
      origin = new Signal.Stored(entry, slotOf(signal, Storage.of(entry)));
    } else if (signal.getSource() instanceof ScpiAccess access) {
      origin = new Signal.Queried(codecOf(access, Options.of(signal)));
    } else {
      origin = new Signal.Computed(Formulas.of(signal.getSource()), codingOf(Options.of(signal)));
    }
    return new Signal(signal.getName(), origin, Options.of(signal).has(FixedOption.class));
  }

  private static ScpiCodec codecOf(ScpiAccess access, Options options) {
    return new ScpiCodec(
        Optional.ofNullable(access.getQuery()),
        Optional.ofNullable(access.getCommand()),
        ScpiDevices.formOf(access).orElseThrow(NotKnownException::new),
        ScpiDevices.itemOf(access),
        options.has(BigEndianOption.class),
        options.enumeration().map(ScpiDevices::wordsOf).orElse(Map.of()),
        codingOf(options));
  }

  public static int startOf(FieldDecl field) {
    return Literals.quantity(field.getPosition()).toInt("a byte position", 0, 0xFFFF);
  }

  private static Field compile(FieldDecl field) {
    Options options = Options.of(field);
    return new Field(
        field.getName(),
        startOf(field),
        slotOf(field, Storage.named(field.getStorage()).orElseThrow(NotKnownException::new)),
        options.option(MatchOption.class).map(MatchOption::getValue).map(Formulas::of),
        options.option(DefaultOption.class).map(DefaultOption::getValue).map(Formulas::of));
  }

  public static int lengthOf(LayoutDecl layout) {
    Quantity length = Literals.quantity(layout.getLength());
    if (!(layout instanceof FrameDecl frame)) {
      return length.toInt("the length of a block", 1, 0xFFFF);
    }
    return frame.isFd()
        ? fdLength(length.toInt("the length of a CAN FD frame", 0, Frame.MAX_FD_LENGTH))
        : length.toInt("without 'fd' after it, the length of a frame", 0, Frame.MAX_LENGTH);
  }

  /** Throws a ValueException unless a CAN FD frame can have just so many bytes. */
  public static int fdLength(int length) {
    try {
      return Frame.requireFdLength(length);
    } catch (IllegalArgumentException e) {
      throw new ValueException(e.getMessage());
    }
  }

  public static FrameLayout.Addressing addressingOf(FrameDecl frame) {
    return new FrameLayout.Addressing(
        Formulas.of(frame.getIdentifier()),
        frame.isExtended(),
        !frame.isFd()
            ? FrameLayout.Format.CLASSIC
            : frame.isSlow() ? FrameLayout.Format.FD_WITHOUT_SWITCH : FrameLayout.Format.FD,
        frame.isOutgoing(),
        frame.isIncoming(),
        Constants.of(frame.getPeriod())
            .flatMap(period -> NotKnownException.attempt(() -> period.quantity().toDuration())));
  }

  private static Layout compile(LayoutDecl layout) {
    int length = lengthOf(layout);
    List<Field> fields = layout.getFields().stream().map(Codecs::of).toList();
    fields.forEach(field -> field.requireWithin(layout.getName(), length));
    return layout instanceof FrameDecl frame
        ? new FrameLayout(layout.getName(), length, fields, addressingOf(frame))
        : new BlockLayout(
            layout.getName(),
            length,
            fields,
            Dictionaries.entryOf(((BlockDecl) layout).getObject())
                .orElseThrow(NotKnownException::new));
  }

  /** Only a field's bits can be signed. */
  public static Slot slotOf(Converted owner, Storage storage) {
    Options options = Options.of(owner);
    DataType type = storage.type();
    boolean signed =
        !options.isFlag() && owner instanceof FieldDecl && type.kind() == DataType.Kind.SIGNED;
    return new Slot(
        storage,
        options.option(BitsOption.class).map(bits -> bitsOf(bits, type, signed)),
        options.has(BigEndianOption.class),
        codingOf(options));
  }

  private static BitRange bitsOf(BitsOption bits, DataType type, boolean signed) {
    if (!type.isInteger()) {
      throw new ValueException(type + " has no bits to pick");
    }
    int first = Literals.quantity(bits.getFirst()).toInt("a bit", 0, type.bits() - 1);
    int last =
        bits.getLast() == null
            ? first
            : Literals.quantity(bits.getLast()).toInt("the last bit", first, type.bits() - 1);
    return new BitRange(first, last - first + 1, signed);
  }

  private static Coding codingOf(Options options) {
    return new Coding(
        options.type().valueType(),
        options.enumeration().isPresent(),
        options.isFlag(),
        options.has(UnitOption.class),
        options.option(ScaleOption.class).map(ScaleOption::getFactor).map(Formulas::of),
        options.option(OffsetOption.class).map(OffsetOption::getOffset).map(Formulas::of),
        options.option(DecodeOption.class).map(DecodeOption::getFormula).map(Formulas::of),
        options.option(EncodeOption.class).map(EncodeOption::getFormula).map(Formulas::of),
        options.option(RangeOption.class).stream()
            .flatMap(range -> range.getSpans().stream())
            .map(Formulas::rangeOf)
            .toList(),
        options.all(InvalidOption.class).stream()
            .map(
                line ->
                    new Coding.InvalidCodes(Formulas.rangeOf(line.getCodes()), line.getReason()))
            .toList());
  }
}
