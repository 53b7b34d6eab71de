package org.canbench.runner.engine;

import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.canbench.canopen.Emergency;
import org.canbench.connection.BusObserver;
import org.canbench.connection.NmtOrder;
import org.canbench.connection.NodeLink;
import org.canbench.device.Bench;

/** Puts what the nodes do unasked into the log. */
final class BusNews implements BusObserver {
  private final TestLog log;
  private final Bench bench;
  private final Changes changes;
  private final Set<NodeLink> shared = new HashSet<>();
  private Optional<Pacer> test = Optional.empty();

  BusNews(TestLog log, Bench bench, Changes changes) {
    this.bench = bench;
    this.changes = changes;
    this.log = log;
  }

  /** Before a test, devices may still be starting, and that is no news. */
  void setTest(Optional<Pacer> running) {
    test = running;
    shared.clear();
  }

  private String when() {
    return String.format(
        Locale.ROOT, "%.3f s into the test", test.orElseThrow().elapsed().toNanos() / 1e9);
  }

  @Override
  public void restarted(NodeLink link) {
    if (test.isPresent() && link.node().isPresent()) {
      log.warning(
          link
              + " has restarted unexpectedly: it sent a boot-up "
              + when()
              + ", and may have lost its settings");
    }
  }

  @Override
  public void ignored(NodeLink link, NmtOrder order) {
    if (test.isPresent() && link.node().isPresent()) {
      log.warning(link + " " + order.complaint());
    }
  }

  @Override
  public void emergency(NodeLink link, Emergency emergency) {
    link.node()
        .ifPresent(node -> log.addEmergency("EMCY from " + node + ": " + node.explain(emergency)));
  }

  @Override
  public void otherClient(NodeLink link, String what) {
    if (test.isPresent() && !isBehindOurGateway(link) && shared.add(link)) {
      log.warning(
          "another client is talking to "
              + link
              + ": "
              + what
              + " that was not ours came "
              + when());
    }
  }

  /** A gateway that the test has commanded speaks on its other bus on our behalf. */
  private boolean isBehindOurGateway(NodeLink link) {
    return bench.simulated().stream()
        .anyMatch(
            device ->
                device.secondBus().equals(Optional.of(link.bus().bus()))
                    && device.node().filter(changes.all()::contains).isPresent());
  }
}
