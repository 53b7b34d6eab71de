package org.canbench.commissioning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.canbench.canopen.ProgramControl;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.connection.NodeLink;
import org.canbench.device.SdoEndpoint;
import org.canbench.device.value.Quantity;
import org.canbench.model.DataType;
import org.canbench.transport.Timer;

/**
 * Carries out a program download. No write is repeated. A device may restart instead of answering a
 * command, so after silence its state decides.
 */
final class FirmwareDownload {
  private static final Duration POLL = Duration.ofMillis(100);

  /** A device may say "running" just before it restarts, and must not be believed too soon. */
  private static final Duration TIME_TO_RESTART = Duration.ofSeconds(2);

  /** So long an offer of a block transfer may go unanswered. */
  private static final Duration BLOCK_OFFER = Duration.ofSeconds(2);

  /** For a device that cannot say when its flash is busy. */
  private static final Duration BLIND_WAIT = Duration.ofSeconds(2);

  private static final Duration LAST_LOOK = Duration.ofSeconds(1);

  private final Master master;
  private final FirmwarePlan plan;
  private final SdoEndpoint node;
  private final Consumer<String> log;
  private final NodeLink link;
  private final Duration patience;
  private final List<String> notes = new ArrayList<>();
  private FirmwareOutcome.Damage damage = FirmwareOutcome.Damage.NONE;
  private String step = "stopping the program";
  private ProgramState state;

  FirmwareDownload(Master master, FirmwarePlan plan, Consumer<String> log) {
    this.master = master;
    this.plan = plan;
    this.log = log;
    node = plan.node();
    link = master.bus().link(node.nodeId());
    patience = Collections.max(List.of(plan.choices().patience(), node.timeout()));
    state = plan.before();
  }

  FirmwareOutcome run() {
    Timer restarts = master.bus().loop().every(POLL.dividedBy(2), () -> link.expectBootUp(POLL));
    link.expectBootUp(POLL);
    try {
      master.send(NmtCommand.ENTER_PRE_OPERATIONAL.to(node.nodeId()));
      NodeStates.settle(master, node);
      stop();
      clear();
      send();
      start();
      return new FirmwareOutcome(plan, Optional.empty(), damage, Optional.of(state), notes);
    } catch (CommissioningException e) {
      String failure =
          master.isCancelled()
              ? "The download to " + node + " was interrupted while " + step + "."
              : "The download failed while " + step + ": " + e.getMessage();
      Optional<ProgramState> last = lastLook();
      if (last.filter(now -> now.is(ProgramControl.CONFIRM)).isPresent()) {
        notes.add(
            "a program on trial may block a download; reset the node to get the old one back, or"
                + " write 0x80 to "
                + plan.at(ProgramControl.CONTROL)
                + " to keep this one");
      }
      return new FirmwareOutcome(plan, Optional.of(failure), damage, last, notes);
    } finally {
      restarts.cancel();
      link.reconfigured();
    }
  }

  private void begin(String next) throws CommissioningException {
    master.requireRunning();
    step = next;
    log.accept(node + ": " + next);
  }

  private void stop() throws CommissioningException {
    begin(step);
    // After a broken transfer, Zephyr says "busy" until it is cleared again.
    BooleanSupplier late = after(TIME_TO_RESTART);
    await(now -> !now.isBusy() || late.getAsBoolean(), "become ready");
    if (state.is(ProgramControl.STOP)) {
      return;
    }
    // After an interrupted download it is cleared, and some devices must still be stopped first.
    boolean idle = state.is(ProgramControl.CLEAR);
    long bootUps = link.bootUps();
    boolean answered = command(ProgramControl.STOP, "stop", node.timeout(), refusal -> idle);
    if (!idle && (!answered || state.control().isEmpty())) {
      master.await(() -> link.bootUps() != bootUps, TIME_TO_RESTART);
    }
    await(now -> !now.isRunning() && (idle || !now.isBusy()), "stop its program");
  }

  private void clear() throws CommissioningException {
    begin("clearing the program");
    ProgramState earlier = state;

    damage = FirmwareOutcome.Damage.CLEARED;
    boolean answered;
    try {
      answered =
          command(
              ProgramControl.CLEAR,
              "clear",
              patience,
              refusal -> earlier.is(ProgramControl.CLEAR) || meansUnknownCommand(refusal));
    } catch (Refused e) {
      damage = FirmwareOutcome.Damage.NONE;
      throw e;
    }
    awaitFlash("finish clearing");
    if (!answered && !state.is(ProgramControl.CLEAR)) {
      throw new CommissioningException(
          node + " did not answer the command to clear, and does not say that it is cleared");
    }
    // An error that was there before is that of an earlier download.
    if (state.error() > ProgramControl.NO_VALID_PROGRAM && state.error() != earlier.error()) {
      throw flashError();
    }
  }

