package org.canbench.connection;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import org.canbench.transport.TaskLoop;

/** Something that one task has at a time, in the order of asking. Its holder may take it again. */
final class Turn {
  private final TaskLoop loop;
  private final Deque<TaskLoop.Task> queue = new ArrayDeque<>();
  private int depth;

  Turn(TaskLoop loop) {
    this.loop = loop;
  }

  /** False if the caller gave up first. After true, it must {@link #release}. */
  boolean take(BooleanSupplier givenUp) {
    TaskLoop.Task task = loop.current();
    if (queue.peek() != task) {
      queue.add(task);
      boolean taken = false;
      try {
        if (queue.peek() != task) {
          loop.await(() -> queue.peek() == task || givenUp.getAsBoolean());
          if (givenUp.getAsBoolean()) {
            return false;
          }
        }
        taken = true;
      } finally {
        if (!taken) {
          queue.remove(task);
        }
      }
    }
    depth++;
    return true;
  }

  void release() {
    if (--depth == 0) {
      queue.remove();
    }
  }
}
