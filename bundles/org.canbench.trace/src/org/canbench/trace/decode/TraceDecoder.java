package org.canbench.trace.decode;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.transport.BusSettings;

/** Explains frames, and finds what went wrong. It must see them in their order, on one thread. */
public final class TraceDecoder {
  public static final int KEPT_OF_A_KIND = FindingLog.KEPT_OF_A_KIND;

  /** Is told when LSS gives a device another node ID. */
  @FunctionalInterface
  public interface NewIds {
    /** {@code from} is no node ID if the device had none, or it is not known. */
    void given(String bus, int from, int to);
  }

  private final NewIds newIds;
  private DecoderOptions options;
  private final Map<String, BusDecoder> buses = new ConcurrentHashMap<>();
  private final Set<Bus> taken = new HashSet<>();
  private final List<String> guesses = new CopyOnWriteArrayList<>();
  private final Map<String, String> benchNames = new ConcurrentHashMap<>();
  private String lastName;
  private BusDecoder last;
  private long end;

  public TraceDecoder(DecoderOptions options) {
    this(options, (bus, from, to) -> {});
  }

  public TraceDecoder(DecoderOptions options, NewIds newIds) {
    this.options = options;
    this.newIds = newIds;
  }

  /** Goes on with a bench that has been edited. Its buses must have the names of the channels. */
  public void describe(Bench bench) {
    options = new DecoderOptions(bench, options.database(), options.channels(), options.settings());
    for (Bus bus : bench.buses()) {
      Optional.ofNullable(buses.get(bus.name()))
          .ifPresent(decoder -> decoder.describe(bench.nodesOn(bus)));
    }
  }

  public void decode(DecodedFrame frame) {
    if (!frame.bus.equals(lastName)) {
      lastName = frame.bus;
      last = buses.computeIfAbsent(lastName, this::decoderFor);
    }
    end = frame.nanos;
    frame.clearTransfer();
    frame.meaning = last.decode(frame);
  }

  /** A channel that has no name of the bench is taken as its first bus that is still free. */
  private BusDecoder decoderFor(String channel) {
    List<Bus> all = options.bench().buses();
    String name = options.channels().getOrDefault(channel, channel);
    Optional<Bus> bus =
        all.stream()
            .filter(known -> known.name().equals(name))
            .findFirst()
            .or(
                () ->
                    all.stream()
                        .filter(
                            known ->
                                !taken.contains(known)
                                    && !options.channels().containsValue(known.name()))
                        .findFirst());
    bus.ifPresent(taken::add);
    bus.ifPresent(known -> benchNames.put(channel, known.name()));
    if (all.size() > 1 && bus.filter(known -> !known.name().equals(name)).isPresent()
        || bus.isEmpty() && !all.isEmpty()) {
      guesses.add(
          "the channel "
              + channel
              + " is decoded "
              + bus.map(known -> "as the bus " + known.name()).orElse("without the bench"));
    }
    return new BusDecoder(
        channel,
        options.bench().nodes().stream()
            .filter(node -> bus.equals(Optional.of(node.bus())))
            .toList(),
        options.database(),
        options.settings().nominal().isPresent()
            ? options.settings()
            : bus.map(Bus::settings).orElse(BusSettings.UNKNOWN),
        newIds);
  }

  /** The bench's name for a channel of the trace. */
  Optional<String> busOf(String channel) {
    return Optional.ofNullable(benchNames.get(channel));
  }

  /** Whether the frame's node is one of the bench. */
  boolean knows(NodeLabel label) {
    return options.bench().nodes().stream().anyMatch(node -> node.name().equals(label.name()));
  }

  /** Channels whose place on the bench was guessed. */
  public List<String> guesses() {
    return List.copyOf(guesses);
  }

  /** Adds the findings that only the end of a trace can show. */
  public void finish() {
    buses.values().forEach(bus -> bus.finish(end));
  }

  /** In the order of their frames. Any thread may ask. */
  public List<Finding> findings() {
    return buses.values().stream()
        .flatMap(bus -> bus.log.findings().stream())
        .sorted(Comparator.comparingLong(finding -> finding.mark().number()))
        .toList();
  }

  public long count(Finding.Kind kind) {
    return buses.values().stream().mapToLong(bus -> bus.log.count(kind)).sum();
  }
}
