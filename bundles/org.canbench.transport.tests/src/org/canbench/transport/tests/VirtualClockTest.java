package org.canbench.transport.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Timer;
import org.canbench.transport.VirtualClock;
import org.junit.jupiter.api.Test;

class VirtualClockTest {
  private final VirtualClock clock = new VirtualClock();
  private final List<String> events = new ArrayList<>();

  private Runnable note(String name) {
    return () -> events.add(name + "@" + clock.now().toMillis());
  }

  @Test
  void eventsRunByTimeAndThenByOrderOfScheduling() {
    clock.after(Duration.ofMillis(20), note("late"));
    clock.after(Duration.ofMillis(10), note("first"));
    clock.after(Duration.ofMillis(10), note("second"));
    clock.after(Duration.ofMillis(15), note("cancelled")).cancel();
    clock.runFor(Duration.ofDays(100));
    assertEquals(List.of("first@10", "second@10", "late@20"), events);
    assertEquals(Duration.ofDays(100), clock.now());
  }

  @Test
  void aRepeatedActionKeepsItsGridAfterAStall() {
    Scheduler stalling =
        new Scheduler() {
          private final Iterator<Integer> lateness = List.of(3, 0, 27, 0, 0).iterator();

          @Override
          public Duration now() {
            return clock.now();
          }

          @Override
          public Timer after(Duration delay, Runnable action) {
            return clock.after(delay.plusMillis(lateness.next()), action);
          }
        };
    stalling.every(Duration.ofMillis(10), note("beat"));
    clock.runFor(Duration.ofMillis(70));
    assertEquals(List.of("beat@13", "beat@20", "beat@57", "beat@70"), events);
  }

  @Test
  void stopsAsSoonAsTheConditionHolds() {
    Timer timer = clock.every(Duration.ofMillis(250), note("beat"));
    assertTrue(clock.runUntil(() -> events.size() == 2, Duration.ofSeconds(9)));
    assertEquals(Duration.ofMillis(500), clock.now());
    timer.cancel();
    assertFalse(clock.runUntil(() -> events.size() == 3, Duration.ofSeconds(1)));
    assertEquals(List.of("beat@250", "beat@500"), events);
  }
}
