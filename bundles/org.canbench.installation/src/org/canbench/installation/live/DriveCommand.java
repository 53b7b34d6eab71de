package org.canbench.installation.live;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.canbench.canopen.drive.DriveState;
import org.canbench.connection.Connection;
import org.canbench.connection.Sender;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.value.ValueException;
import org.canbench.transport.Timer;

/** One press of a button on the drive panel. Any thread may ask or stop it. */
public final class DriveCommand {
  /** The buttons. */
  public enum Kind {
    ENABLE,
    DISABLE,
    /** Disables also a drive that {@link #DISABLE} only stops. The user must have agreed. */
    REMOVE_POWER,
    QUICK_STOP,
    FAULT_RESET,
    JOG_FORWARD,
    JOG_BACKWARD;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  private final String nodeName;
  private final Kind kind;
  private final String speed;
  private final BooleanSupplier held;
  private volatile Optional<DriveCommand> earlier = Optional.empty();
  private volatile boolean stopped;
  private volatile boolean superseded;
  private volatile boolean active = true;
  private volatile Optional<String> failure = Optional.empty();

  public DriveCommand(String node, Kind kind) {
    this(node, kind, "", () -> true);
  }

  /** A jog ends for good as soon as {@code held} is false. The speed is as the user typed it. */
  public DriveCommand(String node, Kind kind, String speed, BooleanSupplier held) {
    nodeName = node;
    this.kind = kind;
    this.speed = speed;
    this.held = held;
  }

  /** Ends the other command, and waits for it before this one sends anything. */
  public void follow(DriveCommand other) {
    other.stopped = true;
    other.superseded = other.nodeName.equals(nodeName);
    earlier = Optional.of(other).filter(any -> other.superseded);
  }

  /**
   * Works as a task of the connection's loop.
   *
   * @param refusal why nothing may be sent on a bus
   */
  public void run(
      Connection connection, Function<Bus, Optional<String>> refusal, BooleanSupplier allStopped) {
    Timer note = Timer.NONE;
    BooleanSupplier over =
        () -> {
          stopped |= allStopped.getAsBoolean() || !held.getAsBoolean();
          return stopped || connection.fault().isPresent();
        };
    try {
      connection.loop().await(() -> earlier.filter(DriveCommand::isActive).isEmpty());
      earlier = Optional.empty();
      Node node = Names.node(connection.bench(), nodeName);
      failure = refusal.apply(node.bus());
      if (failure.isEmpty()) {
        note =
            connection
                .owner(node.bus())
                .announce(new Sender(Sender.Kind.FRAME, kind + " of " + nodeName, this::stop));
        carryOut(new RemoteDrive(node, connection.link(node)), over, connection);
      }
    } catch (ValueException e) {
      failure = Optional.of(e.getMessage());
    } finally {
      note.cancel();
      active = false;
    }
  }

  private void carryOut(RemoteDrive drive, BooleanSupplier over, Connection connection) {
    switch (kind) {
      case ENABLE -> enable(drive, over);
      case DISABLE, REMOVE_POWER -> disable(drive);
      case QUICK_STOP -> quickStop(drive, over);
      case FAULT_RESET -> resetFault(drive, over);
      default -> jog(drive, over, connection);
    }
  }

  /** What to ask the user before {@link Kind#REMOVE_POWER}. Empty if a plain disable removes it. */
  public static Optional<String> questionBeforeRemovingPower(Node node) {
    return new DriveSettings(node)
        .reasonToKeepPower()
        .map(reason -> node.name() + " " + reason + ". Remove its power all the same?");
  }

  private static void refuseOwnPowerCode(RemoteDrive drive) {
    Optional<String> code = drive.settings.ownPowerCode();
    if (code.isPresent()) {
      throw new ValueException(drive.node.name() + " " + code.get() + "; use a sequence");
    }
  }

  private void quickStop(RemoteDrive drive, BooleanSupplier over) {
    if (drive.settings.holding()
        && drive.isIn(DriveState.OPERATION_ENABLED)
        && !drive.holdsAfterQuickStop()
        && halts(drive)) {
      throw new ValueException(
          nodeName + " was halted instead, since it is set to holding and would lose its power");
    }
    drive.control(0x02);
    drive.require(() -> !drive.isIn(DriveState.OPERATION_ENABLED), "did not stop", over);
  }

