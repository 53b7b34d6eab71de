package org.canbench.instruments.drive;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.drive.DriveMode;
import org.canbench.canopen.drive.DriveState;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.value.ValueException;
import org.canbench.instruments.drive.Controlword.Command;
import org.canbench.model.Address;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedNode;
import org.canbench.transport.Frame;
import org.canbench.transport.Timer;

/** Makes the dictionary of any CiA 402 drive a moving axis. */
public final class SimulatedDrive {
  private static final int ERROR_CODE = 0x603F;
  private static final int CONTROLWORD = 0x6040;
  private static final int STATUSWORD = 0x6041;
  private static final int MODE = 0x6060;
  private static final int MODE_DISPLAY = 0x6061;
  private static final int SUPPORTED_MODES = 0x6502;
  private static final int VOLTAGE_AND_REMOTE = 0x0210;
  private static final int LOST_MASTER = 0x8130;
  private static final int FOLLOWING_ERROR = 0x8611;
  private static final int LIMIT_SWITCH = 0x8612;
  private static final double USUAL_FOLLOWING_WINDOW = 1000;
  private static final double USUAL_STATUS_SECONDS = 0.05;
  private static final Duration STEP = Duration.ofMillis(1);

  /** An axis that stands only waits for its window times, and needs fewer steps. */
  private static final Duration RESTING_STEP = Duration.ofMillis(10);

  private final SimulatedNode node;
  private final Machine machine;
  private final DriveObjects objects;
  private final Axis axis;
  private final PowerStage stage;
  private final ActualValues actualValues;
  private final Dwell lagging;
  private final double firstPosition;
  private Controlword word = new Controlword(0, 0);
  private Motion motion;
  private long mode;
  private int statusword;
  private int errorCode;
  private Optional<Fault> cause = Optional.empty();
  private Optional<Fault> stall = Optional.empty();
  private Timer timer = Timer.NONE;
  private boolean resting = true;

  public SimulatedDrive(BehaviourContext context) {
    node = context.node();
    objects = new DriveObjects(node);
    if (!objects.has(Address.of(CONTROLWORD)) || !objects.has(Address.of(STATUSWORD))) {
      throw new ValueException(
          "a CiA 402 drive needs the controlword 0x6040 and the statusword 0x6041 in its EDS");
    }
    axis = new Axis();
    Scaling scaling = new Scaling(objects);
    Switches switches =
        new Switches(
            context.numberOr("negativeSwitchAt", 0),
            context.numberOr("positiveSwitchAt", 0),
            context.numberOr("homeSwitchAt", 0));
    machine =
        new Machine(
            objects, scaling, new Limits(objects, scaling), axis, switches, context.scheduler());
    firstPosition = context.numberOr("startPosition", 0);
    stage = new PowerStage(machine);
    motion = new Motion(machine);
    lagging = machine.dwell();
    actualValues = new ActualValues(node, machine);
    if (objects.has(Address.of(MODE))) {
      node.onWrite(Address.of(MODE), this::checkMode);
    }
    node.reactions().afterWrites(this::obey);
    node.onReset(this::restart);
    node.reactions().onMasterLost(this::loseMaster);
    node.nmt()
        .onStateChange(
            () -> {
              if (node.nmt().state() == NmtState.STOPPED) {
                loseMaster();
              }
            });
    node.reactions().onFault(Fault.Kind.EMCY, this::injectError);
    node.reactions().onFault(Fault.Kind.TRIP, this::injectCause);
    node.reactions().onFault(Fault.Kind.STALL, this::injectStall);
    double period = context.numberOr("statusPeriod", USUAL_STATUS_SECONDS);
    if (period > 0) {
      context
          .scheduler()
          .every(Duration.ofNanos((long) (Math.max(period, Axis.STEP) * 1e9)), this::repeatStatus);
    }
  }

  /** A master such as python canopen takes any TPDO for a periodic one, and waits for the next. */
  private void repeatStatus() {
    node.repeat(List.of(Address.of(STATUSWORD), Address.of(MODE_DISPLAY)));
  }

  private void restart(NmtCommand reset) {
    if (reset != NmtCommand.RESET_NODE) {
      loseMaster();
      return;
    }
    if (objects.get(SUPPORTED_MODES, 0) == 0) {
      objects.set(
          SUPPORTED_MODES,
          Stream.of(DriveMode.values())
              .filter(known -> objects.has(known.target()))
              .mapToLong(DriveMode::offer)
              .sum());
    }
    // A DCF may hold the word of a running drive.
    objects.set(CONTROLWORD, 0);
    errorCode = 0;
    stage.reset();
    axis.restart(firstPosition);
    cause.ifPresent(fault -> trip(fault.code()));
    obey();
  }

  private void checkMode(double number) throws SdoException {
    long offered = (long) objects.get(SUPPORTED_MODES, -1);
    boolean isVendors = number <= 0 || number > Byte.MAX_VALUE;
    if (!isVendors && (number > Integer.SIZE || (offered >> (int) number - 1 & 1) == 0)) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
  }

