package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.canbench.installation.Claims;
import org.canbench.installation.Connector;
import org.canbench.instruments.Instruments;
import org.canbench.lang.model.Imports;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
  private static final String LIMITED =
      """
      import "lab.bench"
      test "t" (level: V = 10 V range 0 V .. 60 V, unit: TopCon = supply) {
        let gain = 2
        sweep n in [1] {
          check gain * level < 100 V
        }
      }
      """;

  private final Debugger debugger = new Debugger(() -> Lab.LANGUAGE, this);
  private final Cancellation cancellation = new Cancellation();
  private final List<String> halts = new ArrayList<>();
  private final List<String> taskLists = new ArrayList<>();
  private final Deque<Debugger.Step> steps = new ArrayDeque<>();

  private final List<CompletableFuture<Void>> changes = new ArrayList<>();
  private List<String> typed = List.of();
  private String text = SEQUENCE;
  @TempDir Path folder;

  @Override
  public void testStarted(String title) {
    // The halts show it too.
  }

  /** With no step left, the user presses Terminate. */
  @Override
  public void halted(List<Debugger.Task> tasks, boolean atBreakpoint) {
    List<Debugger.Call> stack = tasks.get(0).stack();
    taskLists.add(
        tasks.stream()
            .map(task -> task.name() + ":" + task.stack().get(0).line())
            .collect(Collectors.joining(", ")));
    halts.add(
        stack.stream()
            .map(
                call ->
                    call.name()
                        + ":"
                        + call.line()
                        + call.variables().stream()
                            .map(variable -> " " + variable.name() + "=" + variable.value())
                            .collect(Collectors.joining()))
            .collect(Collectors.joining(" < ")));
    for (String change : typed) {
      String[] parts = change.split("=");
      stack.get(0).variables().stream()
          .filter(variable -> variable.name().equals(parts[0]))
          .forEach(variable -> changes.add(debugger.change(variable, parts[1])));
    }
    CompletableFuture.allOf(changes.toArray(CompletableFuture<?>[]::new))
        .whenComplete(
            (done, refusal) ->
                Optional.ofNullable(steps.poll())
                    .ifPresentOrElse(debugger::proceed, cancellation::request));
  }

  @Override
  public void resumed() {
    // Only the halts are compared.
  }

  private TestResult debug(int line, String condition, Debugger.Step... commands) throws Exception {
    Path file = new Lab(folder).write("a.seq", text);
    steps.addAll(List.of(commands));
    debugger.setBreakpoints(List.of(new Debugger.Breakpoint(Imports.uriOf(file), line, condition)));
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
  void showsEveryTaskAndStepsWithinOne() throws Exception {
    text =
        """
        import "lab.bench"
        test "t" {
          background "poll" every 1 ms { let a = supply.voltage }
          parallel {
            branch "slow" {
              wait 30 ms
              print 1
            }
            sweep n from 1 to 9 step 1 {
              wait 10 ms
            }
          }
          print 2
        }
        """;
    Debugger.Step over = Debugger.Step.OVER;
    debug(4, "", Debugger.Step.INTO, over, over, over, Debugger.Step.RESUME);
    assertEquals(
        List.of(
            "t:4, poll:3",
            "slow:5, t:4, poll:3, branch 2:4",
            "slow:6, t:4, poll:3, branch 2:4",
            "slow:7, t:4, poll:3, branch 2:10",
            "t:13, poll:3"),
        taskLists);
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

  @Test
  void stepIntoEntersABuiltInProcedure() throws Exception {
    debug(7, "", Debugger.Step.INTO, Debugger.Step.OUT);
    assertTrue(halts.get(1).matches("supply\\.start\\(\\):\\d+ < t:7"), halts::toString);
    assertEquals("t:8", halts.get(2));
  }

  @Test
  void stepOverPassesABuiltInProcedure() throws Exception {
    debug(7, "", Debugger.Step.OVER);
    assertEquals(List.of("t:7", "t:8"), halts);
  }

  @Test
  void aChangedVariableCountsAndLeavesAWarning() throws Exception {
    text = LIMITED;
    typed = List.of("level=50000 mV", "gain=3");
    TestResult result = debug(5, "", Debugger.Step.RESUME);
    assertEquals("150 V", result.failedChecks().get(0).valueText());
    assertEquals(
        List.of(
            "level was changed in the debugger from 10 V to 50 V",
            "gain was changed in the debugger from 2 to 3"),
        result.warnings());
  }

  @ParameterizedTest
  @CsvSource({
    "level=61 V, 61 V is outside the range of level",
    "level=5 A, expected a voltage",
    "level=5, add a unit",
    "gain=much, expected a plain number",
    "n=2, n cannot be changed",
    "unit=ripple, unit cannot be changed"
  })
  void aRefusedValueChangesNothing(String change, String reason) throws Exception {
    text = LIMITED;
    typed = List.of(change);
    TestResult result = debug(5, "", Debugger.Step.RESUME);
    assertContains(
        assertThrows(ExecutionException.class, changes.get(0)::get).getMessage(), reason);
    assertEquals("20 V []", result.measurements().get(0).valueText() + " " + result.warnings());
  }

  @Test
  void theStackNamesTheCase() throws Exception {
    Files.writeString(folder.resolve("levels.csv"), "case,level\nlow,1 V\nhigh,2 V\n");
    text = "test \"t\" (level: V) cases \"levels.csv\" {\n  check level > 0 V\n}";
    debug(2, "", Debugger.Step.RESUME, Debugger.Step.RESUME);
    assertEquals(List.of("t [low]:2 level=1 V", "t [high]:2 level=2 V"), halts);
  }
}
