package org.canbench.device;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.formula.Word;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.transport.Frame;

/** A device at its place on a bus. A SCPI instrument is alone on a bus that has its name. */
public final class Node {
  private final NodeLine line;
  private final Bus bus;
  private final int number;
  private final ValueSource words;
  private final SdoEndpoint endpoint;
  private final Optional<ObjectDictionary> dictionary;
  private final Optional<ObjectDictionary> configuration;
  private final Map<Integer, List<FrameLayout>> framesByIdentifier = new HashMap<>();

  public Node(NodeLine line, Bus bus, int number) {
    this.line = line;
    this.bus = bus;
    this.number = number;
    words =
        ValueSource.NONE
            .with(
                Word.BITRATE,
                new Quantity(BigDecimal.valueOf(bus.bitsPerSecond(), 3), NumberText.unit("kbit/s")))
            .at(number);
    dictionary = line.dictionary().map(found -> found.forNode(number));
    configuration =
        line.config()
            .map(config -> ObjectDictionary.of(config.file(), number))
            .or(() -> dictionary);
    for (FrameLayout layout : description().values(FrameLayout.class)) {
      Frame frame = layout.frame(new byte[0], words);
      framesByIdentifier
          .computeIfAbsent(keyOf(frame.id(), frame.isExtended()), key -> new ArrayList<>())
          .add(layout);
    }
    endpoint =
        new SdoEndpoint(
            name() + " (" + place() + ")", number, sdoChannel(), line.timeout(), type());
  }

  private static int keyOf(int id, boolean extended) {
    return extended ? ~id : id;
  }

  /** The same device under another node ID. */
  public Node renumbered(int nodeId) {
    return new Node(line, bus, nodeId);
  }

  /** Whether its description has a frame with this identifier. */
  public boolean describes(int id, boolean extended) {
    return framesByIdentifier.containsKey(keyOf(id, extended));
  }

  /** The bits of such a frame by which {@link #layoutsOf} tells its layouts apart. */
  public BitSet markingBits(int id, boolean extended) {
    BitSet marks = new BitSet();
    framesByIdentifier.getOrDefault(keyOf(id, extended), List.of()).stream()
        .flatMap(layout -> layout.fields().stream())
        .filter(field -> field.match().isPresent())
        .forEach(
            field ->
                field.slot().mask().stream().forEach(bit -> marks.set(8 * field.start() + bit)));
    return marks;
  }

  public NodeLine line() {
    return line;
  }

  public String name() {
    return line.name();
  }

  public Description description() {
    return line.description();
  }

  /** Whether both have the same description. */
  public boolean isSiblingOf(Node other) {
    return description().exists() && description().name().equals(other.description().name());
  }

  public Bus bus() {
    return bus;
  }

  /** The node ID of a CANopen device, or the address of any other. */
  public int number() {
    return number;
  }

  /** What formulas know without asking the device: its ID or address, and the bit rate. */
  public ValueSource words() {
    return words;
  }

  /** Empty for a device that does not speak CANopen. */
  public Optional<ObjectDictionary> dictionary() {
    return dictionary;
  }

  public DictionaryEntry entry(Address address) {
    return dictionary
        .flatMap(known -> known.entry(address))
        .orElseThrow(() -> new ValueException("the EDS has no object " + address));
  }

  /** What the device is, in the words of its description or else of its EDS. */
  public String title() {
    return description()
        .title()
        .or(() -> dictionary.flatMap(known -> Facts.get(known.file(), "DeviceInfo", "ProductName")))
        .or(line::eds)
        .orElse(description().name());
  }

  public DeviceType type() {
    return new DeviceType(description(), dictionary.orElse(ObjectDictionary.EMPTY));
  }

  /** The wanted state: the node's {@code config} file, or else its dictionary. */
  public Optional<ObjectDictionary> configuration() {
    return configuration;
  }

  /** Which device of its kind the bench means. */
  public OptionalLong serial() {
    return line.serial();
  }

