package org.canbench.runner.tests;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.canbench.installation.BadInputException;
import org.canbench.installation.BusChoice;
import org.canbench.installation.ChosenBuses;
import org.canbench.installation.Claims;
import org.canbench.installation.Connector;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Controls;
import org.canbench.runner.Runner;
import org.canbench.runner.plan.RunPlan;
import org.canbench.runner.result.RunResult;
import org.canbench.testing.Lab;

/** Runs a sequence with the URIs that a user would give. */
final class LiveInstruments {

  private LiveInstruments() {}

  static RunResult run(Path sequence, String... uris)
      throws BadInputException, Claims.TakenException {
    return run(sequence, new Cancellation(), uris);
  }

  static RunResult run(Path sequence, Cancellation cancellation, String... uris)
      throws BadInputException, Claims.TakenException {
    RunPlan plan = Lab.plan(sequence, Map.of());
    Connector connector =
        ChosenBuses.forRun(
            BusChoice.parse(List.of(uris)),
            List.of(plan.tests().get(0).bench()),
            PumpRig.INSTALLATION);
    try (Claims claims = new Claims()) {
      plan.claimNodes(claims, connector, warning -> {});
      return Runner.run(plan, connector, claims, Controls.unattended(List.of(), cancellation));
    }
  }
}
