package org.canbench.runner.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.model.file.Location;
import org.canbench.transport.TaskLoop;

/** The activities of one task's open blocks, the oldest first. */
final class Activities {
  private final TaskLoop loop;
  private final List<Activity> open = new ArrayList<>();

  Activities(TaskLoop loop) {
    this.loop = loop;
  }

  void add(Activity activity) {
    open.add(activity);
  }

  int count() {
    return open.size();
  }

  /** Brings all but the oldest {@code count} to their regular end, the newest first. */
  void finish(int count) {
    while (open.size() > count) {
      open.get(open.size() - 1).finish();
      drop(open.size() - 1);
    }
  }

  /** Stops all but the oldest {@code count} at once, and waits until they are gone. */
  void drop(int count) {
    if (open.size() > count) {
      List<Activity> newer = open.subList(count, open.size());
      for (int i = newer.size() - 1; i >= 0; i--) {
        newer.get(i).stop();
      }
      if (!newer.stream().allMatch(Activity::hasEnded)) {
        loop.await(() -> newer.stream().allMatch(Activity::hasEnded));
      }
      newer.clear();
    }
  }

  Optional<Location> cause() {
    return open.stream().flatMap(activity -> activity.cause().stream()).findFirst();
  }
}
