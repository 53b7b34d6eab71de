package org.canbench.trace.decode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.device.coding.FrameLayout;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.trace.Identifier;
import org.canbench.trace.TraceFrame;
import org.canbench.transport.Frame;

/** All that a trace has shown of one device, be it of the bench or known only by its node ID. */
final class TracedNode {
  private static final int MOST_MEANINGS = 100_000;
  private static final long LONGEST_REPEAT = 2_000_000_000;
  private static final Address HEARTBEAT_TIME = Address.of(0x1017);

  private record PdoKey(
      Identifier identifier, Pdo pdo, Optional<PdoMapping> mapping, boolean raw) {}

  final PdoBook pdos;
  final Liveness liveness;

  private final NodeLabel label;
  private final Optional<Node> described;
  private final FindingLog log;
  private final Runnable onChange;
  private final Set<Identifier> shownRaw;
  private final Map<SdoChannel, SdoFollower> followers = new LinkedHashMap<>();
  private final Map<Long, Meaning> sdoMeanings = new HashMap<>();
  private final Map<FrameLayout, Meaning> frameMeanings = new HashMap<>();
  private final Map<PdoKey, Route> pdoRoutes = new HashMap<>();
  private final Route emergencies;
  private NodeValueDecoder values;
  private long lastEmergency;
  private long lastEmergencyNanos;
  private long serial = -1;
  private boolean numbered;

  /**
   * {@code onChange} runs when the routes that this node has given no longer hold. The identifiers
   * in {@code shownRaw} have offered raw signals, and go on doing so once their meaning is known.
   */
  TracedNode(
      String bus,
      int number,
      Optional<Node> described,
      FindingLog log,
      Set<Identifier> shownRaw,
      Runnable onChange) {
    this.shownRaw = shownRaw;
    label = new NodeLabel(described.map(Node::name).orElse("node " + number), number);
    this.described = described;
    this.log = log;
    this.onChange = onChange;
    values = new NodeValueDecoder(label, described);
    pdos = new PdoBook(described.flatMap(Node::configuration).orElse(ObjectDictionary.EMPTY));
    liveness =
        new Liveness(new Identifier(bus, NmtState.HEARTBEAT_BASE + number, false), label, log);
    emergencies = emergencyRoute(new Identifier(bus, Emergency.BASE + number, false));
    if (isCanopen()) {
      described
          .map(node -> node.sdoChannels().values())
          .orElse(List.of(SdoChannel.standard(number)))
          .forEach(channel -> followers.put(channel, new SdoFollower(this, log)));
    }
  }

  NodeLabel label() {
    return label;
  }

  Optional<Node> described() {
    return described;
  }

  NodeValueDecoder values() {
    return values;
  }

  boolean isCanopen() {
    return described.map(node -> node.dictionary().isPresent()).orElse(true);
  }

  boolean confirmsReadsAsWrites() {
    return described.filter(node -> node.type().has(Dialect.READS_CONFIRMED_AS_WRITES)).isPresent();
  }

  /** As the trace has shown it, or else as the bench states it. */
  OptionalLong serial() {
    return serial >= 0
        ? OptionalLong.of(serial)
        : described.map(Node::serial).orElse(OptionalLong.empty());
  }

  /** LSS has given this node's ID to a device. A serial number that is not known is negative. */
  void numbered(long serialNumber) {
    numbered = true;
    serial = serialNumber;
    liveness.expectBootUp();
  }

  /** Whether the trace or the bench has already said that this is another device. */
  boolean isOtherThan(long serialNumber) {
    return serialNumber >= 0 && serial().isPresent()
        ? serial().getAsLong() != serialNumber
        : numbered;
  }

  /** Its heartbeat, EMCY or an SDO channel. */
  Optional<Route> serviceOn(Identifier identifier) {
    if (identifier.extended() || !isCanopen()) {
      return Optional.empty();
    } else if (identifier.id() == NmtState.HEARTBEAT_BASE + label.number()) {
      return Optional.of(liveness::decode);
    } else if (identifier.id() == Emergency.BASE + label.number()) {
      return Optional.of(emergencies);
    }
    return followers.keySet().stream()
        .filter(
            channel ->
                channel.requestId() == identifier.id() || channel.responseId() == identifier.id())
        .findFirst()
        .map(
            channel ->
                followers.get(channel).route(identifier, channel.requestId() == identifier.id()));
  }

  private Route emergencyRoute(Identifier identifier) {
    Meaning meaning =
        new Meaning(
            identifier,
            label,
            Service.EMCY,
            Meaning.Words.of(frame -> emergencyIn(frame).map(this::explain).orElse("too short")));
    return frame -> {
      // Some devices repeat their state, so only a change is news.
      boolean news =
          frame.head() != lastEmergency || frame.nanos - lastEmergencyNanos > LONGEST_REPEAT;
      lastEmergency = frame.head();
      lastEmergencyNanos = frame.nanos;
      if (news) {
        emergencyIn(frame)
            .filter(emergency -> emergency.code() > 0xFF)
            .ifPresent(
                emergency ->
                    log.add(
                        Finding.Kind.EMCY,
                        Finding.Mark.of(frame),
                        label,
                        () -> explain(emergency)));
      }
      return meaning;
    };
  }

