package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
import org.canbench.lang.ast.Variable;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Syntax;

/**
 * Lets a teardown or safe block go on after a command has failed, since its next statement may be
 * the one that switches something off.
 */
final class Cleanup {
  /** A loop that waits for a dead device must end. */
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
   */
  void survive(Statement statement, TestEnded failure) {
    if (!failure.cause().concernsOneCommand() || givesValue(statement)) {
      throw failure;
    }
    int times = repeats.merge(failure.getMessage().replaceFirst("; .*", ""), 1, Integer::sum);
    if (times == MOST_REPEATS || isCondition(statement)) {
      throw failure.causedBy(TestEnded.Cause.OTHER);
    }
    refusing |= isCommand(statement) && failure.cause() == TestEnded.Cause.ABORT;
    if (times == 1) {
      log.warning(failure.getMessage() + ". The block goes on.");
      failures.add(new Failure(failure, isCommand(statement)));
    }
  }

  void succeeded(Statement statement) {
    refusing &= givesValue(statement) || !isCommand(statement);
  }

  /** Whether a command was refused, and none has been taken since. */
  boolean isRefusing() {
    return refusing;
  }

  /** The statements after it would lack that value. */
  private static boolean givesValue(Statement statement) {
    return statement instanceof Variable
        || statement instanceof Return
        || statement instanceof Assignment assignment
            && Syntax.named(assignment.getTarget(), Variable.class).isPresent();
  }

  /** The statements after it rely on it. */
  private static boolean isCondition(Statement statement) {
    return statement instanceof Await
        || statement instanceof Guard
        || statement instanceof Fail
        || statement instanceof CheckStatement check && check.isRequired();
  }

  private static boolean isCommand(Statement statement) {
    return statement instanceof Assignment
        || statement instanceof Send
        || statement instanceof Nmt
        || statement instanceof Invocation invocation
            && invocation.getCall() instanceof Call call
            && BenchCommand.of(call).isPresent();
  }

  List<Failure> failures() {
    return List.copyOf(failures);
  }
}
