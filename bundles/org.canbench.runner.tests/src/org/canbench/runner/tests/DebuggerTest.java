package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.installation.Claims;
import org.canbench.installation.Connector;
import org.canbench.instruments.Instruments;
import org.canbench.runner.Cancellation;
import org.canbench.runner.Controls;
import org.canbench.runner.Operator;
import org.canbench.runner.Runner;
import org.canbench.runner.engine.Debugger;
import org.canbench.runner.result.TestResult;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebuggerTest implements Debugger.Listener {
  private static final String SEQUENCE =
      """
      import "lab.bench"
      procedure twice(x: V): V {
        let y = 2 * x
        return y
      }
      test "t" {
        supply.start()
        sweep n from 1 to 3 step 1 {
          let level = twice(n * 1 V)
          print level; print now()
        }
      }
      """;

  private final Debugger debugger = new Debugger(() -> Lab.LANGUAGE, this);
  private final Cancellation cancellation = new Cancellation();
  private final List<String> halts = new ArrayList<>();
  private final Deque<Debugger.Step> steps = new ArrayDeque<>();

  @TempDir Path folder;

  /** With no step left, the user presses Terminate. */
  @Override
  public void halted(List<Debugger.Call> stack, boolean atBreakpoint) {
    halts.add(
        stack.stream()
            .map(
                call ->
                    call.name()
                        + ":"
                        + call.location().line()
                        + call.variables().stream()
                            .map(variable -> " " + variable.name() + "=" + variable.value())
                            .collect(Collectors.joining()))
            .collect(Collectors.joining(" < ")));
    Optional.ofNullable(steps.poll()).ifPresentOrElse(debugger::proceed, cancellation::request);
  }

  @Override
  public void resumed() {
    // Only the halts are compared.
  }

  private TestResult debug(int line, String condition, Debugger.Step... commands) throws Exception {
    Path file = new Lab(folder).write("a.seq", SEQUENCE);
    steps.addAll(List.of(commands));
    debugger.setBreakpoints(List.of(new Debugger.Breakpoint(file, line, condition)));
    return Runner.run(
            Lab.plan(file, Map.of()),
            Connector.simulated(Instruments.behaviours()),
            new Claims(),
            new Controls(List.of(), cancellation, Operator.ABSENT, Optional.of(debugger), false))
        .tests()
        .get(0);
  }

  @Test
  void stepsIntoOverAndOutWithVariablesInTheirUnits() throws Exception {
    assertEquals(
        Verdict.NOT_CHECKED,
        debug(
                9,
                "n == 2 and supply.outputOn",
                Debugger.Step.INTO,
                Debugger.Step.OVER,
                Debugger.Step.OUT,
                Debugger.Step.RESUME)
            .verdict());
    assertEquals(
        List.of(
            "t:9 n=2",
            "twice():3 x=2 V < t:9 n=2",
            "twice():4 x=2 V y=4 V < t:9 n=2",
            "t:10 n=2 level=4 V"),
        halts);
  }

  @Test
  void aLineHaltsOnceEachTimeRoundAndTerminateEndsSafely() throws Exception {
    TestResult result = debug(10, "", Debugger.Step.RESUME);
    assertEquals(List.of("t:10 n=1 level=2 V", "t:10 n=2 level=4 V"), halts);
    assertEquals(
        "interrupted [supply: safe state confirmed]", result.verdict() + " " + result.safeStates());
  }

  @Test
  void aFaultyConditionHaltsAndSaysWhy() throws Exception {
    assertContains(debug(9, "n > 1 V").log().toString(), "condition is faulty: '>' cannot combine");
    assertEquals(List.of("t:9 n=1"), halts);
  }
}
