package org.canbench.lang.eval;

import java.time.Duration;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Sync;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Produce;

/** Reads the operands of statements that repeat, the same way before and during a run. */
public final class TaskStatements {
  private static final int HIGHEST_COB_ID = 0x3FFFFFFF;

  private TaskStatements() {}

  public static Duration periodOf(Expression period, Evaluator evaluator) {
    Duration time = evaluator.quantity(period).toDuration();
    if (time.toMillis() < 1) {
      throw new ValueException("the period must be 1 ms or more");
    }
    return time;
  }

  public static CobId syncIdOf(Produce sync, Evaluator evaluator) {
    if (sync.getIdentifier() == null) {
      return Sync.DEFAULT_ID;
    }
    CobId id =
        new CobId(evaluator.quantity(sync.getIdentifier()).toInt("a COB-ID", 0, HIGHEST_COB_ID));
    if (!id.isAssignable()) {
      throw new ValueException(
          String.format("0x%X belongs to another service, or needs bit 29 as well", id.bits()));
    }
    return id;
  }

  /** Zero for a SYNC without a counter. */
  public static int counterOf(Produce sync, Evaluator evaluator) {
    return sync.getCounter() == null
        ? 0
        : evaluator.quantity(sync.getCounter()).toInt("the counter's highest value", 2, 240);
  }

  public static int nodeIdOf(Produce heartbeat, Evaluator evaluator) {
    return evaluator.quantity(heartbeat.getIdentifier()).toInt("a node ID", 1, 127);
  }

  /** Refuses what the run would. */
  public static void admit(Produce produce, Evaluator evaluator) {
    periodOf(produce.getPeriod(), evaluator);
    if (produce.isSync()) {
      syncIdOf(produce, evaluator);
      counterOf(produce, evaluator);
    } else {
      nodeIdOf(produce, evaluator);
    }
  }
}
