package org.canbench.lang.behaviour;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.canbench.device.DescribedBehaviour;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Reaction;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Triggers;
import org.canbench.transport.Timer;

/** Runs the reactions that a description's simulator has, for one simulated device. */
public final class SimulatorCode {
  private static final Duration SHORTEST_WAIT = Duration.ofNanos(100_000);

  private final DeviceDecl description;
  private final SimulatorState state;
  private final DescribedBehaviour.Hardware hardware;
  private final Map<SimulatorActivation, Timer> waiting = new IdentityHashMap<>();
  private final Set<String> faultyPlaces = new HashSet<>();

  private SimulatorCode(
      DeviceDecl description, SimulatedDevice device, DescribedBehaviour.Hardware hardware) {
    this.description = description;
    this.hardware = hardware;
    state = new SimulatorState(description, device, hardware);
  }

  /** Empty for a description without reactions. It must be free of errors. */
  public static Optional<DescribedBehaviour> of(DeviceDecl description) {
    return Members.ofSimulator(description, Reaction.class).isEmpty()
        ? Optional.empty()
        : Optional.of(
            (device, hardware) -> new SimulatorCode(description, device, hardware).install());
  }

  private void install() {

    hardware.on(DescribedBehaviour.Event.RESET, this::reset);
    Map<String, List<Reaction>> byFrame = new HashMap<>();
    for (Reaction reaction : Members.ofSimulator(description, Reaction.class)) {
      if (Missing.of(reaction).isPresent()) {
        continue;
      }
      Optional<ScpiCodec> scpi = state.codecOf(Syntax.named(reaction.getSubject()));
      if (reaction.getPeriod() != null) {
        repeat(reaction);
      } else if (Triggers.isWrite(reaction) && scpi.isPresent()) {
        hardware.onCommand(scpi.get(), () -> run(begin(reaction)));
      } else if (Triggers.isWrite(reaction)) {
        hardware.onWrite(
            state.entryOf(reaction.getSubject(), Constants.evaluator()).address(),
            () -> run(begin(reaction)));
      } else if (Triggers.isReceive(reaction)) {
        byFrame
            .computeIfAbsent(
                Syntax.named(reaction.getSubject()).orElseThrow().getName(),
                any -> new ArrayList<>())
            .add(reaction);
      } else {
        hardware.on(Triggers.eventOf(reaction).orElseThrow(), () -> run(begin(reaction)));
      }
    }
    state.listen(
        frame -> byFrame.getOrDefault(frame, List.of()).forEach(reaction -> run(begin(reaction))));
  }

  private void reset() {
    waiting.values().forEach(Timer::cancel);
    waiting.clear();
    state.reset();
    run(
        new SimulatorActivation(
            state,
            Members.ofSimulator(description, Variable.class).stream()
                .filter(variable -> Missing.of(variable).isEmpty())
                .toList()));
  }

  /** A step that is still waiting is not begun a second time. */
  private void repeat(Reaction reaction) {
    AtomicReference<SimulatorActivation> last = new AtomicReference<>();
    hardware
        .scheduler()
        .every(
            Constants.evaluator().quantity(reaction.getPeriod()).toDuration(),
            () -> {
              if (!waiting.containsKey(last.get())) {
                last.set(begin(reaction));
                run(last.get());
              }
            });
  }

  private SimulatorActivation begin(Reaction reaction) {
    return new SimulatorActivation(state, reaction.getBody().getStatements());
  }

  /** Gives the abort code, if the code refuses a write. A fault ends only this run of it. */
  private OptionalInt run(SimulatorActivation activation) {
    waiting.remove(activation);
    try {
      activation
          .proceed()
          .map(time -> Collections.max(List.of(time, SHORTEST_WAIT)))
          .ifPresent(
              time ->
                  waiting.put(activation, hardware.scheduler().after(time, () -> run(activation))));
    } catch (SimulatorActivation.Refused e) {
      return OptionalInt.of(e.abortCode());
    } catch (SimulatorActivation.Fault e) {
      if (faultyPlaces.add(e.place())) {
        hardware.complain(e.getMessage());
      }
    }
    return OptionalInt.empty();
  }
}
