package org.canbench.runner.engine;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.device.formula.Comparison;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Await;
import org.canbench.lang.ast.Background;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Branch;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.CheckStatement;
import org.canbench.lang.ast.Expect;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Fail;
import org.canbench.lang.ast.Guard;
import org.canbench.lang.ast.If;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.MapPdo;
import org.canbench.lang.ast.Nmt;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parallel;
import org.canbench.lang.ast.Print;
import org.canbench.lang.ast.Produce;
import org.canbench.lang.ast.Recording;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.UsePdos;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.ast.While;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.Formulas;
import org.canbench.lang.eval.SweepPoints;
import org.canbench.lang.eval.TaskStatements;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Updates;
import org.canbench.runner.result.Measurement;
import org.canbench.runner.result.Verdict;
import org.eclipse.emf.ecore.EObject;

/** Carries out the statements of one activation. */
final class Interpreter {
  private static final Duration POLL_PERIOD = Duration.ofMillis(20);
  private static final Duration LAST_PAUSE = Duration.ofMillis(1);

  private final Execution execution;
  private final Activation activation;
  private final Evaluator evaluator;
  private boolean returned;
  private Optional<Value> result = Optional.empty();

  Interpreter(Execution execution, Activation activation) {
    this.execution = execution;
    this.activation = activation;
    evaluator = activation.evaluator();
  }

  /** An activity lasts to the end of its block. */
  Optional<Value> run(Body body) {
    int older = execution.activities().count();
    try {
      runKeepingActivities(body);
      execution.activities().finish(older);
      return result;
    } catch (TestEnded e) {
      if (e.cause().concernsOneCommand() && execution.isSurvivable()) {
        // The work may go on after this, so the guards must have held until here.
        execution.activities().finish(older);
      }
      throw e;
    } catch (OutOfMemoryError e) {
      OwnFaults.releaseMemory();
      throw e;
    } finally {
      execution.activities().drop(older);
    }
  }

  void runKeepingActivities(Body body) {
    for (Statement statement : body.getStatements()) {
      if (returned) {
        break;
      }
      runInBlock(statement);
    }
  }

  void runInBlock(Statement statement) {
    long outer = execution.evidence().begin();
    if (execution.cleanup().isPresent()) {
      runSurviving(statement, execution.cleanup().get());
    } else {
      run(statement);
    }
    execution.evidence().end(outer);
  }

  private void run(Statement statement) {
    execution.enter(statement, activation);
    execute(statement);
    execution.leave();
  }

  private void runSurviving(Statement statement, Cleanup cleanup) {
    Execution.Depth before = execution.depth();
    try {
      run(statement);
      cleanup.succeeded(statement);
    } catch (TestEnded | ValueException e) {
      cleanup.survive(statement, execution.placed(TestEnded.of(e)), execution.loopsAround(before));
      execution.unwindTo(before);
      Cleanup.variableSetBy(statement).ifPresent(activation::unbind);
      Syntax.localsOf(statement).forEach(activation::unbind);
    }
  }

