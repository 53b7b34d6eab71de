package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.lang.ast.Branch;
import org.canbench.lang.ast.Parallel;
import org.canbench.lang.ast.Statement;

/** Runs the statements of a {@code parallel} block side by side, each as a task. */
final class Branches {
  private final Execution owner;
  private final List<Subtask> branches = new ArrayList<>();
  private Optional<TestEnded> failure = Optional.empty();

  Branches(Execution owner) {
    this.owner = owner;
  }

  /** Returns or throws only when every branch has ended. The first failure is the block's. */
  void run(Parallel parallel, Activation activation) {
    try {
      for (Statement statement : parallel.getBody().getStatements()) {
        Execution branch = owner.subtask(nameOf(statement));
        branches.add(
            new Subtask(
                branch,
                () -> new Interpreter(branch, activation.in(branch)).runInBlock(statement),
                this::failed));
      }
      owner.pacer().await(() -> failure.isPresent() && endsOthers() || haveEnded());
    } catch (TestEnded e) {
      // The message names only this block, and not the branch that took too long.
      branches.forEach(branch -> branch.whereabouts().ifPresent(owner::log));
      throw e;
    } finally {
      branches.forEach(Subtask::stop);
      owner.pacer().loop().await(this::haveEnded);
    }
    owner.pacer().waited();
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  private String nameOf(Statement statement) {
    return statement instanceof Branch branch && branch.getLabel() != null
        ? branch.getLabel()
        : "branch " + (branches.size() + 1);
  }

  private void failed(TestEnded cause) {
    if (failure.isPresent()) {
      owner.log("Another branch failed too: " + cause.getMessage());
    }
    failure = failure.or(() -> Optional.of(cause));
    if (endsOthers()) {
      // At once, or a branch that is ready could still send a command.
      branches.forEach(Subtask::stop);
    }
  }

  /** In a teardown or safe block, another branch may be switching something off. */
  private boolean endsOthers() {
    return owner.cleanup().isEmpty();
  }

  private boolean haveEnded() {
    return branches.stream().allMatch(Subtask::hasEnded);
  }
}
