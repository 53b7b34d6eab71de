package org.canbench.instruments.drive;

import org.canbench.canopen.drive.DriveState;
import org.canbench.instruments.drive.Controlword.Command;

/** The state machine, with the option codes that say how the axis stops on the way. */
final class PowerStage {
  private static final int QUICK_STOP_OPTION = 0x605A;
  private static final int SHUTDOWN_OPTION = 0x605B;
  private static final int DISABLE_OPTION = 0x605C;
  private static final int FAULT_OPTION = 0x605E;
  private static final int FIRST_HOLDING_OPTION = 5;

  /** How long a quick stop lasts at the least, as if a brake had to close. */
  private static final double QUICK_STOP_SECONDS = 0.05;

  private final Dwell stopping;
  private final DriveObjects objects;
  private final Axis axis;
  private boolean mayEndStop;
  private DriveState state = DriveState.SWITCH_ON_DISABLED;

  PowerStage(Machine machine) {
    objects = machine.objects();
    axis = machine.axis();
    stopping = machine.dwell();
  }

  DriveState state() {
    return state;
  }

  /** For a restart, and for a fault reset. */
  void reset() {
    state = DriveState.SWITCH_ON_DISABLED;
  }

  void trip() {
    state = state.isPowered() ? DriveState.FAULT_REACTION_ACTIVE : DriveState.FAULT;
  }

  /** Makes the transition that is due, if there is one. */
  void follow(Command command) {
    state =
        switch (state) {
          case SWITCH_ON_DISABLED ->
              command == Command.SHUTDOWN ? DriveState.READY_TO_SWITCH_ON : state;
          case READY_TO_SWITCH_ON, SWITCHED_ON -> goalOf(command);
          case OPERATION_ENABLED -> whileEnabled(command);
          case QUICK_STOP_ACTIVE -> whileStopping(command);
          case FAULT_REACTION_ACTIVE -> isDone(FAULT_OPTION, 2) ? DriveState.FAULT : state;
          default -> state;
        };
    boolean isStopping = state == DriveState.QUICK_STOP_ACTIVE;
    mayEndStop =
        stopping.lasted(isStopping, QUICK_STOP_SECONDS) || objects.get(QUICK_STOP_OPTION, 2) == 0;
  }

  private DriveState goalOf(Command command) {
    return switch (command) {
      case DISABLE_VOLTAGE, QUICK_STOP -> DriveState.SWITCH_ON_DISABLED;
      case SHUTDOWN -> DriveState.READY_TO_SWITCH_ON;
      case SWITCH_ON -> DriveState.SWITCHED_ON;
      case ENABLE_OPERATION -> DriveState.OPERATION_ENABLED;
      case NONE -> state;
    };
  }

  private DriveState whileEnabled(Command command) {
    return switch (command) {
      case QUICK_STOP -> DriveState.QUICK_STOP_ACTIVE;
      case SHUTDOWN -> isDone(SHUTDOWN_OPTION, 0) ? goalOf(command) : state;
      case SWITCH_ON -> isDone(DISABLE_OPTION, 1) ? goalOf(command) : state;
      default -> goalOf(command);
    };
  }

  private DriveState whileStopping(Command command) {
    boolean holds = objects.get(QUICK_STOP_OPTION, 2) >= FIRST_HOLDING_OPTION;
    if (command == Command.DISABLE_VOLTAGE
        || !holds && isDone(QUICK_STOP_OPTION, 2) && mayEndStop) {
      return DriveState.SWITCH_ON_DISABLED;
    }
    return holds && command == Command.ENABLE_OPERATION ? DriveState.OPERATION_ENABLED : state;
  }

  /** Option 0 removes power at once. All others stop the axis first. */
  private boolean isDone(int option, int usual) {
    return objects.get(option, usual) == 0 || axis.stands();
  }

  /** Whether a stop in this state takes the steeper ramp. */
  boolean stopsQuickly() {
    return state != DriveState.OPERATION_ENABLED
        && objects.get(state == DriveState.QUICK_STOP_ACTIVE ? QUICK_STOP_OPTION : FAULT_OPTION, 2)
                % 4
            != 1;
  }
}