  private void execute(Statement statement) {
    if (statement instanceof Variable variable) {
      activation.bind(variable, activation.evaluateFresh(variable.getValue()));
    } else if (statement instanceof Assignment assignment) {
      assign(assignment);
    } else if (statement instanceof Invocation invocation) {
      if (invocation.getCall() instanceof Call call) {
        activation.call(call);
      } else {
        evaluator.evaluate(invocation.getCall());
      }
    } else if (statement instanceof Guard guard) {
      GuardWatch.start(execution, guard, activation);
    } else if (statement instanceof Parallel parallel) {
      new Branches(execution).run(parallel, activation);
    } else if (statement instanceof Branch branch) {
      run(branch.getBody());
    } else if (statement instanceof Background background) {
      Periodic.start(
          execution,
          Objects.requireNonNullElse(background.getLabel(), "background"),
          TaskStatements.periodOf(background.getPeriod(), evaluator),
          task -> activation.in(task).run(background.getBody()));
    } else if (statement instanceof Produce produce) {
      Producers.start(produce, activation, execution);
    } else if (statement instanceof UsePdos use) {
      if (use.getNodes().isEmpty()) {
        execution.pdos().begin(activation.self().orElseThrow(), execution);
      }
      use.getNodes().forEach(node -> execution.pdos().begin(activation.node(node), execution));
    } else if (statement instanceof Recording recording) {
      record(recording);
    } else if (statement instanceof Expect expectation) {
      expect(expectation);
    } else if (statement instanceof If choice) {
      choose(choice);
    } else if (statement instanceof While loop) {
      while (!returned && evaluator.evaluate(loop.getCondition()).isTrue()) {
        execution.pacer().step();
        run(loop.getBody());
      }
    } else if (statement instanceof Sweep sweep) {
      sweep(sweep);
    } else if (statement instanceof Return exit) {
      result = Optional.ofNullable(exit.getValue()).map(activation::evaluateFresh);
      returned = true;
    } else if (statement instanceof CheckStatement check) {
      check(check);
    } else if (statement instanceof Wait wait) {
      execution.pacer().waitFor(evaluator.quantity(wait.getDuration()).toDuration());
    } else if (statement instanceof Await await) {
      await(await);
    } else if (statement instanceof Send send) {
      Expression layout = Arguments.calleeOf(send.getCall());
      activation
          .deviceOf(layout)
          .send(
              Syntax.named(layout, LayoutDecl.class).orElseThrow(),
              activation.arguments(send.getCall()));
    } else if (statement instanceof Nmt nmt) {
      execution
          .access(activation.node(nmt.getNode()))
          .command(NmtCommand.named(nmt.getCommand()).orElseThrow());
    } else if (statement instanceof MapPdo map) {
      new CommissioningCalls(execution).map(map, evaluator);
    } else if (statement instanceof Print print) {
      execution.log(
          print.getValues().stream()
              .map(value -> evaluator.evaluate(value).toString())
              .collect(Collectors.joining(" ")));
    } else {
      throw new TestEnded(
          Verdict.FAILED, evaluator.evaluate(((Fail) statement).getMessage()).toString());
    }
  }

  private void record(Recording recording) {
    Recorder recorder = new Recorder(execution, activation, recording);
    if (recording.getBody() == null) {
      Duration time = evaluator.quantity(recording.getDuration()).toDuration();
      recorder.record(() -> execution.pacer().waitFor(time));
    } else {
      recorder.record(() -> run(recording.getBody()));
    }
  }

  private void assign(Assignment assignment) {
    Runnable assigning =
        () -> assign(assignment.getTarget(), activation.evaluateFresh(assignment.getValue()));
    if (Updates.changesItsObject(assignment)) {
      activation.deviceOf(assignment.getTarget()).inOneTurn(assigning);
    } else {
      assigning.run();
    }
  }

  private void assign(Expression target, Value value) {
    if (target instanceof ObjectAccess access) {
      activation.deviceOf(access).write(access, value, evaluator);
    } else if (Syntax.named(target).orElseThrow() instanceof SignalDecl signal) {
      activation.signalsOf(target).write(signal, value);
    } else {
      activation.bind(Syntax.named(target).orElseThrow(), value);
    }
  }

  private void choose(If choice) {
    EObject branch =
        evaluator.evaluate(choice.getCondition()).isTrue()
            ? choice.getThen()
            : choice.getOtherwise();
    if (branch instanceof Body body) {
      run(body);
    } else if (branch instanceof If next) {
      choose(next);
    }
  }

  private void sweep(Sweep sweep) {
    for (Value point : SweepPoints.of(sweep, evaluator)) {
      if (returned) {
        break;
      }
      execution.pacer().step();
      activation.bind(sweep.getVariable(), point);
      execution.enterPoint(sweep.getVariable().getName(), point);
      run(sweep.getBody());
      execution.leavePoint();
    }
  }

