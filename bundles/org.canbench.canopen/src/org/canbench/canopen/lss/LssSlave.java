package org.canbench.canopen.lss;

import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.canbench.transport.Frame;

/** A device's side of the layer setting services. */
public final class LssSlave {
  /** The device around it. */
  public interface Device {
    Identity identity();

    /** The ID in use, or {@link Lss#UNCONFIGURED}. */
    int nodeId();

    boolean hasBitRate(int kilobits);

    /** Resets communication, which puts {@link #pendingNodeId} to use. */
    void restart();

    /** The device keeps off the bus for twice the delay, and comes back at the pending bit rate. */
    void switchBitRate(Duration delay);
  }

  private final Device device;
  private final Consumer<Frame> bus;
  private final LssDialect dialect;
  private final Set<LssHabit> habits;
  private boolean configuring;
  private int storedNodeId;
  private int pendingNodeId;
  private OptionalInt storedBitRate = OptionalInt.empty();
  private OptionalInt pendingBitRate = OptionalInt.empty();
  private int selected;
  private int identified;
  private int scanned;

  public LssSlave(
      Device device, int nodeId, LssDialect dialect, Set<LssHabit> habits, Consumer<Frame> bus) {
    this.habits = habits;
    this.device = device;
    this.dialect = dialect;
    this.bus = bus;
    storedNodeId = nodeId;
    pendingNodeId = nodeId;
  }

  /** What was not stored is lost. */
  public void powerUp() {
    pendingNodeId = storedNodeId;
    pendingBitRate = storedBitRate;
    reset();
  }

  /** For each reset of communication. */
  public void reset() {
    configuring = false;
    selected = 0;
    identified = 0;
    scanned = 0;
  }

  public int pendingNodeId() {
    return pendingNodeId;
  }

  /** For devices that give up their ID by themselves. */
  public void unconfigure() {
    pendingNodeId = Lss.UNCONFIGURED;
  }

  /** In kbit/s; empty until a master has set one. */
  public OptionalInt pendingBitRate() {
    return pendingBitRate;
  }

  public void receive(Frame frame) {
    if (!frame.carries(Lss.MASTER_ID)
        || frame.length() == 0
        || frame.length() < 8 && !dialect.shortFrames()) {
      return;
    }
    Frame request =
        frame.length() == 8 ? frame : Frame.of(frame.id(), Arrays.copyOf(frame.data(), 8));
    int command = request.at(0);
    if (command >= Lss.IDENTIFY
        && command <= Lss.IDENTIFY_UNCONFIGURED
        && habits.contains(LssHabit.LACKS_IDENTIFY)) {
      return;
    }
    if (command == Lss.SWITCH_GLOBAL) {
      switchGlobally(request.at(1));
    } else if (command >= Lss.IDENTIFY && command < Lss.IDENTIFY_UNCONFIGURED) {
      identify(command - Lss.IDENTIFY, request.unsigned(1, 4));
    } else if (command == Lss.IDENTIFY_UNCONFIGURED && isUnconfigured()) {
      answer(Lss.IS_UNCONFIGURED, 0, 0);
    } else if (configuring) {
      configure(request);
    } else if (command >= Lss.SELECT && command < Lss.SELECTED) {
      select(command - Lss.SELECT, request.unsigned(1, 4));
    } else if (command == Lss.FASTSCAN
        && dialect.fastscans()
        && (isUnconfigured() || habits.contains(LssHabit.SCANS_WITH_AN_ID))) {
      fastscan(request.unsigned(1, 4), request.at(5), request.at(6), request.at(7));
    }
  }

  private boolean isUnconfigured() {
    return device.nodeId() == Lss.UNCONFIGURED && pendingNodeId == Lss.UNCONFIGURED;
  }

