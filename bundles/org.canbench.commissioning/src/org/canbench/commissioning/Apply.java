package org.canbench.commissioning;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.Dialect;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.file.FileErrors;
import org.canbench.model.file.Location;

/** Carries out plans as one: if any write fails, every node gets its old values back. */
public final class Apply {
  public static final String BACKUP_FOLDER = "canbench-backups";

  /** A node that has just restarted, or whose cable is loose, may come back. */
  private static final int SILENT_READS = 4;

  private static final Duration START_TIME = Duration.ofSeconds(3);
  private static final Duration STORE_TIME = Duration.ofSeconds(10);

  private final List<NodePlan> plans;
  private final Set<NodePlan> touched = new LinkedHashSet<>();

  /** The nodes that were taken to pre-operational, with the state that each was known to be in. */
  private final Map<NodePlan, Optional<NmtState>> paused = new HashMap<>();

  private final Set<NodePlan> refusedInState = new HashSet<>();

  /** Refuses plans that have an obstacle. */
  public Apply(List<NodePlan> plans) throws CommissioningException {
    this.plans = plans;
    NodePlan.requireNoObstacle(plans);
  }

  /**
   * Where the old values go.
   *
   * @param places each is tried in turn, and gets a new folder
   * @param always also for a simulation, which keeps nothing
   */
  public record Backups(List<Path> places, boolean always) {
    /** Applying a backup saves beside it, not within it. */
    public static Backups beside(Path folder) {
      Path parent = folder.getParent();
      return new Backups(
          List.of(
              parent != null && parent.endsWith(BACKUP_FOLDER)
                  ? parent
                  : folder.resolve(BACKUP_FOLDER)),
          false);
    }

    public Backups orElse(Path place) {
      return new Backups(Stream.concat(places.stream(), Stream.of(place)).toList(), always);
    }
  }

  /** The old values could not be saved, so nothing was written. */
  public static final class NoBackupException extends CommissioningException {
    private static final long serialVersionUID = 1L;

    NoBackupException(String message) {
      super(message);
    }
  }

  /**
   * Saves the old values, writes the new ones, and reads them back. It stores only once all nodes
   * have been read back. A cancellation counts as a failure.
   *
   * @param log is told where the old values are, before anything is written
   */
  public List<Outcome> run(Backups backups, boolean store, Consumer<String> log)
      throws CommissioningException {
    Optional<NodePlan> real =
        plans.stream()
            .filter(plan -> !plan.isMet() && (backups.always || !plan.master.bus().isSimulated()))
            .findFirst();
    if (real.isPresent()) {
      log.accept("The old values are in " + Location.nameOf(save(real.get().master, backups)));
    }
    return writeAll(store);
  }

  private Path save(Master master, Backups backups) throws CommissioningException {
    List<String> failures = new ArrayList<>();
    for (Path place : backups.places) {
      try {
        return master.offload(() -> saveOldValues(place));
      } catch (IOException e) {
        failures.add(place + ": " + FileErrors.reason(e));
      }
    }
    throw new NoBackupException(
        "cannot save the old values in "
            + String.join(", nor in ", failures)
            + ". Nothing was written.");
  }

  private Path saveOldValues(Path backups) throws IOException {
    String time = LocalDateTime.now().format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss"));
    Path folder = backups.resolve(time);
    for (int number = 2; Files.exists(folder); number++) {
      folder = backups.resolve(time + "-" + number);
    }
    Files.createDirectories(folder);
    for (NodePlan plan : plans) {
      if (!plan.isMet()) {
        plan.saveOldValues(folder);
      }
    }
    return folder;
  }

  private List<Outcome> writeAll(boolean store) {
    plans.forEach(plan -> plan.master.setFinishing(true));
    try {
      List<Long> bootUps = plans.stream().map(Apply::bootUpsOf).toList();
      List<Outcome> outcomes = writeOrRestore(store);
      return IntStream.range(0, plans.size())
          .mapToObj(
              i ->
                  resume(plans.get(i), afterRestart(plans.get(i), bootUps.get(i), outcomes.get(i))))
          .toList();
    } finally {
      plans.forEach(plan -> plan.master.setFinishing(false));
    }
  }

  private static long bootUpsOf(NodePlan plan) {
    return plan.master.bus().link(plan.endpoint().nodeId()).bootUps();
  }

  /**
   * A node that restarts after it was read back has lost the values, and may have stored its old
   * ones.
   */
  private static Outcome afterRestart(NodePlan plan, long bootUpsBefore, Outcome outcome) {
    try {
      if (outcome.succeeded() && bootUpsOf(plan) != bootUpsBefore) {
        requireWanted(plan);
      }
      return outcome;
    } catch (CommissioningException e) {
      return outcome.worsenedTo(Outcome.State.RESTARTED, e.getMessage());
    }
  }

