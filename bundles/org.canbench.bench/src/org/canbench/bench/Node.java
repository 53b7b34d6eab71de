package org.canbench.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.lang.ast.ChannelDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.EmergencyDecl;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Title;
import org.canbench.lang.coding.LayoutCodec;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Literals;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Word;
import org.canbench.lang.value.Quantity;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.transport.Frame;

/** A device at its place on a bus. */
public final class Node {
  private final NodeDecl declaration;
  private final Bus bus;
  private final int number;
  private final List<DeviceMember> members;
  private final Optional<ObjectDictionary> dictionary;
  private final Optional<ObjectDictionary> configuration;
  private final Map<Frame, List<FrameDecl>> messagesByIdentifier = new HashMap<>();

  Node(NodeDecl declaration, Bus bus) {
    this(declaration, bus, Constants.integer(declaration.getNumber()).orElseThrow());
  }

  private Node(NodeDecl declaration, Bus bus, int number) {
    this.declaration = declaration;
    this.bus = bus;
    this.number = number;
    members =
        declaration.getDevice() == null
            ? List.of()
            : List.copyOf(declaration.getDevice().getMembers());
    dictionary = Dictionaries.of(declaration).map(found -> found.forNode(number));
    configuration = readConfiguration();
    for (FrameDecl message : members(FrameDecl.class)) {
      messagesByIdentifier
          .computeIfAbsent(codec(message).frame(new byte[0]), key -> new ArrayList<>())
          .add(message);
    }
  }

  /** The same device under another node ID. */
  public Node renumbered(int nodeId) {
    return new Node(declaration, bus, nodeId);
  }

  /** Whether its description has a frame with this identifier. */
  public boolean describes(int id, boolean extended) {
    return messagesByIdentifier.containsKey(extended ? Frame.extended(id) : Frame.of(id));
  }

  public NodeDecl declaration() {
    return declaration;
  }

  public String name() {
    return declaration.getName();
  }

  public Bus bus() {
    return bus;
  }

  /** The node ID of a CANopen device, or the address of any other. */
  public int number() {
    return number;
  }

  /** Empty for a device that does not speak CANopen. */
  public Optional<ObjectDictionary> dictionary() {
    return dictionary;
  }

  public <T extends DeviceMember> List<T> members(Class<T> kind) {
    return Syntax.all(members, kind);
  }

  public <T extends DeviceMember> Optional<T> member(Class<T> kind) {
    return Syntax.first(members, kind);
  }

  /** What the device is, in the words of its description or else of its EDS. */
  public String title() {
    return member(Title.class)
        .map(Title::getText)
        .or(
            () ->
                Dictionaries.fileOf(declaration)
                    .flatMap(file -> Facts.get(file, "DeviceInfo", "ProductName")))
        .orElseGet(
            () ->
                declaration.getDevice() == null
                    ? declaration.getEds()
                    : declaration.getDevice().getName());
  }

  public DeviceType type() {
    return new DeviceType(
        Optional.ofNullable(declaration.getDevice()), dictionary.orElse(ObjectDictionary.EMPTY));
  }

  /** The wanted state: the node's {@code config} file, or else its dictionary. */
  public Optional<ObjectDictionary> configuration() {
    return configuration;
  }

  private Optional<ObjectDictionary> readConfiguration() {
    try {
      return declaration.getConfig() == null
          ? dictionary
          : Optional.of(
              ObjectDictionary.of(
                  Dictionaries.load(declaration, declaration.getConfig()).deviceFile(), number));
    } catch (IOException e) {
      throw new UncheckedIOException("validation has read this file", e);
    }
  }

  /** Which device of its kind the bench means. */
  public OptionalLong serial() {
    return Stream.ofNullable(declaration.getSerial())
        .mapToLong(serial -> Literals.quantity(serial).toInteger().longValue())
        .findFirst();
  }