  private static boolean meansUnknownCommand(SdoException refusal) {
    return refusal.is(AbortCode.INVALID_VALUE) || refusal.is(AbortCode.TOO_HIGH);
  }

  private CommissioningException flashError() {
    return new CommissioningException(node + " reports: " + state.flash().orElseThrow());
  }

  private void send() throws CommissioningException {
    begin("sending the file");
    int earlierError = state.error();
    if (plan.choices().segmented() || !sendInBlocks()) {
      try {
        transfer(SdoSettings.Mode.SEGMENTED, () -> false);
      } catch (SdoException e) {
        throw failedTransfer(e);
      }
    }
    begin("checking the file");
    awaitFlash("finish writing its flash");
    // A device that has had no valid program since the clearing may look again only at the start.
    if (state.error() > ProgramControl.NO_VALID_PROGRAM
        || state.error() != 0 && earlierError == 0) {
      throw flashError();
    }
    damage = FirmwareOutcome.Damage.SENT;
    readId();
    if (isNew(state.softwareId())) {
      requireExpectedId();
    }
  }

  /** The old ID or none proves nothing, since some devices learn the new one only at the start. */
  private boolean isNew(OptionalLong softwareId) {
    return softwareId.orElse(0) != 0 && !softwareId.equals(plan.before().softwareId());
  }

  /** False if the device did not take up the offer, so that none of the file has been sent. */
  private boolean sendInBlocks() throws CommissioningException {
    AtomicBoolean accepted = new AtomicBoolean();
    Duration deadline = master.now().plus(Collections.max(List.of(BLOCK_OFFER, node.timeout())));
    Timer listening =
        master
            .bus()
            .listen(
                frame -> {
                  if (frame.carries(node.channel().responseId())
                      && frame.length() > 0
                      && (frame.at(0) & 0xE3) == 0xA0) {
                    accepted.set(true);
                  }
                });
    try {
      transfer(
          SdoSettings.Mode.BLOCK, () -> !accepted.get() && master.now().compareTo(deadline) > 0);
      return true;
    } catch (SdoException e) {
      if (accepted.get() || master.isOver()) {
        throw failedTransfer(e);
      }
      begin("sending the file in segments");
      return false;
    } finally {
      listening.cancel();
    }
  }

  private void transfer(SdoSettings.Mode mode, BooleanSupplier hopeless) throws SdoException {
    RemoteNode remote =
        link.sdo(
            node,
            node.settings().withTimeout(patience).withMode(mode),
            () -> master.isOver() || hopeless.getAsBoolean());
    int size = plan.image().size();
    Runnable telling =
        () -> {
          // Between transfers the client has no progress.
          if (remote.progress().total().equals(OptionalLong.of(size))) {
            int sent = (int) remote.progress().bytes();
            step =
                String.format(Locale.ROOT, "sending the file, after %,d of %,d bytes", sent, size);
            master.progress("Sending the file", sent, size);
          }
        };
    Timer progress = master.bus().loop().every(POLL, telling);
    try {
      remote.write(plan.at(ProgramControl.DATA), plan.image().bytes());
    } finally {
      progress.cancel();
    }
  }

  private CommissioningException failedTransfer(SdoException failure) {
    return new CommissioningException(
        master.explain(node, "the data for " + plan.at(ProgramControl.DATA), failure));
  }

  private void start() throws CommissioningException {
    begin("starting the program");
    ProgramState earlier = state;
    long bootUps = link.bootUps();
    command(ProgramControl.START, "start", node.timeout(), refusal -> false);
    master.await(() -> link.bootUps() != bootUps, TIME_TO_RESTART);
    BooleanSupplier untold = givenUpOn(earlier.control().isPresent());
    await(
        now ->
            !now.isBusy()
                && (now.isRunning()
                    || now.control().isEmpty() && untold.getAsBoolean()
                    || now.error() != 0 && now.error() != earlier.error()),
        "start its program");
    if (state.error() != 0) {
      throw flashError();
    }
    readId();
    if (isNew(earlier.softwareId()) && state.softwareId().equals(plan.before().softwareId())) {
      throw new CommissioningException(node + " has gone back to its old program");
    }
    requireExpectedId();
    if (state.is(ProgramControl.CONFIRM) && plan.choices().confirm()) {
      begin("confirming the program");
      // The program may have started itself.
      master.send(NmtCommand.ENTER_PRE_OPERATIONAL.to(node.nodeId()));
      NodeStates.settle(master, node);
      command(ProgramControl.CONFIRM, "keep", patience, refusal -> false);
      await(now -> now.is(ProgramControl.START), "keep its program");
      readId();
    } else if (state.is(ProgramControl.CONFIRM)) {
      notes.add("the program is on trial, so the next reset may bring the old one back");
    }
    if (state.control().isEmpty()) {
      notes.add("the device answers, but does not say whether its program runs");
    }
    if (plan.choices().expectedId().isEmpty()
        && state.softwareId().isPresent()
        && state.softwareId().equals(plan.before().softwareId())) {
      notes.add(
          "the software ID has not changed; either the file holds the same program, or the device"
              + " has kept its old one");
    }
  }

