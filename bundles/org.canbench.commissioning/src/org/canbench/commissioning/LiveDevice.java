package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.Description;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.BlockLayout;
import org.canbench.device.coding.DescribedValue;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;

/** What can be watched on one node: its described values in their units, and its dictionary. */
public final class LiveDevice {
  /**
   * A value to watch.
   *
   * @param member its signal, or the frame or block of its field; empty for a bare entry
   * @param field the position in that frame or block
   */
  public record Item(
      String name, Optional<DescribedValue> member, int field, Optional<DictionaryEntry> entry) {
    public boolean isReadable() {
      return entry.map(known -> known.isReadable() && known.type() != DataType.DOMAIN).orElse(true);
    }

    public boolean isWritable() {
      return entry.filter(DictionaryEntry::isWritable).isPresent()
          && member
              .map(
                  named ->
                      named instanceof Signal signal && signal.origin().coding().isReversible())
              .orElse(true);
    }

    /** Empty for a bare entry. */
    public Optional<ValueType> type() {
      return member.map(
          named ->
              named instanceof Layout layout
                  ? layout.fields().get(field).type()
                  : ((Signal) named).type());
    }
  }

  /** {@code departs} if the node's DCF configures another value. */
  public record Reading(String text, boolean departs) {}

  private final Node node;
  private final Master master;
  private final Map<Address, byte[]> read = new HashMap<>();
  private final DeviceValues values;

  /** Reads each object once, so make a new one for each round. */
  public LiveDevice(Node node, Master master) {
    this.node = node;
    this.master = master;
    values =
        new DeviceValues(
            node,
            new DeviceValues.Source() {
              @Override
              public byte[] object(DictionaryEntry entry) {
                return bytesOf(entry);
              }

              @Override
              public byte[] frame(FrameLayout layout) {
                return Optional.ofNullable(master.bus().link(node))
                    .orElseThrow(() -> new ValueException("the bench has changed"))
                    .freshFrame(layout);
              }
            });
  }

  private static Stream<Item> fieldsOf(Layout layout, Optional<DictionaryEntry> entry) {
    return layout
        .variablePositions()
        .mapToObj(
            i ->
                new Item(
                    layout.name() + "." + layout.fields().get(i).name(),
                    Optional.of(layout),
                    i,
                    entry));
  }

  public static List<Item> itemsOf(Node node) {
    List<Item> items = new ArrayList<>();
    Description description = node.description();
    for (Signal signal : description.values(Signal.class)) {
      items.add(new Item(signal.name(), Optional.of(signal), 0, signal.entry()));
    }
    description.values(BlockLayout.class).stream()
        .filter(block -> block.entry().isReadable())
        .flatMap(block -> fieldsOf(block, Optional.of(block.entry())))
        .forEach(items::add);
    description.values(FrameLayout.class).stream()
        .filter(FrameLayout::isIncoming)
        .flatMap(frame -> fieldsOf(frame, Optional.empty()))
        .forEach(items::add);
    node.dictionary()
        .ifPresent(
            dictionary ->
                dictionary
                    .entries()
                    .forEach(
                        entry ->
                            items.add(
                                new Item(entry.name(), Optional.empty(), 0, Optional.of(entry)))));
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
              ? valueOf(item).toString()
              : TypedValue.brief(bytesOf(item.entry().orElseThrow()), item.entry().get());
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

  /** All is checked before anything is written. */
  public void write(Item item, String text) throws CommissioningException {
    DictionaryEntry entry = item.entry().orElseThrow();
    try {
      byte[] bytes =
          item.member().orElse(null) instanceof Signal signal
              ? values.encode(signal, signal.type().parse(text))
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

  private Value valueOf(Item item) {
    Value value = values.read(item.member().orElseThrow());
    return value instanceof Value.Fields fields && item.member().get() instanceof Layout
        ? fields.values().get(item.field())
        : value;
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
