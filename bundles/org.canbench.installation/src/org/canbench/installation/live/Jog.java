package org.canbench.installation.live;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.canbench.canopen.drive.DriveMode;
import org.canbench.canopen.drive.DriveState;
import org.canbench.device.Node;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;

/**
 * Moves an axis for as long as a button is held. In profile position mode the target is never far
 * ahead, so the axis stops by itself if the bus breaks or Canbench dies.
 */
final class Jog {
  private static final Address PROFILE_VELOCITY = Address.of(0x6081);
  private static final int NEW_SET_POINT = 0x10;
  private static final int IMMEDIATELY = 0x20;
  private static final int RAMP_BITS = 0x70;
  private static final int ACKNOWLEDGED = 0x1000;
  private static final Duration ROUND = Duration.ofMillis(50);
  private static final Duration HANDSHAKE = Duration.ofSeconds(1);

  /** The target leads by what the axis has been covering in this time, and at least some steps. */
  private static final double LEAD_SECONDS = 0.4;

  /** A drive with a slow handshake needs a longer lead to gather speed. */
  private static final int LEAD_ROUNDS = 3;

  private static final long LEAST_LEAD = 10;

  private final RemoteDrive drive;
  private final BooleanSupplier released;
  private final BooleanSupplier superseded;
  private boolean mayMove;
  private boolean unbounded;

  /** {@code superseded} holds once another command is waiting, which sees to the rest. */
  Jog(RemoteDrive drive, BooleanSupplier released, BooleanSupplier superseded) {
    this.drive = drive;
    this.released = released;
    this.superseded = superseded;
  }

  /** The signal that gives a jog's speed its unit, if the node's description has one. */
  static Optional<Signal> speedSignal(Node node) {
    return Stream.of("moveVelocity", "targetVelocity", "targetInverterSpeed")
        .flatMap(name -> DriveDisplay.signal(node, name).stream())
        .findFirst();
  }

  /** Whether the axis would go on for ever if the jog could not be ended. */
  boolean isUnbounded() {
    return unbounded;
  }

  boolean mayMove() {
    return mayMove;
  }

  void run(int direction, String speedText) {
    long speed = stepsOf(speedText);
    if (!drive.isIn(DriveState.OPERATION_ENABLED)) {
      throw drive.complaint("must be enabled before a jog");
    }
    DriveMode mode =
        Stream.of(DriveMode.PROFILE_POSITION, DriveMode.PROFILE_VELOCITY, DriveMode.VELOCITY)
            .filter(this::canJogIn)
            .findFirst()
            .orElseThrow(() -> drive.complaint("offers no mode in which to jog"));
    if (!drive.changeMode(mode, released) || released.getAsBoolean()) {
      return;
    }
    if (mode == DriveMode.PROFILE_POSITION) {
      byPosition(direction, speed);
    } else {
      bySpeed(mode, direction * speed);
    }
  }

  private boolean canJogIn(DriveMode mode) {
    return drive.offers(mode)
        && (mode != DriveMode.PROFILE_POSITION
            || drive.canRead(RemoteDrive.POSITION) && drive.canWrite(PROFILE_VELOCITY));
  }

  private long stepsOf(String text) {
    Optional<Signal> signal = speedSignal(drive.node);
    long steps = 0;
    if (text.isBlank()) {
      throw new ValueException("a jog needs a speed");
    } else if (signal.isPresent()) {
      byte[] bytes = drive.values().encode(signal.get(), signal.get().type().parse(text));
      steps = signal.get().entry().orElseThrow().type().decode(bytes).orElseThrow().longValue();
    } else if (text.strip().matches("\\d{1,9}")) {
      steps = Long.parseLong(text.strip());
    }
    if (steps <= 0) {
      throw new ValueException("the jog speed must be at least one step of the drive");
    }
    return steps;
  }

  private void bySpeed(DriveMode mode, long speed) {
    unbounded = true;
    mayMove = true;
    try {
      drive.write(mode.target(), speed);
      drive.control(RemoteDrive.ENABLED | (mode == DriveMode.VELOCITY ? RAMP_BITS : 0));
      while (!drive.loop.runUntil(released, ROUND)) {
        requireEnabled();
      }
    } finally {
      // Unlike a controlword, this is harmless in any state.
      drive.write(mode.target(), 0);
    }
    comeToRest();
  }

  private void byPosition(int direction, long speed) {
    Optional<Long> before = Optional.of(PROFILE_VELOCITY).filter(drive::canRead).map(drive::read);
    drive.write(PROFILE_VELOCITY, speed);
    mayMove = true;
    try {
      lead(direction);
    } finally {
      if (drive.isIn(DriveState.OPERATION_ENABLED)) {
        drive.control(RemoteDrive.ENABLED | RemoteDrive.HALT);
        // Clearing halt would resume the move, so one to this very place replaces it.
        if (comeToRest()) {
          offer(drive.read(RemoteDrive.POSITION), RemoteDrive.HALT, superseded);
        }
      }
      before.ifPresent(old -> drive.write(PROFILE_VELOCITY, old));
    }
  }

  private void lead(int direction) {
    drive.control(RemoteDrive.ENABLED | RemoteDrive.HALT);
    long position = drive.read(RemoteDrive.POSITION);
    Duration time = drive.loop.now();
    long lead = LEAST_LEAD;
    while (!released.getAsBoolean()) {
      if (!offer(position + direction * lead, 0, released) && !released.getAsBoolean()) {
        throw drive.complaint("did not take the set-point of the jog");
      }
      drive.loop.runUntil(released, ROUND);
      requireEnabled();
      long next = drive.read(RemoteDrive.POSITION);
      double seconds = drive.loop.now().minus(time).toNanos() / 1e9;
      double rounds = Math.max(LEAD_ROUNDS, LEAD_SECONDS / seconds);
      lead = Math.max(LEAST_LEAD, (long) (direction * (next - position) * rounds));
      position = next;
      time = drive.loop.now();
    }
  }

  /** The set-point handshake. Says whether the drive has taken it. */
  private boolean offer(long target, int halt, BooleanSupplier givenUp) {
    if (!drive.waitFor(() -> !drive.shows(ACKNOWLEDGED), HANDSHAKE, givenUp)) {
      return false;
    }
    drive.write(RemoteDrive.TARGET_POSITION, target);
    if (givenUp.getAsBoolean() || !drive.isIn(DriveState.OPERATION_ENABLED)) {
      return false;
    }
    drive.control(RemoteDrive.ENABLED | IMMEDIATELY | NEW_SET_POINT | halt);
    boolean taken = drive.waitFor(() -> drive.shows(ACKNOWLEDGED), HANDSHAKE, givenUp);
    if (drive.isIn(DriveState.OPERATION_ENABLED)) {
      drive.control(RemoteDrive.ENABLED | IMMEDIATELY | halt);
    }
    return taken;
  }

  private void requireEnabled() {
    if (!drive.isIn(DriveState.OPERATION_ENABLED)) {
      mayMove = false;
      throw drive.complaint("ended the jog");
    }
  }

  private boolean comeToRest() {
    mayMove = !drive.require(drive::stands, "still moves after the jog", superseded);
    return !mayMove;
  }
}
