package org.canbench.runner.engine;

import java.util.Optional;
import org.canbench.model.file.Location;

/** What a statement starts, and what lasts until its block ends: a guard or a SYNC, for example. */
interface Activity {
  /** Its block has come to its regular end. This may wait, and may end the test. */
  void finish();

  /** Makes it end as soon as it can, without waiting. It may have ended already. */
  void stop();

  /** Whether it has ended for good, after {@link #stop}. */
  boolean hasEnded();

  /** The place of a statement that it has at work. */
  default Optional<Location> cause() {
    return Optional.empty();
  }
}
