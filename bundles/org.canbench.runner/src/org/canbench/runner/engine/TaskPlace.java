package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.lang.ast.Background;
import org.canbench.lang.ast.Statement;
import org.canbench.runner.result.Verdict;

/** Where a task stands among the branches and background blocks of its test. */
final class TaskPlace {
  private static final int MOST_SUBTASKS = 200;

  private final Optional<TaskPlace> owner;
  private final Optional<Statement> origin;
  private final String name;
  private final Execution execution;

  /** Shared by all: the first task, and those that have not ended, in the order of their start. */
  private final List<Execution> running;

  /** For a task that no other has started. */
  TaskPlace(Execution execution) {
    this(execution, Optional.empty(), Optional.empty(), "", new ArrayList<>());
  }

  private TaskPlace(
      Execution execution,
      Optional<TaskPlace> owner,
      Optional<Statement> origin,
      String name,
      List<Execution> running) {
    this.execution = execution;
    this.owner = owner;
    this.origin = origin;
    this.name = name;
    this.running = running;
    running.add(execution);
  }

  /** {@code statement} is the {@code parallel} or {@code background} that starts the task. */
  TaskPlace below(Execution subtask, Statement statement, String title) {
    if (running.size() > MOST_SUBTASKS) {
      throw new TestEnded(
          Verdict.ERROR,
          "more than " + MOST_SUBTASKS + " branches and background blocks would run at once");
    }
    return new TaskPlace(subtask, Optional.of(this), Optional.of(statement), title, running);
  }

  void leave() {
    running.remove(execution);
  }

  List<Execution> running() {
    return List.copyOf(running);
  }

  /** Empty for the first task. */
  String name() {
    return name;
  }

  Optional<Statement> origin() {
    return origin;
  }

  boolean isInBackground() {
    return origin.filter(Background.class::isInstance).isPresent()
        || owner.filter(TaskPlace::isInBackground).isPresent();
  }

  /** Whether the work of this task goes on in the other: it is the same, or has ended in it. */
  boolean continuesIn(TaskPlace other) {
    if (running != other.running) {
      return other.owner.isEmpty();
    }
    return this == other
        || !running.contains(execution) && owner.filter(up -> up.continuesIn(other)).isPresent();
  }
}
