package org.canbench.instruments.tests;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.simulation.Behaviour;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.SimulatedNode;

/**
 * A drive that shares no code with the simulated axis, and is less kind. It acts on a controlword
 * only after 40 ms, shows old status bits for longer, wakes up with old targets, and has the habits
 * that users report of real drives. Its speeds are in steps per second.
 */
final class MockDrive implements Behaviour {
  enum Habit {
    REFUSES_A_MODE_DURING_HALT,
    SHOWS_MODE_MINUS_ONE_FOR_SIX_SECONDS,
    NEVER_REACHES_AFTER_HOMING,
    KEEPS_HOMING_METHOD_37,
    HOMES_FOR_FORTY_SECONDS,
    ACTS_BEFORE_SYNC,
    NEEDS_MODE_1_AT_START,
    NEEDS_BIT_5,
    CLEARS_INVERTER_TARGET_ON_ENABLING,
    HAS_NO_MAINS,
    MISSES_A_QUICK_EDGE,
    IGNORES_SET_POINTS_DURING_HALT,
    HAS_NOISY_SPEED,
    KEEPS_ATTAINED_WHILE_HOMING,
    REFUSES_QUICK_STOP,
    IGNORES_QUICK_STOP,
    IGNORES_STOPS,
    FAILS_HOMING
  }

  private static final int LATENCY = 40;
  private static final int STALE = 150;
  private static final int DISABLED = 0x40;
  private static final int READY = 0x21;
  private static final int ON = 0x23;
  private static final int ENABLED = 0x27;
  private static final int STOPPING = 0x07;
  private static final int FAULT = 0x08;

  private record Order(long due, int word) {}

  /** What a careful master would never have caused. */
  final List<String> harm = new ArrayList<>();

  final Set<Habit> habits = EnumSet.noneOf(Habit.class);
  int state = DISABLED;
  int word;
  int firstMode;
  int quickStopOption = 2;
  double position = 7000;
  double speed;
  int largestStride;
  long homings;

  private final Deque<Order> orders = new ArrayDeque<>();
  private final Random noise = new Random(1);
  private SimulatedNode node;
  private long millis;
  private int mode;
  private long modeAt;
  private long wordAt;
  private long enabledAt;
  private long startedAt = -STALE;
  private int statusAtStart;
  private int status;
  private double goal = position;
  private boolean acknowledged;
  private boolean homed = true;
  private boolean homingFailed;
  private long movesAt;
  private long homeAt;
  private boolean sawMode1;

  MockDrive(Habit... given) {
    habits.addAll(List.of(given));
  }

  boolean hasPower() {
    return state == ENABLED || state == STOPPING;
  }

  void trip() {
    state = FAULT;
  }

  private int get(int index) {
    return (int) node.get(Address.of(index));
  }

  private void set(int index, double value) {
    node.set(Address.of(index), value);
  }

  @Override
  public void install(BehaviourContext context) {
    node = context.node();
    node.onReset(
        reset -> {
          mode = firstMode;
          set(0x6060, mode);
          set(0x605A, quickStopOption);
          set(0x60FF, 900);
          set(0x6042, 900);
          set(0x6071, 300);
          set(0x607A, -50_000);
        });
    node.onWrite(Address.of(0x6040), value -> takeWord((int) value));
    node.onWrite(Address.of(0x6060), value -> takeMode((int) value));
    context
        .channel()
        .listen(
            frame -> {
              if (frame.id() == 0x305 && habits.contains(Habit.ACTS_BEFORE_SYNC)) {
                set(0x607A, (int) frame.unsigned(0, 4));
              }
            });
    context.scheduler().every(Duration.ofMillis(1), this::tick);
  }

  private void takeWord(int given) throws SdoException {
    if (habits.contains(Habit.REFUSES_QUICK_STOP) && (given & 0x06) == 0x02) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
    orders.add(new Order(millis + LATENCY, given));
  }

  private void takeMode(int wanted) throws SdoException {
    if (wanted == get(0x6060)) {
      return;
    }
    if (habits.contains(Habit.REFUSES_A_MODE_DURING_HALT) && (get(0x6040) & 0x100) != 0) {
      throw SdoException.refusal(AbortCode.DEVICE_STATE);
    }
    sawMode1 |= wanted == 1;
    modeAt =
        millis + (habits.contains(Habit.SHOWS_MODE_MINUS_ONE_FOR_SIX_SECONDS) ? 6000 : LATENCY);
    mode = -1;
  }

  private void tick() {
    millis++;
    if (mode == -1 && millis >= modeAt) {
      mode = get(0x6060);
      goal = position;
      noteOldTarget();
    }
    while (!orders.isEmpty() && orders.peek().due <= millis) {
      obey(orders.remove().word);
    }
    if (habits.contains(Habit.KEEPS_HOMING_METHOD_37)) {
      set(0x6098, 37);
    }
    if (habits.contains(Habit.HAS_NO_MAINS) && state == ENABLED && millis - enabledAt > 3000) {
      state = DISABLED;
    }
    move();
    show();
  }

  private void obey(int next) {
    int rising = next & ~word;
    boolean hadPower = hasPower();
    int before = state;
    if (state == FAULT) {
      boolean seen = !habits.contains(Habit.MISSES_A_QUICK_EDGE) || millis - wordAt >= 5;
      state = (rising & 0x80) != 0 && seen ? DISABLED : FAULT;
    } else if (!habits.contains(Habit.IGNORES_STOPS) || state != ENABLED) {
      state = stateAfter(next);
    }
    word = next;
    wordAt = millis;
    if (hadPower && !hasPower() && speed != 0) {
      harm.add("power was removed at speed " + speed);
    }
    if (state == ENABLED && before != ENABLED) {
      enabledAt = millis;
      goal = position;
      noteOldTarget();
      if (habits.contains(Habit.CLEARS_INVERTER_TARGET_ON_ENABLING)) {
        set(0x6042, 0);
      }
    }
    acknowledged &= (word & 0x10) != 0;
    if ((rising & 0x10) != 0 && state == ENABLED) {
      start();
    }
  }