  private static Optional<Emergency> emergencyIn(TraceFrame frame) {
    return frame.isClassic() ? Emergency.in(frame.toFrame()) : Optional.empty();
  }

  private String explain(Emergency emergency) {
    return described
        .map(node -> NodeValueDecoder.printable(node.explain(emergency)))
        .orElseGet(
            () ->
                emergency.isAllClear()
                    ? emergency.meaning()
                    : String.format(
                        "%s (code 0x%04X, register 0x%02X, data 0x%X)",
                        emergency.meaning(),
                        emergency.code(),
                        emergency.register(),
                        emergency.data()));
  }

  Route pdoRoute(Identifier identifier, Pdo pdo) {
    Optional<PdoMapping> mapping = pdos.mappingOf(pdo);
    if (mapping.isEmpty()) {
      shownRaw.add(identifier);
    }
    return pdoRoutes.computeIfAbsent(
        new PdoKey(identifier, pdo, mapping, shownRaw.contains(identifier)),
        key -> new PdoRoute(identifier, label, pdo, mapping, key.raw, values, log));
  }

  /** Tries the frames of its description first. */
  Route describing(Identifier identifier, Route otherwise) {
    return described
        .filter(node -> node.describes(identifier.id(), identifier.extended()))
        .map(node -> describing(node, identifier, otherwise))
        .orElse(otherwise);
  }

  private Route describing(Node node, Identifier identifier, Route otherwise) {
    BitSet marking = node.markingBits(identifier.id(), identifier.extended());
    long marks = marking.isEmpty() ? 0 : marking.toLongArray()[0];
    boolean markedInHead = marking.length() <= Long.SIZE;
    Map<Integer, Memo<List<FrameLayout>>> byLength = new HashMap<>();
    Function<Integer, Memo<List<FrameLayout>>> layouts =
        length ->
            new Memo<>(
                head ->
                    node.layoutsOf(
                        Frame.fd(
                            identifier.id(),
                            identifier.extended(),
                            false,
                            false,
                            Arrays.copyOf(DataType.UNSIGNED64.bytesOf(head), length))));
    return frame -> {
      List<FrameLayout> messages = List.of();
      if (frame.kind == TraceFrame.Kind.DATA || frame.kind == TraceFrame.Kind.FD) {
        messages =
            markedInHead
                ? byLength.computeIfAbsent(frame.length, layouts).at(frame.head() & marks)
                : node.layoutsOf(frame.toFrame());
      }
      Meaning plain = otherwise.decode(frame);
      // A log may hold a CAN FD frame without the padding that it had on the bus.
      return messages.isEmpty()
              || messages.get(0).length() > frame.length
              || plain.service() == Service.LSS
          ? plain
          : frameMeanings.computeIfAbsent(messages.get(0), message -> meaningOf(message, plain));
    };
  }

  private Meaning meaningOf(FrameLayout message, Meaning plain) {
    NodeValueDecoder now = values;
    boolean isOwnPdo = plain.service() == Service.PDO && plain.label().equals(label);
    return new Meaning(
        plain.identifier(),
        label,
        isOwnPdo ? Service.PDO : Service.DESCRIBED,
        now.words(message),
        isOwnPdo ? plain.subjects() : List.of(),
        () -> now.readings(message, Extract.DATA),
        new Meaning.Origin(Optional.of(now), Optional.empty(), Optional.of(message)));
  }

  Meaning sdoMeaning(Identifier identifier, SdoStep step, boolean writes, Address address) {
    long object = (long) address.index() << 8 | address.subIndex();
    // The odd factor spreads the parts over the hash code.
    Long key =
        (((object << 11 | identifier.id()) << 5 | step.ordinal()) << 1 | (writes ? 1 : 0))
            * 0x9E3779B97F4A7C15L;
    Meaning meaning = sdoMeanings.get(key);
    if (meaning == null) {
      if (sdoMeanings.size() > MOST_MEANINGS) {
        sdoMeanings.clear();
      }
      meaning = step.meaning(identifier, label, writes, address, values);
      sdoMeanings.put(key, meaning);
    }
    return meaning;
  }

  /** A value that the node has given or taken. */
  void transferred(Address address, byte[] data, boolean written) {
    liveness.answered();
    if (written && address.equals(HEARTBEAT_TIME)) {
      liveness.forgetPeriod();
    } else if (address.index() == 0x1018
        && address.subIndex() == Identity.PARTS
        && data.length == 4) {
      serial = DataType.UNSIGNED32.patternOf(data);
    }
    NodeValueDecoder learnt = values.learning(address, data);
    if (pdos.learn(address, data) || learnt != values) {
      if (learnt != values) {
        sdoMeanings.clear();
        frameMeanings.clear();
      }
      values = learnt;
      pdoRoutes.clear();
      onChange.run();
    }
  }

  void finish(long end) {
    followers.values().forEach(follower -> follower.finish(end));
    liveness.checkSilence(end, ", until the trace ends");
  }
}
