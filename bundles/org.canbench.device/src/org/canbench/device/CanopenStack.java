package org.canbench.device;

import java.util.Arrays;
import java.util.Set;
import org.canbench.canopen.lss.LssHabit;

/** A CANopen stack whose habits a simulated node can take on. */
public enum CanopenStack {
  LELY(LssHabit.SCANS_WITH_AN_ID, LssHabit.WAITS_FOR_A_RESET),
  CANOPENNODE(LssHabit.ANSWERS_WHILE_SELECTED, LssHabit.LACKS_IDENTIFY),
  /** No real stack: it has the habits of both, and every lock that CiA 301 allows. */
  STRICT(LssHabit.values());

  private final Set<LssHabit> lssHabits;

  CanopenStack(LssHabit... lssHabits) {
    this.lssHabits = Set.of(lssHabits);
  }

  /** Throws an IllegalArgumentException that lists the names. */
  public static CanopenStack parse(String name) {
    return Arrays.stream(values())
        .filter(stack -> stack.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + name + "' is no known stack; write lely, canopennode or strict"));
  }

  public Set<LssHabit> lssHabits() {
    return lssHabits;
  }
}
