package org.canbench.commissioning;

/** Whoever waits for work on a bus. */
@FunctionalInterface
public interface ProgressMonitor {
  boolean isCancelled();

  default void progress(String step, int done, int total) {}
}