  private int stateAfter(int next) {
    if ((next & 0x02) == 0) {
      return DISABLED;
    } else if ((next & 0x04) == 0 && habits.contains(Habit.IGNORES_QUICK_STOP)) {
      return state;
    } else if ((next & 0x04) == 0) {
      return hasPower() && quickStopOption != 0 ? STOPPING : DISABLED;
    } else if (state == STOPPING) {
      return (next & 0x0F) == 0x0F && quickStopOption >= 5 ? ENABLED : STOPPING;
    } else if ((next & 0x01) == 0) {
      return habits.contains(Habit.NEEDS_MODE_1_AT_START) && !sawMode1 ? DISABLED : READY;
    } else if (state == DISABLED) {
      return DISABLED;
    }
    // It takes no short cut from "ready".
    return (next & 0x08) == 0 ? ON : state == READY ? READY : ENABLED;
  }

  private void noteOldTarget() {
    int distance =
        switch (mode) {
          case 2 -> get(0x6042);
          case 3 -> get(0x60FF);
          case 4 -> get(0x6071);
          case 8 -> get(0x607A) - (int) Math.round(position);
          default -> 0;
        };
    if (state == ENABLED && distance != 0) {
      harm.add("mode " + mode + " began with an old target, " + distance + " away");
    }
  }

  private void start() {
    boolean ignored =
        habits.contains(Habit.NEEDS_BIT_5) && (word & 0x20) == 0
            || habits.contains(Habit.IGNORES_SET_POINTS_DURING_HALT) && (word & 0x100) != 0;
    if (mode == 1 && !ignored) {
      movesAt = goal == position ? millis + STALE : movesAt;
      goal = get(0x607A);
      acknowledged = true;
    } else if (mode == 6) {
      homed = habits.contains(Habit.KEEPS_ATTAINED_WHILE_HOMING);
      homingFailed = false;
      boolean slow = habits.contains(Habit.HOMES_FOR_FORTY_SECONDS);
      homeAt = millis + (get(0x6098) >= 35 ? 1 : slow ? 40_000 : 600);
    }
    startedAt = millis;
    statusAtStart = status;
  }

  private boolean isHalted() {
    return (word & 0x100) != 0 && !habits.contains(Habit.IGNORES_STOPS);
  }

  private void move() {
    double before = position;
    if (state == ENABLED && mode == 8) {
      position = get(0x607A);
      speed = (position - before) * 1000;
      largestStride = Math.max(largestStride, (int) Math.abs(position - before));
    } else if (state == ENABLED && mode == 1 && !isHalted()) {
      position += millis < movesAt ? 0 : Math.max(-10, Math.min(10, goal - position));
      speed = (position - before) * 1000;
    } else {
      double change = hasPower() ? 20 : 1;
      speed += Math.max(-change, Math.min(change, wantedSpeed() - speed));
      position += speed / 1000;
    }
    state = state == STOPPING && speed == 0 && quickStopOption < 5 ? DISABLED : state;
    if (homeAt != 0 && millis >= homeAt && (word & 0x10) != 0) {
      homeAt = 0;
      homingFailed = habits.contains(Habit.FAILS_HOMING);
      homed = !homingFailed;
      homings++;
      position = 0;
      speed = 0;
    }
  }

  private double wantedSpeed() {
    if (habits.contains(Habit.IGNORES_STOPS) && speed != 0) {
      return speed < 500 ? 500 : speed;
    }
    if (state != ENABLED || isHalted() || habits.contains(Habit.HAS_NO_MAINS)) {
      return 0;
    }
    return switch (mode) {
      case 2 -> (word & 0x70) == 0x70 ? get(0x6042) : 0;
      case 3 -> get(0x60FF);
      case 4 -> get(0x6071);
      case 6 -> homeAt != 0 && (word & 0x10) != 0 && millis - startedAt > 2 * STALE ? -400 : 0;
      default -> 0;
    };
  }

  private void show() {
    boolean reached =
        switch (mode) {
          case 1 -> isHalted() ? speed == 0 : position == goal;
          case 6 -> homeAt == 0 && !habits.contains(Habit.NEVER_REACHES_AFTER_HOMING);
          default -> speed == wantedSpeed();
        };
    boolean bit12 = mode == 1 ? acknowledged : mode == 6 ? homed : mode == 3 && speed == 0;
    int modeBits = (reached ? 0x400 : 0) | (bit12 ? 0x1000 : 0) | (homingFailed ? 0x2000 : 0);
    int stale = millis - startedAt >= STALE ? 0 : mode == 6 ? 0x3400 : 0x400;
    int supply = habits.contains(Habit.HAS_NO_MAINS) ? 0 : 0x10;
    // Bit 14 is the vendor's, and bit 5 means nothing in "switch on disabled".
    status =
        state
            | (state == DISABLED ? 0x20 : 0)
            | 0x4200
            | supply
            | modeBits & ~stale
            | statusAtStart & stale;
    set(0x6041, status);
    set(0x6061, mode);
    set(0x603F, state == FAULT ? 0x3210 : 0);
    set(0x6062, position);
    set(0x6064, position);
    set(0x606C, speed + (habits.contains(Habit.HAS_NOISY_SPEED) ? noise.nextInt(201) - 100 : 0));
    set(0x6044, speed);
    set(0x6077, hasPower() && mode == 4 ? get(0x6071) : 0);
  }
}