  private void obey() {
    word = new Controlword((int) objects.get(CONTROLWORD, 0) & 0xFFFF, word.bits());
    if (stage.state() == DriveState.FAULT
        && word.rose(Controlword.FAULT_RESET)
        && cause.isEmpty()) {
      stage.reset();
      errorCode = 0;
      node.report(new Emergency(0, 0, 0), Frame.MAX_LENGTH);
    }
    boolean wasEnabled = isEnabled();
    stage.follow(word.command());
    long wanted = objects.has(Address.of(MODE)) ? (long) objects.signed(MODE) : onlyMode();
    if (wanted != mode || wasEnabled != isEnabled()) {
      mode = wanted;
      axis.takeOver();
      lagging.restart();
      motion = DriveMode.of(mode).map(this::motionOf).orElseGet(() -> new Motion(machine));
    }
    if (isEnabled()) {
      motion.obey(word);
    }
    show();
    wake();
  }

  /** A drive without a choice of modes, such as a simple inverter, has the one of its target. */
  private long onlyMode() {
    return Stream.of(DriveMode.values())
        .filter(known -> objects.has(known.target()))
        .mapToLong(DriveMode::number)
        .findFirst()
        .orElse(0);
  }

  private Motion motionOf(DriveMode chosen) {
    return switch (chosen) {
      case PROFILE_POSITION -> new ProfilePosition(machine);
      case VELOCITY -> new InverterVelocity(machine);
      case PROFILE_VELOCITY -> new ProfileVelocity(machine, false);
      case CYCLIC_VELOCITY -> new ProfileVelocity(machine, true);
      case PROFILE_TORQUE -> new ProfileTorque(machine, false);
      case CYCLIC_TORQUE -> new ProfileTorque(machine, true);
      case HOMING -> new Homing(machine);
      case INTERPOLATED_POSITION, CYCLIC_POSITION -> new CyclicPosition(machine, chosen);
    };
  }

  private boolean isEnabled() {
    return stage.state() == DriveState.OPERATION_ENABLED;
  }

  private void wake() {
    if (resting) {
      resting = false;
      timer.cancel();
      timer = machine.scheduler().after(STEP, this::step);
    }
  }

  private void step() {
    Command command = word.command();
    double torque = axis.torque();
    if (!stage.state().isPowered()) {
      axis.coast();
    } else if (isEnabled() && command != Command.SHUTDOWN && command != Command.SWITCH_ON) {
      motion.step(word);
      watch();
    } else {
      axis.brake(stage.stopsQuickly() ? motion.quickStop() : motion.slowDown());
    }
    stage.follow(command);
    resting = axis.stands() && torque == axis.torque();
    show();
    if (!resting || stage.state().isPowered()) {
      timer = machine.scheduler().after(resting ? RESTING_STEP : STEP, this::step);
    }
  }

  private void watch() {
    double window = objects.positive(0x6065, USUAL_FOLLOWING_WINDOW);
    if (lagging.lasted(Math.abs(axis.followingError()) > window, objects.seconds(0x6066))) {
      trip(FOLLOWING_ERROR);
    } else if (machine.switches().stop(axis.travel(), axis.demandSpeed()) && !motion.seeksLimit()) {
      trip(LIMIT_SWITCH);
    }
  }

  private void show() {
    int modeBits = motion.status(word);
    int now = stage.state().bits() | VOLTAGE_AND_REMOTE;
    if (isEnabled() || mode == DriveMode.HOMING.number()) {
      now |= modeBits;
    } else {
      now |= Motion.when(axis.stands(), Motion.TARGET_REACHED);
    }
    now |= Motion.when(errorCode == FOLLOWING_ERROR, Motion.BIT_13);
    now |= Motion.when((machine.switches().inputs(axis.travel()) & 3) != 0, Motion.INTERNAL_LIMIT);
    // A master that sees "target reached" must already have the position.
    actualValues.announce(now != statusword || resting);
    statusword = now;
    objects.set(MODE_DISPLAY, mode);
    objects.set(ERROR_CODE, errorCode);
    objects.set(STATUSWORD, statusword);
  }

  private void trip(int code) {
    // Bit 0 of the error register goes with any error; current, voltage and heat have their own.
    int kind = code >> 12;
    int register = 1 | (kind >= 2 && kind <= 4 ? 1 << kind - 1 : 0);
    node.report(new Emergency(code, register, 0), Frame.MAX_LENGTH);
    enterFault(code);
  }

  private void enterFault(int code) {
    errorCode = code;
    stage.trip();
    show();
    wake();
  }

  /** Follows the abort connection option code. */
  private void loseMaster() {
    if (isEnabled()) {
      switch ((int) objects.get(0x6007, 0)) {
        case 1 -> trip(LOST_MASTER);
        case 2 -> objects.set(CONTROLWORD, word.bits() & ~2);
        case 3 -> objects.set(CONTROLWORD, word.bits() & ~4);
        default -> {}
      }
      obey();
    }
  }

  /** The node has sent the EMCY already. */
  private Runnable injectError(Fault fault) {
    if (fault.code() > 0xFF) {
      enterFault(fault.code());
    }
    return () -> {};
  }

  private Runnable injectCause(Fault fault) {
    cause = Optional.of(fault);
    trip(fault.code());
    return () -> cause = cause.filter(other -> other != fault);
  }

  private Runnable injectStall(Fault fault) {
    stall = Optional.of(fault);
    axis.block(true);
    return () -> {
      stall = stall.filter(other -> other != fault);
      axis.block(stall.isPresent());
      wake();
    };
  }
}