  private void requireExpectedId() throws CommissioningException {
    OptionalLong expected = plan.choices().expectedId();
    if (expected.isPresent() && !expected.equals(state.softwareId())) {
      throw new CommissioningException(
          "the software ID is "
              + ProgramState.idText(state.softwareId())
              + ", but "
              + ProgramState.idText(expected)
              + " was expected");
    }
  }

  /** The device has said no, and so has done nothing. */
  private static final class Refused extends CommissioningException {
    private static final long serialVersionUID = 1L;

    Refused(String message) {
      super(message);
    }
  }

  /** Returns false if no answer came. */
  private boolean command(int code, String verb, Duration time, Predicate<SdoException> harmless)
      throws CommissioningException {
    try {
      master
          .node(node.withTimeout(time))
          .write(plan.at(ProgramControl.CONTROL), DataType.UNSIGNED8, code);
      return true;
    } catch (SdoException e) {
      master.requireRunning();
      if (e.kind() != SdoException.Cause.REFUSED) {
        return false;
      } else if (!harmless.test(e)) {
        throw new Refused(master.explain(node, "the command to " + verb + " its program", e));
      }
      log.accept(master.explain(node, "the command to " + verb + " its program", e) + "; going on");
      return true;
    }
  }

  /** Asks until the state is as wanted. A device may be silent while it restarts or erases. */
  private void await(Predicate<ProgramState> wanted, String deed) throws CommissioningException {
    Duration deadline = master.now().plus(patience);
    while (true) {
      boolean answers = look();
      master.requireRunning();
      if (answers && wanted.test(state)) {
        return;
      } else if (master.now().compareTo(deadline) >= 0) {
        throw new CommissioningException(
            node
                + " did not "
                + (answers ? deed : "answer again")
                + " within "
                + Quantity.of(patience));
      }
      master.await(() -> false, POLL);
    }
  }

  private void awaitFlash(String deed) throws CommissioningException {
    BooleanSupplier untold = givenUpOn(state.flash().isPresent());
    await(now -> now.flash().isPresent() ? !now.isBusy() : untold.getAsBoolean(), deed);
    if (state.flash().isEmpty()) {
      master.await(() -> false, BLIND_WAIT);
    }
  }

  /** A busy device may refuse a read that it has answered before, so it gets time to recover. */
  private BooleanSupplier givenUpOn(boolean wasTold) {
    return after(wasTold ? patience.minus(POLL) : Duration.ZERO);
  }

  private BooleanSupplier after(Duration time) {
    Duration end = master.now().plus(time);
    return () -> master.now().compareTo(end) >= 0;
  }

  private boolean look() {
    try {
      state = ProgramState.read(master.node(node), plan.choices().program());
      return true;
    } catch (SdoException e) {
      return false;
    }
  }

  private void readId() throws CommissioningException {
    try {
      state = state.withId(master.node(node.withTimeout(patience)), plan.choices().program());
    } catch (SdoException e) {
      throw new CommissioningException(master.explain(node, "the read of its software ID", e));
    }
  }

  /** Even after an interruption, but briefly, since safe blocks may be waiting. */
  private Optional<ProgramState> lastLook() {
    master.setFinishing(true);
    try {
      Duration deadline = master.now().plus(LAST_LOOK);
      // A device that is still inside a broken transfer refuses what comes next.
      boolean answers = look();
      while ((!answers || state.control().isEmpty() && plan.before().control().isPresent())
          && !master.isOver()
          && master.now().compareTo(deadline) < 0) {
        master.await(() -> false, POLL);
        answers = look();
      }
      return answers
          ? Optional.of(state.withId(master.node(node), plan.choices().program()))
          : Optional.empty();
    } catch (SdoException | CommissioningException e) {
      return Optional.empty();
    } finally {
      master.setFinishing(false);
    }
  }
}
