package org.canbench.transport.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.canbench.transport.RealTimeLoop;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.VirtualClock;
import org.junit.jupiter.api.Test;

class TaskLoopTest {
  private final TaskLoop loop = new TaskLoop(new VirtualClock());
  private final List<String> events = new ArrayList<>();

  private TaskLoop.Task ticking(String name, int millis, int times) {
    return loop.start(
        () -> {
          for (int i = 0; i < times; i++) {
            loop.runFor(Duration.ofMillis(millis));
            events.add(name + loop.now().toMillis());
          }
        });
  }

  @Test
  void tasksRunInTheOrderOfTheirTimesAndThenOfTheirWaiting() {
    TaskLoop.Task a = ticking("a", 20, 3);
    TaskLoop.Task b = ticking("b", 30, 2);
    loop.runFor(Duration.ofMillis(50));
    events.add("main" + loop.now().toMillis());
    loop.await(() -> a.isDone() && b.isDone());
    assertEquals(List.of("a20", "b30", "a40", "main50", "b60", "a60"), events);
  }

  @Test
  void aTimerCanStartATaskInTheMiddleOfALongWait() {
    loop.after(Duration.ofMillis(5), () -> ticking("t", 1, 1));
    assertTrue(loop.runUntil(() -> !events.isEmpty(), Duration.ofHours(1)));
    assertEquals(List.of("t6"), events);
    assertEquals(Duration.ofMillis(6), loop.now());
  }

  @Test
  void aTaskThatThrowsHandsTheBatonOnAndIsNoticed() {
    TaskLoop.Task broken =
        loop.start(
            () -> {
              throw new ArithmeticException();
            });
    assertInstanceOf(
        ArithmeticException.class,
        assertThrows(IllegalStateException.class, () -> loop.await(broken::isDone)).getCause());
    assertFalse(loop.runUntil(() -> false, Duration.ofMillis(1)));
  }

  @Test
  void timersGoOnWhileBlockingWorkIsDoneElsewhere() throws IOException {
    TaskLoop real = new TaskLoop(new RealTimeLoop(Duration.ZERO));
    CompletableFuture<String> fromTimer = new CompletableFuture<>();
    real.after(Duration.ofMillis(1), () -> fromTimer.complete("done"));
    assertEquals(Optional.of("done"), real.offload(fromTimer::join, () -> false));
  }
}
