package org.canbench.device.check;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.nmt.HeartbeatWatch;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.device.Bench;
import org.canbench.device.Bus;
import org.canbench.device.DeviceType;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.model.Address;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.file.Problem;

/** What is wrong with a bench as a network, given the wanted state of its nodes. */
public final class BenchChecks {
  private static final double HIGH_LOAD = 0.7;

  private final Bench bench;
  private final Function<Node, ObjectDictionary> files;
  private final Set<Problem> problems = new LinkedHashSet<>();

  private BenchChecks(Bench bench, Function<Node, ObjectDictionary> files) {
    this.bench = bench;
    this.files = files;
  }

  public static List<Problem> of(Bench bench) {
    return of(bench, node -> node.configuration().orElseThrow());
  }

  public static List<Problem> of(Bench bench, Function<Node, ObjectDictionary> files) {
    BenchChecks checks = new BenchChecks(bench, files);
    bench.buses().forEach(checks::check);
    return List.copyOf(checks.problems);
  }

  private void report(Node node, Problem.Severity severity, String message) {
    problems.add(new Problem(node.line().location(), node.line().length(), severity, message));
  }

  private void check(Bus bus) {
    List<PlannedPdo> pdos =
        PlannedPdo.on(bench, bus, files).stream().filter(PlannedPdo::isActive).toList();
    List<PlannedPdo> producers = pdos.stream().filter(planned -> planned.pdo().transmit()).toList();
    new Identifiers(bench, bus, producers)
        .clashes((node, message) -> report(node, Problem.Severity.ERROR, message));
    producers.forEach(
        producer ->
            pdos.stream().filter(producer::feeds).forEach(consumer -> compare(producer, consumer)));
    producers.forEach(producer -> checkRate(producer, producers.size()));
    bench.canopenNodes(bus).forEach(this::checkFile);
    bench.canopenNodes(bus).forEach(this::checkHeartbeats);
    for (Node node : bench.nodes()) {
      if (node.bus().equals(bus)) {
        StatedRules.brokenBy(
                node,
                bench,
                node.dictionary().map(any -> files.apply(node)).orElse(ObjectDictionary.EMPTY))
            .forEach(message -> report(node, Problem.Severity.ERROR, message));
      }
    }
    BusLoad load = BusLoad.of(bench, bus, files);
    if (load.share() > HIGH_LOAD) {
      report(
          bench.canopenNodes(bus).get(0),
          load.share() > 1 ? Problem.Severity.ERROR : Problem.Severity.WARNING,
          "the estimated load of the bus " + bus.name() + " is " + load + "; keep it below 70 %");
    }
  }

  /** A producer that is not on the bench, such as a PLC, cannot be judged. */
  private void checkHeartbeats(Node consumer) {
    ObjectDictionary file = files.apply(consumer);
    for (int sub = 1; sub <= file.highestSubIndex(0x1016); sub++) {
      Address address = new Address(0x1016, sub);
      HeartbeatWatch.of(file.integer(address).orElse(0))
          .ifPresent(
              watch ->
                  bench.canopenNodes(consumer.bus()).stream()
                      .filter(producer -> producer.number() == watch.nodeId())
                      .forEach(producer -> checkWatch(consumer, address, watch, producer)));
    }
  }

  private void checkWatch(Node consumer, Address address, HeartbeatWatch watch, Node producer) {
    long period = files.apply(producer).integer(Address.of(0x1017)).orElse(0);
    if (period == 0 || period >= watch.millis()) {
      report(
          consumer,
          Problem.Severity.WARNING,
          String.format(
              "%s expects the heartbeat of %s within %d ms (%s), but %2$s sends %s",
              consumer.name(),
              producer.name(),
              watch.millis(),
              address,
              period == 0
                  ? "none (0x1017)"
                  : "one every " + period + " ms; allow about " + period * 3 / 2 + " ms"));
    }
  }

  private void checkFile(Node node) {
    if (node.line().config().isEmpty()) {
      return;
    }
    String path = node.line().config().get().path();
    ObjectDictionary file = files.apply(node);
    Facts.nodeId(file.file())
        .filter(id -> id != node.number())
        .ifPresent(
            id ->
                report(
                    node,
                    Problem.Severity.WARNING,
                    path + " was made for node " + id + ", and its identifiers may be too"));
    Identity stated = DeviceType.of(file).identity();
    if (stated.vendor() != 0 && stated.product() != 0 && !node.type().couldBe(stated)) {
      report(
          node,
          Problem.Severity.ERROR,
          path + " is for another vendor or product than " + node.name());
    }
  }

  private void compare(PlannedPdo producer, PlannedPdo consumer) {
    PdoMapping sent = producer.settings().mapping();
    PdoMapping taken = consumer.settings().mapping();
    if (taken.bytes() > sent.bytes()) {
      report(
          consumer.node(),
          Problem.Severity.ERROR,
          consumer
              + " needs "
              + taken.bytes()
              + " bytes, but "
              + producer
              + " sends "
              + sent.bytes());
      return;
    }
    Map<Integer, PdoMapping.Item> fields = byPosition(sent);
    byPosition(taken)
        .forEach(
            (position, item) -> {
              PdoMapping.Item source = fields.get(position);
              if (!item.isDummy()
                  && (source == null || !kindOf(producer, source).equals(kindOf(consumer, item)))) {
                report(
                    consumer.node(),
                    Problem.Severity.WARNING,
                    consumer
                        + " takes "
                        + item.address()
                        + " as "
                        + kindOf(consumer, item)
                        + " from bit "
                        + position
                        + ", where "
                        + producer
                        + (source == null
                            ? " begins no object"
                            : " sends " + source.address() + " as " + kindOf(producer, source)));
              }
            });
  }

  private static Map<Integer, PdoMapping.Item> byPosition(PdoMapping mapping) {
    Map<Integer, PdoMapping.Item> fields = new TreeMap<>();
    int position = 0;
    for (PdoMapping.Item item : mapping.items()) {
      fields.put(position, item);
      position += item.bits();
    }
    return fields;
  }

  private static String kindOf(PlannedPdo owner, PdoMapping.Item item) {
    return item.bits()
        + " bits"
        + owner
            .file()
            .entry(item.address())
            .map(
                entry ->
                    switch (entry.type().kind()) {
                      case SIGNED -> " with a sign";
                      case REAL -> " of a real";
                      default -> "";
                    })
            .orElse("");
  }

  private void checkRate(PlannedPdo producer, int tpdos) {
    for (Duration each : producer.node().description().tpdoTime().stream().toList()) {
      long least = each.multipliedBy(tpdos).toMillis() + 1;
      if (producer.eventMillis() > 0 && producer.eventMillis() < least) {
        report(
            producer.node(),
            Problem.Severity.ERROR,
            producer.node().name()
                + " sends every "
                + producer.eventMillis()
                + " ms, but "
                + tpdos
                + " TPDOs on the bus need "
                + least
                + " ms");
      }
    }
  }
}