  /** False only if a halt has failed to stop the axis. */
  private boolean halts(RemoteDrive drive) {
    try {
      drive.halt();
      return drive.waitFor(drive::stands, RemoteDrive.PATIENCE, () -> superseded) || superseded;
    } catch (ValueException e) {
      return false;
    }
  }

  private static void enable(RemoteDrive drive, BooleanSupplier over) {
    refuseOwnPowerCode(drive);
    if (drive.isIn(DriveState.OPERATION_ENABLED)) {
      return;
    } else if (drive.isIn(DriveState.FAULT, DriveState.FAULT_REACTION_ACTIVE)) {
      throw drive.complaint("needs a fault reset first");
    } else if (!drive.hasOneAxis()) {
      throw drive.complaint("keeps its targets in sub-indices, which the panel does not know");
    } else if (drive.isIn(DriveState.QUICK_STOP_ACTIVE)) {
      // The way out removes power, which only the user may decide.
      throw drive.complaint("must be disabled first");
    }
    drive.writeStartMode();
    drive.clearTargets();
    if (enter(drive, 0x06, DriveState.READY_TO_SWITCH_ON, over)
        && enter(drive, 0x07, DriveState.SWITCHED_ON, over)) {
      drive.targetThisPosition();
      enter(drive, RemoteDrive.ENABLED, DriveState.OPERATION_ENABLED, over);
    }
  }

  private static boolean enter(
      RemoteDrive drive, int word, DriveState state, BooleanSupplier over) {
    if (over.getAsBoolean()) {
      return false;
    }
    drive.control(word);
    if (drive.require(() -> drive.isIn(state, DriveState.FAULT), "did not reach " + state, over)
        && drive.isIn(DriveState.FAULT)) {
      throw drive.complaint("did not reach " + state);
    }
    return !over.getAsBoolean();
  }

  /** Stop All does not cut this short, since it is itself a way to stop. */
  private void disable(RemoteDrive drive) {
    if (drive.isIn(DriveState.OPERATION_ENABLED)) {
      drive.halt();
    }
    boolean stands = drive.waitFor(drive::stands, RemoteDrive.PATIENCE, () -> superseded);
    Optional<String> reason =
        drive.settings.reasonToKeepPower().filter(any -> kind == Kind.DISABLE);
    if (!superseded
        && reason.isPresent()
        && drive.isIn(DriveState.OPERATION_ENABLED, DriveState.QUICK_STOP_ACTIVE)) {
      String outcome = stands ? " stands and keeps its power: it " : " STILL MOVES, and ";
      throw new ValueException(nodeName + outcome + reason.get());
    } else if (!superseded) {
      drive.control(0x00);
      drive.require(
          () -> !drive.isIn(DriveState.OPERATION_ENABLED, DriveState.QUICK_STOP_ACTIVE),
          "did not switch off",
          () -> superseded);
    }
  }

  private static void resetFault(RemoteDrive drive, BooleanSupplier over) {
    if (drive.isIn(DriveState.FAULT)) {
      drive.control(0x00);
      // Two words in quick succession may hide the edge.
      drive.loop.runFor(Duration.ofMillis(20));
      drive.control(0x80);
      if (drive.require(() -> !drive.isIn(DriveState.FAULT), "kept its fault", over)) {
        drive.control(0x00);
      }
    }
  }

  private void jog(RemoteDrive drive, BooleanSupplier over, Connection connection) {
    refuseOwnPowerCode(drive);
    Jog jog = new Jog(drive, over, () -> superseded);
    try {
      jog.run(kind == Kind.JOG_FORWARD ? 1 : -1, speed);
    } catch (ValueException e) {
      String outlook =
          !jog.mayMove()
              ? ""
              : jog.isUnbounded()
                  ? ". THE AXIS MAY STILL BE MOVING"
                  : ". The axis stops by itself at its last target, a short way ahead";
      throw new ValueException(connection.fault().orElse(e.getMessage()) + outlook);
    }
  }

  void fail(String cause) {
    failure = Optional.of(cause);
    active = false;
  }

  /** A jog still stops its axis. */
  public void stop() {
    stopped = true;
  }

  public boolean isActive() {
    return active;
  }

  public Optional<String> failure() {
    return failure;
  }
}