  private void check(CheckStatement check) {
    Comparison comparison = activation.compareFresh(check.getCondition());
    Measurement measurement =
        execution.measurement(
            check.getLabel() != null
                ? check.getLabel()
                : Syntax.textOf(Formulas.subjectOf(check.getCondition())),
            comparison);
    execution.record(measurement);
    if (measurement.passed()) {
      execution.evidence().held();
    }
    if (check.isRequired() && !measurement.passed()) {
      throw new TestEnded(Verdict.FAILED, "a requirement is not met: " + measurement);
    }
  }

  private void expect(Expect expectation) {
    Comparison outcome =
        expectation.getSpan() == null ? failure(expectation) : duration(expectation);
    execution.record(
        execution.measurement(
            Objects.requireNonNullElse(
                expectation.getLabel(),
                expectation.isAbort() ? "abort" : expectation.isSilence() ? "silence" : "duration"),
            outcome));
  }

  private Comparison duration(Expect expectation) {
    Quantity high = evaluator.quantity(expectation.getSpan().getHigh());
    Quantity low = evaluator.quantity(expectation.getSpan().getLow()).in(high.unit());
    Duration start = execution.pacer().elapsed();
    run(expectation.getBody());
    Quantity taken = Quantity.of(execution.pacer().elapsed().minus(start)).in(high.unit());
    return Comparison.between(taken, low, high);
  }

  /** The block ends at the first abort or silence. */
  private Comparison failure(Expect expectation) {
    String wanted =
        expectation.isSilence()
            ? "silence"
            : expectation.getCode() == null
                ? "abort"
                : abortText(evaluator.quantity(expectation.getCode()).toInteger());
    String seen = "an answer";
    Execution.Depth before = execution.depth();
    try {
      execution.expecting(() -> run(expectation.getBody()));
    } catch (TestEnded e) {
      if (e.cause() != TestEnded.Cause.ABORT && e.cause() != TestEnded.Cause.SILENCE) {
        throw e;
      }
      execution.unwindTo(before);
      seen =
          e.cause() == TestEnded.Cause.SILENCE
              ? "silence"
              : abortText(
                  BigInteger.valueOf(
                      e.abortCode() < 0 && e.abortCode() > -0x10000
                          ? e.abortCode()
                          : Integer.toUnsignedLong(e.abortCode())));
    }
    return new Comparison(
        new Value.Text(seen),
        Optional.empty(),
        Optional.empty(),
        wanted,
        new Value.Flag((seen + " ").startsWith(wanted + " ")));
  }

  /** The standard errors of SCPI are negative, and are known by their decimal numbers. */
  private static String abortText(BigInteger code) {
    return code.signum() < 0 ? "abort " + code : String.format("abort 0x%08X", code);
  }

  /** The deadline cuts a try short, and one that ends after it does not count. */
  private void await(Await await) {
    Duration timeout = evaluator.quantity(await.getTimeout()).toDuration();
    Execution.Depth before = execution.depth();
    Optional<Comparison> last = Optional.empty();
    Pacer.Deadline deadline = execution.pacer().deadlineIn(timeout);
    try (deadline) {
      while (true) {
        long outer = execution.evidence().begin();
        Comparison now = activation.compareFresh(await.getCondition());
        Duration left = deadline.left();
        if (left.isNegative()) {
          break;
        } else if (now.holds()) {
          execution.evidence().held();
          execution.evidence().end(outer);
          return;
        }
        execution.evidence().discard(outer);
        last = Optional.of(now);
        if (left.isZero()) {
          break;
        }
        // Closer tries towards the end, so that a read still fits in before the deadline.
        execution
            .pacer()
            .waitFor(
                left.compareTo(LAST_PAUSE) <= 0
                    ? left
                    : Collections.min(List.of(POLL_PERIOD, left.dividedBy(2))));
      }
    } catch (Pacer.Deadline passed) {
      if (passed != deadline) {
        throw passed;
      }
      execution.unwindTo(before);
    }
    String subject = Syntax.textOf(Formulas.subjectOf(await.getCondition()));
    throw new TestEnded(
        Verdict.FAILED,
        "timed out after "
            + Quantity.of(timeout)
            + ": "
            + last.map(now -> execution.measurement(subject, now).toString())
                .orElse(subject + " had no value by then"));
  }
}