  private static void requireWanted(NodePlan plan) throws CommissioningException {
    for (Setting<?> setting : plan.settings) {
      requireNone(
          plan, setting, () -> setting.stillMissing(plan.node()), "does not hold what is wanted");
    }
  }

  private List<Outcome> writeOrRestore(boolean store) {
    for (NodePlan plan : plans) {
      try {
        write(plan);
      } catch (CommissioningException e) {
        return restoreAll(plan, e.getMessage());
      }
    }
    return plans.stream()
        .map(
            plan ->
                !touched.contains(plan)
                    ? new Outcome(plan.endpoint(), Outcome.State.AS_WANTED, List.of())
                    : store
                        ? plan.store()
                        : new Outcome(plan.endpoint(), Outcome.State.APPLIED, List.of()))
        .toList();
  }

  private void pause(NodePlan plan) throws CommissioningException {
    Optional<NmtState> state = NodeStates.present(plan.master, plan.endpoint());
    if (!state.equals(Optional.of(NmtState.PRE_OPERATIONAL)) && !plan.master.isCancelled()) {
      paused.put(plan, state);
      plan.master.send(NmtCommand.ENTER_PRE_OPERATIONAL.to(plan.endpoint().nodeId()));
      NodeStates.settle(plan.master, plan.endpoint());
    }
  }

  /** Starts only a node that was seen running, and whose values are known to be whole. */
  private Outcome resume(NodePlan plan, Outcome outcome) {
    if (!paused.containsKey(plan)) {
      return outcome;
    }
    if (!paused.get(plan).equals(Optional.of(NmtState.OPERATIONAL))) {
      return outcome.with("LEFT PRE-OPERATIONAL, since it did not tell whether it was running");
    }
    if (outcome.state().compareTo(Outcome.State.RESTORED) > 0) {
      return outcome.with("LEFT PRE-OPERATIONAL, since its values are in doubt");
    }
    try {
      return NodeStates.command(plan.master, plan.endpoint().nodeId(), NmtCommand.START, START_TIME)
          .map(doubt -> outcome.with("told to start again, but " + doubt))
          .orElseGet(() -> outcome.with("started again"));
    } catch (CommissioningException e) {
      return outcome.worsenedTo(
          Outcome.State.NOT_STARTED, "LEFT PRE-OPERATIONAL: " + e.getMessage());
    }
  }

  private void write(NodePlan plan) throws CommissioningException {
    plan.master.progress("Writing " + plan.endpoint(), plans.indexOf(plan), plans.size());
    List<Setting<?>> changing = plan.settings.stream().filter(Setting::differs).toList();
    for (Setting<?> setting : changing) {
      requireNone(
          plan,
          setting,
          () -> setting.sinceBefore(plan.node()),
          "has changed since the plan was made");
    }
    if (!changing.isEmpty() && plan.goesPreOperational()) {
      pause(plan);
    }
    List<PdoSetting> swapping = plan.swapping();
    for (Setting<?> setting : changing) {
      if (!swapping.isEmpty() && setting == swapping.get(0)) {
        for (PdoSetting pdo : swapping) {
          sendAll(plan, pdo, take(plan, pdo, () -> pdo.switchOff(plan.node())));
        }
      }
      sendAll(
          plan,
          setting,
          swapping.stream().anyMatch(setting::equals)
              ? take(plan, setting, () -> setting.wayOn(plan.node()))
              : setting.writes());
    }
    if (touched.contains(plan)) {
      requireWanted(plan);
    }
  }

  @FunctionalInterface
  private interface Reading<T> {
    List<T> take() throws SdoException;
  }

  private static <T> List<T> take(NodePlan plan, Setting<?> setting, Reading<T> reading)
      throws CommissioningException {
    try {
      return reading.take();
    } catch (SdoException e) {
      throw new CommissioningException(
          plan.master.explain(plan.endpoint(), "the read of " + setting, e));
    }
  }

  private static void requireNone(
      NodePlan plan, Setting<?> setting, Reading<Difference> reading, String complaint)
      throws CommissioningException {
    List<Difference> found = take(plan, setting, reading);
    if (!found.isEmpty()) {
      throw new CommissioningException(plan.endpoint() + " " + complaint + ": " + found.get(0));
    }
  }

  private void sendAll(NodePlan plan, Setting<?> setting, List<Setting.Write> writes)
      throws CommissioningException {
    for (Setting.Write write : writes) {
      if (plan.master.isCancelled()) {
        throw new CommissioningException("interrupted");
      }
      touched.add(plan);
      send(plan, setting, write);
    }
  }

