package org.canbench.app.tests;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.canbench.installation.BusChoice;
import org.canbench.runner.RunListener;
import org.canbench.trace.TraceRecord;
import org.canbench.transport.Frame;
import org.canbench.ui.trace.LiveTrace;
import org.canbench.ui.trace.TraceEditor;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.ide.IDE;
import org.junit.jupiter.api.Test;

/** Prints figures for releng/benchmarks/traces. It is no test, and runs only by name. */
class TraceViewerBenchmark {
  private static final int LIVE_RATE = 10_000;

  private long lastTurn;
  private long longestGap;

  /**
   * Prints how long the condition took, and the longest time for which the UI thread was held
   * meanwhile.
   */
  private void measure(String what, Ui.Step step, Callable<Boolean> done) throws Exception {
    long start = System.nanoTime();
    lastTurn = start;
    longestGap = 0;
    step.run();
    Ui.await(
        what,
        () -> {
          longestGap = Math.max(longestGap, System.nanoTime() - lastTurn);
          lastTurn = System.nanoTime();
          return done.call();
        });
    System.out.printf(
        "FIGURE %s: %d ms; UI thread held for %d ms at most%n",
        what, (System.nanoTime() - start) / 1_000_000, longestGap / 1_000_000);
  }

  private static NatTable table() {
    return Ui.page().getActiveEditor().getAdapter(NatTable.class);
  }

  private static boolean says(String text) {
    return Ui.text(table().getParent().getParent().getParent()).contains(text);
  }

  private void open(String what, String variable) throws Exception {
    measure(
        what + ", first rows",
        () ->
            IDE.openEditor(
                Ui.page(), Path.of(System.getenv(variable)).toUri(), TraceEditor.ID, true),
        () -> table().getPreferredRowCount() > 20);
    measure(what + ", the rest of the file", () -> {}, () -> says("candump-log"));
  }

  /** Closes the trace afterwards. */
  private void filter(String... filters) throws Exception {
    for (String filter : filters) {
      measure(
          "filter " + filter,
          () -> Ui.enter(table().getShell(), "Filter", filter),
          () -> says(" of ") && !says("filtering"));
    }
    Ui.page().closeAllEditors(false);
  }

  @Test
  void run() throws Exception {
    Display display = Display.getCurrent();
    display.timerExec(
        2,
        new Runnable() {
          @Override
          public void run() {
            display.timerExec(2, this);
          }
        });
    long settled = System.nanoTime() + Duration.ofSeconds(10).toNanos();
    Ui.await("a quiet workbench", () -> System.nanoTime() > settled);
    open("first opening", "CANBENCH_TRACE");
    Ui.page().closeAllEditors(false);
    open("second opening", "CANBENCH_TRACE");
    filter("node=5 sdo", "id=181..1FF time>100", "word0>1000", "\"abort\"", "\"1234\"");
    open("with a bench", "CANBENCH_NAMED_TRACE");
    filter("commandedAmplitude>49V", "\"abort\"");
    open("ten times the frames", "CANBENCH_LONG_TRACE");
    Ui.page().closeAllEditors(false);

    RunListener live = LiveTrace.get().restart(BusChoice.Mode.LIVE);
    AtomicInteger count = new AtomicInteger();
    ScheduledExecutorService bus = Executors.newSingleThreadScheduledExecutor();
    bus.scheduleAtFixedRate(
        () ->
            live.frame(
                new TraceRecord(
                    Duration.ofNanos(System.nanoTime()),
                    "can0",
                    Frame.of(0x181 + count.incrementAndGet() % 16, (byte) count.get()),
                    false),
                Optional::empty),
        0,
        1_000_000 / LIVE_RATE,
        TimeUnit.MICROSECONDS);
    measure("the first second of live frames", () -> {}, () -> count.get() > LIVE_RATE);
    measure("10,000 live frames a second", () -> {}, () -> count.get() > 11 * LIVE_RATE);
    bus.shutdownNow();
  }
}
