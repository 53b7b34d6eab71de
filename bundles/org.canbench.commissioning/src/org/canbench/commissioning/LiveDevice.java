package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.canbench.bench.Node;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.lang.ast.BlockDecl;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.coding.Coding;
import org.canbench.lang.coding.LayoutCodec;
import org.canbench.lang.coding.ObjectCodec;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;

/** What can be watched on one node: its described values in their units, and its dictionary. */
public final class LiveDevice {
  /**
   * A value to watch.
   *
   * @param member the signal or field; empty for a bare entry
   */
  public record Item(String name, Optional<Named> member, Optional<DictionaryEntry> entry) {
    public boolean isReadable() {
      return entry.map(known -> known.isReadable() && known.type() != DataType.DOMAIN).orElse(true);
    }

    public boolean isWritable() {
      return entry.filter(DictionaryEntry::isWritable).isPresent()
          && member
              .map(named -> named instanceof SignalDecl signal && Coding.of(signal).isReversible())
              .orElse(true);
    }

    /** Empty for a bare entry. */
    public Optional<Type> type() {
      return member.map(Types::of);
    }
  }

  /** {@code departs} if the node's DCF configures another value. */
  public record Reading(String text, boolean departs) {}

  private final Node node;
  private final Master master;
  private final Function<FrameDecl, Optional<byte[]>> frames;
  private final Map<Address, byte[]> read = new HashMap<>();
  private final Evaluator formulas;

  /**
   * Reads each object once, so make a new one for each round. {@code frames} has the newest of
   * each.
   */
  public LiveDevice(Node node, Master master, Function<FrameDecl, Optional<byte[]>> frames) {
    this.node = node;
    this.master = master;
    this.frames = frames;
    formulas =
        node.placed(new Evaluator(expression -> valueOf(Syntax.named(expression).orElseThrow())));
  }

  public static List<Item> itemsOf(Node node) {
    List<Item> items = new ArrayList<>();
    node.members(SignalDecl.class)
        .forEach(
            signal ->
                items.add(
                    new Item(signal.getName(), Optional.of(signal), ObjectCodec.entryOf(signal))));
    for (LayoutDecl layout :
        Stream.concat(
                node.members(BlockDecl.class).stream(),
                node.members(FrameDecl.class).stream().filter(message -> !message.isOutgoing()))
            .map(LayoutDecl.class::cast)
            .toList()) {
      Optional<DictionaryEntry> entry =
          layout instanceof BlockDecl block
              ? Dictionaries.entryOf(block.getObject())
              : Optional.empty();
      if (entry.map(DictionaryEntry::isReadable).orElse(true)) {
        Arguments.formalsOf(layout)
            .forEach(
                field ->
                    items.add(
                        new Item(
                            layout.getName() + "." + field.getName(), Optional.of(field), entry)));
      }
    }
    node.dictionary()
        .ifPresent(
            dictionary ->
                dictionary
                    .entries()
                    .forEach(
                        entry ->
                            items.add(
                                new Item(entry.name(), Optional.empty(), Optional.of(entry)))));
    return items;
  }

  /** The ParameterValue of the item's entry, if the node's DCF has one. */
  public static Optional<byte[]> configured(Node node, Item item) {
    return item.entry()
        .map(DictionaryEntry::address)
        .flatMap(
            address ->
                node.configuration()
                    .filter(file -> file.isConfigured(address))
                    .flatMap(
                        file ->
                            file.entry(address)
                                .filter(DictionaryEntry::isWritable)
                                .map(file::initialValue)));
  }

  /** Throws if the node is silent. A refusal is the item's text. */
  public Reading read(Item item) throws CommissioningException {
    try {
      String text =
          item.member().isPresent()
              ? valueOf(item.member().get()).toString()
              : EntryText.of(item.entry().orElseThrow(), bytesOf(item.entry().get()));
      return new Reading(
          text,
          configured(node, item)
              .filter(
                  wanted ->
                      !ValueSetting.normal(item.entry().get().type(), wanted)
                          .equals(
                              ValueSetting.normal(
                                  item.entry().get().type(), bytesOf(item.entry().get()))))
              .isPresent());
    } catch (Silence e) {
      throw new CommissioningException(e.getMessage());
    } catch (ValueException e) {
      return new Reading(e.getMessage(), false);
    }
  }

  /** {@code typed} has the value for a signal. All is checked before anything is written. */
  public void write(Item item, String text, Function<Type, Value> typed)
      throws CommissioningException {
    DictionaryEntry entry = item.entry().orElseThrow();
    try {
      byte[] bytes =
          item.member().orElse(null) instanceof SignalDecl signal
              ? ObjectCodec.write(
                  signal, entry, typed.apply(Types.of(signal)), () -> bytesOf(entry), formulas)
              : TypedValue.parse(text, entry.type(), node.number());
      Optional<String> objection = entry.objectionTo(bytes);
      if (objection.isPresent()) {
        throw new ValueException(item.name() + " " + objection.get());
      }
      read.clear();
      master.node(node.endpoint()).write(entry.address(), bytes);
    } catch (ValueException | IllegalArgumentException | Silence e) {
      throw new CommissioningException(e.getMessage() + ". Nothing was written.");
    } catch (SdoException e) {
      throw new CommissioningException(
          master.explain(node.endpoint(), "the write to " + entry.address(), e)
              + node.type().refusalHint());
    }
  }

  private Value valueOf(Named member) {
    if (member instanceof FieldDecl field) {
      return valueOf((Named) field.eContainer())
          .as(Value.Fields.class, "fields")
          .values()
          .get(field);
    }
    if (member instanceof LayoutDecl layout) {
      return new LayoutCodec(layout, formulas)
          .read(
              layout instanceof BlockDecl block
                  ? bytesOf(Dictionaries.entryOf(block.getObject()).orElseThrow())
                  : frames
                      .apply((FrameDecl) layout)
                      .orElseThrow(() -> new ValueException("no such frame has come yet")));
    }
    SignalDecl signal = (SignalDecl) member;
    return ObjectCodec.entryOf(signal)
        .map(entry -> ObjectCodec.read(signal, entry, bytesOf(entry), formulas))
        .orElseGet(() -> Coding.of(signal).decode(formulas.evaluate(signal.getSource()), formulas));
  }

  private byte[] bytesOf(DictionaryEntry entry) {
    return read.computeIfAbsent(
        entry.address(),
        address -> {
          try {
            return master.node(node.endpoint()).read(address);
          } catch (SdoException e) {
            throw e.kind() == SdoException.Cause.REFUSED
                ? new ValueException(e.getMessage())
                : new Silence(master.explain(node.endpoint(), "the read of " + address, e));
          }
        });
  }

  /** Carries a failed read out of a formula. */
  private static final class Silence extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Silence(String message) {
      super(message, null, false, false);
    }
  }
}