  /** Devices give this abort for the wrong NMT state, but for a PDO many give any other. */
  private static boolean blamesState(NodePlan plan, Setting<?> setting, SdoException refusal) {
    Optional<NmtState> state =
        plan.master
            .bus()
            .link(plan.endpoint().nodeId())
            .lastBeat()
            .map(HeartbeatConsumer.Beat::state);
    return !plan.goesPreOperational()
        && (refusal.abortCode() == AbortCode.DEVICE_STATE.code()
            || setting instanceof PdoSetting && state.equals(Optional.of(NmtState.OPERATIONAL)));
  }

  private void send(NodePlan plan, Setting<?> setting, Setting.Write write)
      throws CommissioningException {
    try {
      plan.node().write(write.address(), write.data().toArray());
    } catch (SdoException e) {
      if (e.kind() == SdoException.Cause.REFUSED && blamesState(plan, setting, e)) {
        refusedInState.add(plan);
      }
      throw new CommissioningException(
          plan.master.explain(plan.endpoint(), "the write to " + write.address(), e)
              + (e.kind() == SdoException.Cause.REFUSED
                  ? plan.endpoint().type().refusalHint()
                  : ""));
    }
  }

  private List<Outcome> restoreAll(NodePlan failed, String cause) {
    Deque<Outcome> outcomes = new ArrayDeque<>();
    for (int i = plans.size() - 1; i >= 0; i--) {
      NodePlan plan = plans.get(i);
      List<String> details = new ArrayList<>(plan == failed ? List.of(cause) : List.of());
      boolean inState = refusedInState.contains(plan);
      if (inState) {
        details.add("some devices take this only in the NMT state pre-operational");
      }
      outcomes.push(
          new Outcome(
              plan.endpoint(),
              touched.contains(plan) ? restore(plan, details) : Outcome.State.UNTOUCHED,
              details,
              inState));
    }
    return List.copyOf(outcomes);
  }

  /**
   * The way back starts from what the node says, since a write without an answer may have arrived.
   */
  private Outcome.State restore(NodePlan plan, List<String> details) {
    plan.master.bus().reconnect();
    plan.master.progress("Restoring " + plan.endpoint(), 0, 1);
    for (PdoSetting pdo : plan.swapping()) {
      try {
        if (!take(plan, pdo, () -> pdo.sinceBefore(plan.node())).isEmpty()) {
          for (Setting.Write write : take(plan, pdo, () -> pdo.switchOff(plan.node()))) {
            send(plan, pdo, write);
          }
        }
      } catch (CommissioningException e) {
        details.add("while restoring, " + e.getMessage());
      }
    }
    int patience = SILENT_READS;
    for (int i = plan.settings.size() - 1; i >= 0 && patience > 0; i--) {
      try {
        for (Setting.Write write : plan.settings.get(i).wayBack(plan.node())) {
          send(plan, plan.settings.get(i), write);
        }
      } catch (SdoException e) {
        if (e.kind() == SdoException.Cause.SILENT) {
          patience--;
          i++;
        }
      } catch (CommissioningException e) {
        details.add("while restoring, " + e.getMessage());
      }
    }
    Outcome.State state = Outcome.State.RESTORED;
    for (Setting<?> setting : plan.settings) {
      try {
        for (Difference difference : setting.sinceBefore(plan.node())) {
          details.add(
              difference.what() + " is " + difference.after() + "; it was " + difference.before());
          state = Collections.max(List.of(state, Outcome.State.CHANGED));
        }
      } catch (SdoException e) {
        details.add(plan.master.explain(plan.endpoint(), "the read of " + setting, e));
        state = Outcome.State.UNKNOWN;
        if (e.kind() == SdoException.Cause.SILENT) {
          details.add(
              "in doubt: "
                  + plan.settings.stream()
                      .dropWhile(other -> other != setting)
                      .filter(Setting::differs)
                      .map(Setting::toString)
                      .collect(Collectors.joining(", ")));
          break;
        }
      }
    }
    return state;
  }

  /** Has the node keep its present values. */
  public static Outcome store(Master master, SdoEndpoint endpoint) {
    try {
      if (!endpoint.type().has(Dialect.KEEPS_WRITES)) {
        master.node(endpoint.withTimeout(STORE_TIME)).store(1);
      }
      return new Outcome(endpoint, Outcome.State.STORED, List.of());
    } catch (SdoException e) {
      return new Outcome(
          endpoint,
          Outcome.State.NOT_STORED,
          List.of(master.explain(endpoint, "the command to store", e)));
    }
  }
}