  /** Adds the words {@code id} and {@code address} to what an evaluator knows. */
  public Evaluator placed(Evaluator evaluator) {
    return evaluator.with(Word.ID, Quantity.of(number)).with(Word.ADDRESS, Quantity.of(number));
  }

  /** A codec that knows nothing of the device's readings. */
  public LayoutCodec codec(LayoutDecl layout) {
    return new LayoutCodec(layout, placed(Constants.evaluator()));
  }

  /** The described frames that this one could be, by identifier, length and fixed fields. */
  public List<FrameDecl> messagesLike(Frame frame) {
    if (frame.isRemote() || messagesByIdentifier.isEmpty()) {
      return List.of();
    }
    return messagesByIdentifier
        .getOrDefault(
            frame.isExtended() ? Frame.extended(frame.id()) : Frame.of(frame.id()), List.of())
        .stream()
        .filter(
            message -> Constants.attempt(() -> codec(message).matches(frame.data())).orElse(false))
        .toList();
  }

  /** The standard channel, which is number 1, and those of the description. */
  public Map<Integer, SdoChannel> sdoChannels() {
    return sdoChannelsAt(number);
  }

  /** The same for another node ID. */
  public Map<Integer, SdoChannel> sdoChannelsAt(int nodeId) {
    Evaluator evaluator =
        Constants.evaluator()
            .with(Word.ID, Quantity.of(nodeId))
            .with(Word.ADDRESS, Quantity.of(nodeId));
    Map<Integer, SdoChannel> channels = new TreeMap<>(Map.of(1, SdoChannel.standard(nodeId)));
    for (ChannelDecl extra : members(ChannelDecl.class)) {
      channels.put(
          Constants.integer(extra.getNumber()).orElseThrow(),
          new SdoChannel(
              evaluator.quantity(extra.getRequest()).toInteger().intValue(),
              evaluator.quantity(extra.getResponse()).toInteger().intValue()));
    }
    return channels;
  }

  /** The channel that the bench gives to us. */
  public SdoChannel sdoChannel() {
    return sdoChannels().get(Constants.integer(declaration.getChannel()).orElse(1));
  }

  public SdoEndpoint endpoint() {
    return new SdoEndpoint(
        toString(),
        number,
        sdoChannel(),
        Optional.ofNullable(declaration.getTimeout())
            .map(time -> Literals.quantity(time).toDuration())
            .orElse(SdoSettings.DEFAULT.timeout()),
        type());
  }

  /** The text of the first {@code emergency} line that fits, or else the standard's class. */
  public String explain(Emergency emergency) {
    if (emergency.isAllClear()) {
      return emergency.meaning();
    }
    Evaluator evaluator =
        placed(Constants.evaluator())
            .with(Word.CODE, Quantity.of(emergency.code()))
            .with(Word.DATA, Quantity.of(emergency.data()));
    String text =
        members(EmergencyDecl.class).stream()
            .filter(line -> fits(line, emergency))
            .findFirst()
            .flatMap(line -> Constants.attempt(() -> evaluator.evaluate(line.getText()).toString()))
            .orElseGet(emergency::meaning);
    return String.format("%s (code 0x%04X, data 0x%X)", text, emergency.code(), emergency.data());
  }

  private static boolean fits(EmergencyDecl line, Emergency emergency) {
    return covers(line.getCode(), line.getCode(), emergency.code())
        && covers(
            line.getData(),
            line.getLastData() == null ? line.getData() : line.getLastData(),
            emergency.data());
  }

  private static boolean covers(Literal first, Literal last, long number) {
    return first == null
        || Literals.quantity(first).compareTo(Quantity.of(number)) <= 0
            && Literals.quantity(last).compareTo(Quantity.of(number)) >= 0;
  }

  /** For messages: "ripple (node 0x10 on main)". */
  @Override
  public String toString() {
    return name() + " (" + place() + ")";
  }

  public String place() {
    return (dictionary.isPresent() ? String.format("node 0x%02X", number) : "address " + number)
        + " on "
        + bus.name();
  }
}