  private void switchGlobally(int mode) {
    if (mode == 1) {
      configuring = true;
      if (dialect.answersGlobalSwitch()) {
        answer(Lss.SELECTED, 0, 0);
      }
    } else if (mode == 0) {
      reset();
      if (device.nodeId() == Lss.UNCONFIGURED
          && pendingNodeId != Lss.UNCONFIGURED
          && !habits.contains(LssHabit.WAITS_FOR_A_RESET)) {
        device.restart();
      }
    }
  }

  private void select(int part, long value) {
    selected =
        (part == 0 || part == selected) && value == device.identity().part(part) ? part + 1 : 0;
    if (selected == Identity.PARTS) {
      configuring = true;
      answer(Lss.SELECTED, 0, 0);
    }
  }

  private void identify(int step, long value) {
    long own = device.identity().part(step < 2 ? step : step / 2 + 1);
    boolean fits = step < 2 ? own == value : step % 2 == 0 ? own >= value : own <= value;
    identified = (step == 0 || step == identified) && fits ? step + 1 : 0;
    if (identified == Lss.IDENTIFY_UNCONFIGURED - Lss.IDENTIFY) {
      answer(Lss.IDENTIFIED, 0, 0);
    }
  }

  private void fastscan(long value, int bit, int part, int next) {
    if (bit == Lss.FASTSCAN_RESTART) {
      scanned = 0;
      answer(Lss.IDENTIFIED, 0, 0);
    } else if (bit < 32
        && part == scanned
        && next < Identity.PARTS
        && (value ^ device.identity().part(part)) >>> bit == 0) {
      if (bit == 0 && next != part) {
        // Only a master that has matched all four parts in turn has singled this device out.
        configuring = part == Identity.PARTS - 1;
        scanned = next == part + 1 ? next : 0;
      }
      answer(Lss.IDENTIFIED, 0, 0);
    }
  }

  private void configure(Frame request) {
    int command = request.at(0);
    switch (command) {
      case Lss.SET_NODE_ID -> {
        boolean valid = Lss.isNodeId(request.at(1)) || request.at(1) == Lss.UNCONFIGURED;
        pendingNodeId = valid ? request.at(1) : pendingNodeId;
        confirm(command, valid);
      }
      case Lss.SET_BIT_TIMING -> {
        boolean valid =
            request.at(1) == 0
                && request.at(2) < Lss.BIT_RATES.size()
                && device.hasBitRate(Lss.BIT_RATES.get(request.at(2)));
        pendingBitRate = valid ? OptionalInt.of(Lss.BIT_RATES.get(request.at(2))) : pendingBitRate;
        confirm(command, valid);
      }
      case Lss.ACTIVATE_BIT_TIMING ->
          device.switchBitRate(Duration.ofMillis(request.unsigned(1, 2)));
      case Lss.STORE -> {
        store();
        answer(command, dialect.stores() ? 0 : 1, 2);
      }
      case Lss.INQUIRE_NODE_ID -> {
        boolean waits =
            device.nodeId() == Lss.UNCONFIGURED && habits.contains(LssHabit.WAITS_FOR_A_RESET);
        answer(command, waits ? pendingNodeId : device.nodeId(), 1);
      }
      case Lss.FASTSCAN -> {
        if (habits.contains(LssHabit.ANSWERS_WHILE_SELECTED)) {
          answer(Lss.IDENTIFIED, 0, 0);
        }
      }
      default -> {
        if (command >= Lss.INQUIRE_IDENTITY && command < Lss.INQUIRE_NODE_ID) {
          answer(command, device.identity().part(command - Lss.INQUIRE_IDENTITY), 4);
        }
      }
    }
  }

  /** A device without the store service keeps each setting at once. */
  private void confirm(int command, boolean done) {
    if (!dialect.stores()) {
      store();
    }
    answer(command, done ? 0 : 1, 2);
  }

  /** Also for devices that keep a new ID without being told. */
  public void store() {
    storedNodeId = pendingNodeId;
    storedBitRate = pendingBitRate;
  }

  private void answer(int command, long data, int bytes) {
    bus.accept(Lss.frame(Lss.SLAVE_ID, dialect, command, data, bytes));
  }
}
