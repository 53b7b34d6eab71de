package org.canbench.simulation;

/** What a simulated device does beyond serving its dictionary. */
@FunctionalInterface
public interface Behaviour {
  /** Called once for each such device, before power-up. */
  void install(BehaviourContext context);
}
