package org.canbench.lang.coding;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.canbench.lang.ast.DefaultOption;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.MatchOption;
import org.canbench.lang.ast.Named;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.eval.NotKnownException;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.value.Quantity;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.transport.Frame;

/** Packs and unpacks the fields of a frame or block. */
public final class LayoutCodec {
  private static final Memo<FieldDecl, Optional<Storage>> STORAGES =
      new Memo<>(field -> Storage.named(field.getStorage()), Optional.empty());

  private final LayoutDecl layout;
  private final Evaluator evaluator;

  public LayoutCodec(LayoutDecl layout, Evaluator evaluator) {
    this.layout = layout;
    this.evaluator = evaluator;
  }

  public int length() {
    return layout instanceof FrameDecl
        ? Literals.quantity(layout.getLength()).toInt("the length of a frame", 0, Frame.MAX_LENGTH)
        : Literals.quantity(layout.getLength()).toInt("the length of a block", 1, 0xFFFF);
  }

  /** The frame with these bytes. */
  public Frame frame(byte[] bytes) {
    FrameDecl message = (FrameDecl) layout;
    Quantity id = evaluator.quantity(message.getIdentifier());
    return message.isExtended()
        ? Frame.extended(id.toInt("an extended identifier", 0, Frame.MAX_EXTENDED_ID), bytes)
        : Frame.of(id.toInt("an identifier", 0, Frame.MAX_STANDARD_ID), bytes);
  }

  /** Whether a frame with the right identifier is long enough and has the fixed fields. */
  public boolean matches(byte[] bytes) {
    return bytes.length >= length()
        && layout.getFields().stream()
            .allMatch(
                field ->
                    Coding.of(field)
                        .option(MatchOption.class)
                        .map(
                            match ->
                                slot(field)
                                    .raw(part(field, bytes))
                                    .sameAs(evaluator.evaluate(match.getValue())))
                        .orElse(true));
  }

  public Value.Fields read(byte[] bytes) {
    if (bytes.length < length()) {
      throw new ValueException(
          "got " + bytes.length + " bytes, but " + layout.getName() + " needs " + length());
    }
    Map<FieldDecl, Value> values = new LinkedHashMap<>();
    Evaluator withFields = seeing(values);
    for (FieldDecl field : layout.getFields()) {
      values.put(field, slot(field).read(part(field, bytes), withFields));
    }
    return new Value.Fields(Collections.unmodifiableMap(values));
  }

  /** Bits that belong to no field are zero. */
  public byte[] write(Map<? extends Named, Value> given) {
    byte[] bytes = new byte[length()];
    Map<FieldDecl, Value> values = new HashMap<>();
    Evaluator withFields = seeing(values);
    for (FieldDecl field : layout.getFields()) {
      Slot slot = slot(field);
      Optional<MatchOption> match = slot.coding().option(MatchOption.class);
      byte[] part;
      if (match.isPresent()) {
        part = slot.writeRaw(evaluator.evaluate(match.get().getValue()), () -> part(field, bytes));
        values.put(field, slot.read(part, withFields));
      } else {
        values.put(
            field,
            given.containsKey(field)
                ? given.get(field)
                : withFields.evaluate(
                    slot.coding()
                        .option(DefaultOption.class)
                        .orElseThrow(NotKnownException::new)
                        .getValue()));
        part = slot.write(field.getName(), values.get(field), () -> part(field, bytes), withFields);
      }
      System.arraycopy(part, 0, bytes, position(field), part.length);
    }
    return bytes;
  }

  /** Refuses a value that the field could not carry. */
  public void admit(FieldDecl field, Value value) {
    slot(field)
        .write(field.getName(), value, () -> new byte[slot(field).storage().size()], evaluator);
  }

  /** Refuses a field that lies outside of the layout, or whose fixed value does not fit. */
  public void requireFits(FieldDecl field) {
    byte[] part = part(field, new byte[length()]);
    slot(field).raw(part);
    Coding.of(field)
        .option(MatchOption.class)
        .ifPresent(match -> slot(field).writeRaw(evaluator.evaluate(match.getValue()), () -> part));
  }

  /** Fields may share bits when they are read, but not when they are sent. */
  public void requireDisjointFields() {
    Map<Integer, FieldDecl> owners = new HashMap<>();
    for (FieldDecl field : layout.getFields()) {
      slot(field).mask().stream()
          .forEach(
              bit -> {
                FieldDecl other = owners.put(position(field) * 8 + bit, field);
                if (other != null) {
                  throw new ValueException(
                      "cannot send "
                          + layout.getName()
                          + ": its fields "
                          + other.getName()
                          + " and "
                          + field.getName()
                          + " overlap");
                }
              });
    }
  }

  private Evaluator seeing(Map<FieldDecl, Value> values) {
    return evaluator.with(expression -> Syntax.named(expression, FieldDecl.class).map(values::get));
  }

  private static Slot slot(FieldDecl field) {
    return new Slot(STORAGES.get(field).orElseThrow(NotKnownException::new), Coding.of(field));
  }

  private static int position(FieldDecl field) {
    return Literals.quantity(field.getPosition()).toInt("a byte position", 0, 0xFFFF);
  }

  private byte[] part(FieldDecl field, byte[] bytes) {
    int end = position(field) + slot(field).storage().size();
    if (end > length()) {
      throw new ValueException(
          field.getName()
              + " needs "
              + end
              + " bytes, but "
              + layout.getName()
              + " has "
              + length());
    }
    return Arrays.copyOfRange(bytes, position(field), end);
  }
}
