package org.canbench.simulation;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Where a behaviour learns of events that concern the whole node. */
public final class Reactions {
  /** Makes an injected fault happen in the device. */
  @FunctionalInterface
  public interface FaultHook {
    /** Returns what ends the fault. It may be run more than once. */
    Runnable begin(Fault fault);
  }

  private final List<Runnable> writeHooks = new ArrayList<>();
  private final List<Runnable> lossHooks = new ArrayList<>();
  private final Map<Fault.Kind, FaultHook> faultHooks = new EnumMap<>(Fault.Kind.class);
  private final List<Runnable> faultEnds = new ArrayList<>();
  private final List<Runnable> syncHooks = new ArrayList<>();
  private boolean written;

  Reactions() {}

  /** Runs after a frame that wrote to the dictionary, once all the values of a PDO are there. */
  public void afterWrites(Runnable hook) {
    writeHooks.add(hook);
  }

  /** Runs when a watched heartbeat or the guarding stays away. */
  public void onMasterLost(Runnable hook) {
    lossHooks.add(hook);
  }

  public void onFault(Fault.Kind kind, FaultHook hook) {
    faultHooks.put(kind, hook);
  }

  /** Runs once the PDOs of a SYNC have been taken and sent. */
  void onSync(Runnable hook) {
    syncHooks.add(hook);
  }

  void synced() {
    settle();
    syncHooks.forEach(Runnable::run);
  }

  void written() {
    written = true;
  }

  void settle() {
    if (written) {
      written = false;
      writeHooks.forEach(Runnable::run);
    }
  }

  void masterLost() {
    lossHooks.forEach(Runnable::run);
  }

  boolean takes(Fault.Kind kind) {
    return faultHooks.containsKey(kind);
  }

  /** Returns what ends the fault. */
  Runnable begin(Fault fault) {
    Runnable end = takes(fault.kind()) ? faultHooks.get(fault.kind()).begin(fault) : () -> {};
    faultEnds.add(end);
    return end;
  }

  void endFaults() {
    faultEnds.forEach(Runnable::run);
    faultEnds.clear();
  }
}
