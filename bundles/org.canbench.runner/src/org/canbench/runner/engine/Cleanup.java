package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Await;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.CheckStatement;
import org.canbench.lang.ast.Fail;
import org.canbench.lang.ast.Guard;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.Nmt;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.While;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Syntax;

/**
 * Lets a teardown or safe block go on after a command has failed, since its next statement may be
 * the one that switches something off.
 */
final class Cleanup {
  /** A loop that meets a dead device again and again must end, so that what follows it can run. */
  private static final int MOST_REPEATS = 10;

  /** {@code ofCommand} is false where a read failed, which leaves a question unanswered. */
  record Failure(TestEnded cause, boolean ofCommand) {}

  private final TestLog log;
  private final List<Failure> failures = new ArrayList<>();
  private final Map<String, Integer> repeats = new HashMap<>();

  private boolean refusing;

  Cleanup(TestLog log) {
    this.log = log;
  }

  /**
   * Notes the failure of a statement, so that the next can run. Otherwise it throws: the same
   * failure for the statement around this one to handle, or one that ends the block.
   *
   * @param loops those around the statement
   */
  void survive(Statement statement, TestEnded failure, List<Statement> loops) {
    if (!failure.cause().concernsOneCommand() || statement instanceof Return) {
      throw failure;
    } else if (isCondition(statement)) {
      throw failure.causedBy(TestEnded.Cause.OTHER);
    }
    int times = repeats.merge(failure.getMessage().replaceFirst("; .*", ""), 1, Integer::sum);
    boolean isLoop = statement instanceof While || statement instanceof Sweep;
    // A sweep around a loop that was given up may be one over devices, and ends by itself.
    if (isLoop
        ? times >= 3 * MOST_REPEATS && loops.stream().anyMatch(While.class::isInstance)
        : times >= MOST_REPEATS && !loops.isEmpty()) {
      throw failure;
    }
    refusing |= isCommand(statement) && failure.cause() == TestEnded.Cause.ABORT;
    if (times == 1) {
      log.warning(failure.getMessage() + ". The block goes on.");
      failures.add(new Failure(failure, isCommand(statement)));
    }
  }

  void succeeded(Statement statement) {
    refusing &= !isCommand(statement);
  }

  /** Whether a command was refused, and none has been taken since. */
  boolean isRefusing() {
    return refusing;
  }

  static Optional<Variable> variableSetBy(Statement statement) {
    return statement instanceof Assignment assignment
        ? Syntax.named(assignment.getTarget(), Variable.class)
        : statement instanceof Variable variable ? Optional.of(variable) : Optional.empty();
  }

  /** The statements after it rely on it. */
  private static boolean isCondition(Statement statement) {
    return statement instanceof Await
        || statement instanceof Guard
        || statement instanceof Fail
        || statement instanceof CheckStatement check && check.isRequired();
  }

  private static boolean isCommand(Statement statement) {
    return statement instanceof Assignment && variableSetBy(statement).isEmpty()
        || statement instanceof Send
        || statement instanceof Nmt
        || statement instanceof Invocation invocation
            && invocation.getCall() instanceof Call call
            && BenchCommand.of(call)
                .filter(
                    command -> command != BenchCommand.PLOT && command != BenchCommand.AWAIT_SYNC)
                .isPresent();
  }

  List<Failure> failures() {
    return List.copyOf(failures);
  }
}
