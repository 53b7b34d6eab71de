package org.canbench.ui.bench.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.connection.Sender;
import org.canbench.installation.live.BusMeter;
import org.canbench.installation.live.LiveConnection;

/** What one label of the tool bar says, and how it looks. */
record Badge(Look look, String text) {
  /** Each state has its own colour, and its own first word. */
  enum Look {
    PLAIN(0, 0),
    SIMULATED(0x1F5FA8, 0xFFFFFF),
    LIVE(0xB02A1E, 0xFFFFFF),
    LISTEN_ONLY(0x1E7040, 0xFFFFFF),
    BROKEN(0xFFC800, 0x000000);

    final int background;
    final int foreground;

    Look(int background, int foreground) {
      this.background = background;
      this.foreground = foreground;
    }
  }

  /**
   * The first label: the connection, or a run while it lasts. The second: what is transmitting,
   * beside the state of a connection that the run has put out of the first.
   */
  static List<Badge> now() {
    Optional<LiveBench> live = LiveBench.current();
    Optional<ActiveRun> apart = ActiveRun.current().filter(run -> !run.onConnection());
    Badge connection = live.map(Badge::of).orElse(new Badge(Look.PLAIN, "Not connected"));
    String sending = live.map(Badge::sendingOn).orElse("");
    if (apart.isPresent()) {
      ActiveRun run = apart.get();
      return List.of(
          run.isLive()
              ? new Badge(Look.LIVE, "LIVE run: " + run.buses())
              : new Badge(Look.SIMULATED, "Simulated run: " + run.name()),
          live.isEmpty()
              ? new Badge(Look.PLAIN, run.isLive() ? "Sending: " + run.name() : "")
              : new Badge(
                  connection.look,
                  sending.isEmpty()
                      ? connection.text
                      : connection.text.split("[: ]")[0] + ", sending: " + sending));
    }
    return List.of(
        connection,
        sending.isEmpty()
            ? new Badge(Look.PLAIN, live.map(Badge::quiet).orElse(""))
            : new Badge(connection.look, "Sending: " + sending));
  }

  private static Badge of(LiveBench live) {
    LiveConnection connection = live.connection();
    if (connection.fault().isPresent()) {
      return new Badge(Look.BROKEN, "BROKEN: " + connection.choice());
    }
    return new Badge(
        live.isSimulated()
            ? Look.SIMULATED
            : connection.isListenOnly() ? Look.LISTEN_ONLY : Look.LIVE,
        live.toString());
  }

  private static String quiet(LiveBench live) {
    List<BusMeter> meters = live.connection().meters();
    return "Sending nothing"
        + (live.connection().fault().isPresent()
            ? ""
            : String.format(
                    Locale.ROOT,
                    " · load %.0f %%",
                    meters.stream().mapToDouble(BusMeter::percent).max().orElse(0))
                + meters.stream()
                    .flatMap(meter -> meter.trouble().stream())
                    .max(Comparator.naturalOrder())
                    .map(state -> " · " + state)
                    .orElse(""));
  }

  private static String sendingOn(LiveBench live) {
    Map<Sender.Kind, List<String>> names =
        live.connection().senders().stream()
            .collect(
                Collectors.groupingBy(
                    Sender::kind, Collectors.mapping(Sender::name, Collectors.toList())));
    List<String> parts = new ArrayList<>(names.getOrDefault(Sender.Kind.RUN, List.of()));
    if (parts.isEmpty()) {
      ActiveRun.current()
          .filter(ActiveRun::onConnection)
          .ifPresent(run -> parts.add("the run of " + run.name()));
    }
    List<String> frames = names.getOrDefault(Sender.Kind.FRAME, List.of());
    parts.addAll(frames.size() > 1 ? List.of(frames.size() + " cyclic frames") : frames);
    parts.addAll(names.getOrDefault(Sender.Kind.JOB, List.of()));
    if (names.containsKey(Sender.Kind.POLLING)) {
      parts.add("watches");
    }
    return String.join(", ", parts);
  }

  /** All that the labels have no room for. */
  static String details() {
    return LiveBench.current().map(LiveBench::connection).stream()
        .flatMap(
            open ->
                Stream.of(
                        open.fault().stream().map(BusJob::sentence),
                        open.senders().stream()
                            .map(
                                sender ->
                                    (sender.kind() == Sender.Kind.POLLING
                                            ? "Polling "
                                            : "Sending: ")
                                        + sender.name()),
                        open.meters().stream().map(BusMeter::toString))
                    .flatMap(Function.identity()))
        .collect(Collectors.joining("\n"));
  }
}