  /** The described frames that this one could be, by identifier, length and fixed fields. */
  public List<FrameLayout> layoutsOf(Frame frame) {
    List<FrameLayout> candidates =
        frame.isRemote() ? null : framesByIdentifier.get(keyOf(frame.id(), frame.isExtended()));
    if (candidates == null) {
      return List.of();
    }
    byte[] data = frame.data();
    return candidates.stream()
        .filter(
            layout -> NotKnownException.attempt(() -> layout.matches(data, words)).orElse(false))
        .toList();
  }

  /**
   * The described frames that the device would take this one for, also under another identifier
   * that it listens to.
   */
  public List<FrameLayout> commandsIn(Frame frame) {
    for (Range listened : description().listens()) {
      Interval ids = Interval.of(listened, words);
      if (ids.contains(frame.id())
          && !frame.isRemote()
          && !frame.isExtended()
          && !describes(frame.id(), false)) {
        return description().values(FrameLayout.class).stream()
            .filter(
                layout ->
                    layout.isOutgoing() && ids.contains(layout.frame(new byte[0], words).id()))
            .filter(
                layout ->
                    NotKnownException.attempt(() -> layout.matches(frame.data(), words))
                        .orElse(false))
            .toList();
      }
    }
    return layoutsOf(frame).stream().filter(FrameLayout::isOutgoing).toList();
  }

  /** The frame with these values, where none of them needs a reading of the device. */
  public Frame frameOf(FrameLayout layout, Map<String, Value> fields) {
    return layout.frame(layout.write(fields, words), words);
  }

  /** The standard channel, which is number 1, and those of the description. */
  public Map<Integer, SdoChannel> sdoChannels() {
    return sdoChannelsAt(number);
  }

  /** The same for another node ID. */
  public Map<Integer, SdoChannel> sdoChannelsAt(int nodeId) {
    ValueSource source = ValueSource.NONE.at(nodeId);
    Map<Integer, SdoChannel> channels = new TreeMap<>(Map.of(1, SdoChannel.standard(nodeId)));
    for (Description.ExtraChannel extra : description().channels()) {
      channels.put(
          extra.number(),
          new SdoChannel(
              extra.request().quantity(source).toInteger().intValue(),
              extra.response().quantity(source).toInteger().intValue()));
    }
    return channels;
  }

  /** The channel that the bench gives to us. */
  public SdoChannel sdoChannel() {
    return sdoChannels().get(line.channel());
  }

  public SdoEndpoint endpoint() {
    return endpoint;
  }

  /** The text of the first {@code emergency} line that fits, or else the standard's class. */
  public String explain(Emergency emergency) {
    if (emergency.isAllClear()) {
      return emergency.meaning();
    }
    return String.format(
        "%s (code 0x%04X, data 0x%X)", textOf(emergency), emergency.code(), emergency.data());
  }

  /** The same for an error code that an object holds. */
  public String explain(int code) {
    return String.format("%s (code 0x%04X)", textOf(new Emergency(code, 0, 0)), code);
  }

  private String textOf(Emergency emergency) {
    ValueSource source =
        words
            .with(Word.CODE, Quantity.of(emergency.code()))
            .with(Word.DATA, Quantity.of(emergency.data()));
    return description().emergencies().stream()
        .filter(each -> each.fits(emergency))
        .findFirst()
        .flatMap(each -> NotKnownException.attempt(() -> each.text().evaluate(source).toString()))
        .orElseGet(emergency::meaning);
  }

  /** For messages: "ripple (node 0x10 on main)". */
  @Override
  public String toString() {
    return endpoint.name();
  }

  public boolean isInstrument() {
    return description().speaksScpi();
  }

  public String place() {
    if (isInstrument()) {
      return "instrument";
    }
    return (dictionary.isPresent() ? String.format("node 0x%02X", number) : "address " + number)
        + " on "
        + bus.name();
  }
}
