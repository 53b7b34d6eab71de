package org.canbench.ui.bench.live;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.Bench;
import org.canbench.device.Node;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.installation.live.Reservation;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.runner.RunListener;
import org.canbench.runner.Runner;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.transport.BusException;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;

/** Ends every transmission and run, and offers the safe blocks of what was changed by hand. */
final class StopAll {
  private static final String TITLE = "Stop All";

  /** The key may be pressed again and again, but only one offer is open. */
  private static boolean offering;

  private StopAll() {}

  static void press() {
    Optional<ActiveRun> run = ActiveRun.current();
    run.ifPresent(going -> going.stop().run());
    LiveBench.current()
        .ifPresent(
            live -> {
              live.connection().stopAll();
              run.<CompletableFuture<?>>map(ActiveRun::ended)
                  .orElse(CompletableFuture.completedFuture(null))
                  .thenRun(() -> Shared.later(() -> offer(live)));
            });
  }

  /** The devices that were changed by hand, and have a safe block. */
  static List<Node> offered(LiveBench live) {
    return changed(live).filter(node -> node.description().hasSafeBlock()).toList();
  }

  private static Stream<Node> changed(LiveBench live) {
    return live.connection().changes().on(live.bench()).stream();
  }

  static String namesOf(List<Node> nodes) {
    return nodes.stream().map(Node::name).collect(Collectors.joining(", "));
  }

  private static void offer(LiveBench live) {
    List<Node> nodes = offered(live);
    if (offering || nodes.isEmpty() || !LiveBench.current().equals(Optional.of(live))) {
      return;
    }
    List<Node> others = changed(live).filter(node -> !nodes.contains(node)).toList();
    offering = true;
    try {
      if (BusJob.ask(
          TITLE,
          "All sending has stopped on "
              + live
              + ".\n\nChanged by hand, and perhaps still on: "
              + namesOf(nodes)
              + "."
              + (others.isEmpty()
                  ? ""
                  : "\nChanged, but without a safe block: " + namesOf(others) + "."),
          0,
          "Run Safe Blocks",
          "Leave as It Is")) {
        makeSafe(live, nodes);
      }
    } finally {
      offering = false;
    }
  }

  private static void makeSafe(LiveBench live, List<Node> nodes) {

    Job.create(
            "Safe blocks",
            (ICoreRunnable)
                monitor -> {
                  List<SafeOutcome> outcomes;
                  try {
                    outcomes = runBlocks(live, nodes);
                  } catch (BadInputException | BusException | Claims.TakenException e) {
                    outcomes =
                        nodes.stream()
                            .map(
                                node ->
                                    new SafeOutcome(
                                        node.name(), SafeOutcome.State.UNCONFIRMED, e.getMessage()))
                            .toList();
                  }
                  tell(live, outcomes);
                })
        .schedule();
  }

  private static List<SafeOutcome> runBlocks(LiveBench live, List<Node> wanted)
      throws BadInputException, BusException, Claims.TakenException {
    BenchDecl declaration = live.declaration().orElseThrow();
    Bench bench = Benches.of(declaration);
    List<Node> nodes =
        wanted.stream()
            .flatMap(old -> bench.nodes().stream().filter(node -> node.name().equals(old.name())))
            .toList();
    // Nothing interrupts a safe block.
    try (Reservation reservation = new Reservation(live.connection(), "safe blocks", () -> {});
        Claims claims = new Claims()) {
      ConnectionSource source = reservation.take();
      claims.take(source, bench, Set.copyOf(nodes), warning -> {});
      return Runner.makeSafe(declaration, nodes, source, claims, new RunListener() {});
    }
  }

  private static void tell(LiveBench live, List<SafeOutcome> outcomes) {
    outcomes.stream()
        .filter(outcome -> !outcome.isUnconfirmed())
        .forEach(outcome -> live.connection().changes().forget(outcome.node()));
    boolean good = outcomes.stream().noneMatch(SafeOutcome::isUnconfirmed);
    Shared.later(
        () ->
            PlanDialog.tell(
                good ? "Safe Blocks" : "Safe state not confirmed",
                good,
                outcomes.stream().map(SafeOutcome::toString).collect(Collectors.joining("\n")),
                List.of()));
  }
}
