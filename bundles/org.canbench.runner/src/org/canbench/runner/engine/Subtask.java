package org.canbench.runner.engine;

import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.transport.TaskLoop;

/** Statements that run beside the task which started them: a branch or a background block. */
final class Subtask {
  private final Execution execution;
  private final TaskLoop.Task task;
  private boolean stopped;

  /**
   * It begins when its owner next waits.
   *
   * @param onFailure is not told of an end that the owner has caused
   */
  Subtask(Execution execution, Runnable work, Consumer<TestEnded> onFailure) {
    this.execution = execution;
    Pacer pacer = execution.pacer();
    Runnable whole =
        () -> {
          work.run();
          pacer.finish();
        };
    task =
        pacer
            .loop()
            .start(
                () -> {
                  try {
                    execution
                        .attempt(whole)
                        .filter(any -> !stopped && !pacer.isOwnerOver())
                        .ifPresent(onFailure);
                  } finally {
                    execution.place().leave();
                  }
                });
  }

  /** Its name and place. Empty once it has ended. */
  Optional<String> whereabouts() {
    return execution
        .usersPlace()
        .filter(any -> !hasEnded())
        .map(place -> execution.place().name() + " was at " + place);
  }

  void stop() {
    stopped = true;
    execution.pacer().stop();
  }

  boolean hasEnded() {
    return task.isDone();
  }
}
