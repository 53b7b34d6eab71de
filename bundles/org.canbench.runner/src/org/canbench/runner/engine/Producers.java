package org.canbench.runner.engine;

import java.time.Duration;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.connection.BusOwner;
import org.canbench.connection.BusSync;
import org.canbench.connection.CyclicFrames;
import org.canbench.device.Bus;
import org.canbench.device.Node;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Produce;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.TaskStatements;
import org.canbench.transport.Frame;

/** The SYNC and the heartbeat that a test produces. Timers send them, so no task holds them up. */
final class Producers {
  private Producers() {}

  static void start(Produce produce, Activation activation, Execution execution) {
    Evaluator evaluator = activation.evaluator();
    SessionServices services = execution.services();
    Bus bus =
        produce.getPlace() == null
            ? execution.access(activation.self().orElseThrow()).node().bus()
            : services.buses().subjectOf(produce.getPlace(), evaluator).bus();
    BusOwner owner = services.connection().owner(bus);
    Duration period = TaskStatements.periodOf(produce.getPeriod(), evaluator);
    new BusAccess(owner, execution.pacer()).requireWhole();
    if (produce.isSync()) {
      BusSync.Production production =
          owner
              .sync()
              .produce(
                  TaskStatements.syncIdOf(produce, evaluator),
                  period,
                  TaskStatements.counterOf(produce, evaluator));
      execution.activities().add(new SyncUse(owner, production, execution));
      return;
    }
    int id = TaskStatements.nodeIdOf(produce, evaluator);
    for (Node node : services.connection().bench().canopenNodes(bus)) {
      if (node.number() == id) {
        throw new ValueException("that heartbeat would pass for the one of " + node);
      }
    }
    Frame beat = NmtState.OPERATIONAL.heartbeat(id);
    execution
        .activities()
        .add(new Heartbeat(new CyclicFrames(owner, () -> beat, period, () -> {})));
  }

  /** Returns when our next SYNC has left, with the number of its period. */
  static Value awaitSync(BusAccess bus, Execution execution) {
    BusSync sync = bus.owner().sync();
    BusSync.Production production =
        sync.production()
            .orElseThrow(
                () -> new ValueException("awaitSync needs a 'produce sync' on that bus before it"));
    long last = production.cycle();
    bus.pacer()
        .await(
            () ->
                production.cycle() != last
                    || sync.production().filter(production::equals).isEmpty()
                    || bus.owner().fault().isPresent());
    bus.requireWhole();
    if (production.cycle() == last) {
      throw new ValueException("the SYNC has ended with the block that produced it");
    }
    execution.pdos().enterCycle(bus.owner());
    return Quantity.of(production.cycle());
  }

  private record Heartbeat(CyclicFrames frames) implements Activity {
    @Override
    public void finish() {
      // Nothing depends on a last beat.
    }

    @Override
    public void stop() {
      frames.cancel();
    }

    @Override
    public boolean hasEnded() {
      return frames.hasEnded();
    }
  }

  private static final class SyncUse implements Activity {
    private final BusOwner bus;
    private final BusSync.Production production;
    private final Execution execution;
    private boolean released;

    SyncUse(BusOwner bus, BusSync.Production production, Execution execution) {
      this.bus = bus;
      this.production = production;
      this.execution = execution;
    }

    /** The last RPDOs get their SYNC at its usual time. */
    @Override
    public void finish() {
      if (bus.sync().isAwaited()) {
        awaitSync(new BusAccess(bus, execution.pacer()), execution);
      }
    }

    @Override
    public void stop() {
      if (!released) {
        released = true;
        production.release();
        if (production.isRivalled()) {
          execution
              .services()
              .log()
              .warning("Another device produces a SYNC on the bus " + bus.bus().name() + " too");
        }
      }
    }

    @Override
    public boolean hasEnded() {
      return production.isHandedOver();
    }
  }
}
