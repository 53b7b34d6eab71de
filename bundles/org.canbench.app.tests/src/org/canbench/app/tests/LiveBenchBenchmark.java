package org.canbench.app.tests;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.canbench.installation.BusChoice;
import org.canbench.installation.SimulatedFile;
import org.canbench.testing.PumpBench;
import org.canbench.testing.ServedBus;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;
import org.canbench.ui.Navigation;
import org.canbench.ui.Shared;
import org.canbench.ui.bench.live.LiveBench;
import org.canbench.ui.bench.live.NetworkView;
import org.canbench.ui.bench.live.WatchView;
import org.canbench.ui.trace.TraceView;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.swt.widgets.Display;
import org.junit.jupiter.api.Test;

/** Prints figures for releng/benchmarks/live. It is no test, and runs only by name. */
class LiveBenchBenchmark {
  private static final int PUMPS = 25;
  private static final int RATE = 10_000;
  private static final Duration TIME = Duration.ofSeconds(6);
  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong turns = new AtomicLong();
  private volatile boolean fullRate;

  /** Each of 25 nodes sends a PDO with two watched values, 400 times a second. */
  private ServedBus serve(Path bench) throws Exception {
    VirtualClock clock = new VirtualClock();
    Map<String, VirtualBus> buses =
        SimulatedFile.ofBench(bench, Shared.installation())
            .powerUp(clock, bus -> VirtualBus.UNTIMED)
            .buses();
    Channel nodes = buses.get("main").connect();
    clock.every(
        Duration.ofNanos(1_000_000_000 / RATE),
        () -> {
          if (!fullRate && turns.incrementAndGet() % 100 != 0) {
            return;
          }
          long count = sent.incrementAndGet();
          int flow = (int) (500 + 400 * Math.sin(count / 3000.0 + count % PUMPS));
          nodes.send(
              Frame.of(
                  0x185 + (int) (count % PUMPS),
                  (byte) flow,
                  (byte) (flow >> 8),
                  (byte) (flow / 301)));
        });
    return new ServedBus(clock, buses);
  }

  @Test
  void run() throws Exception {
    Path folder = Navigation.project("many").getLocation().toPath();
    Path bench = PumpBench.writeInto(folder);
    StringBuilder nodes = new StringBuilder();
    StringBuilder watches = new StringBuilder();
    for (int i = 0; i < PUMPS; i++) {
      nodes.append("node p%d: Pump id %d on main\n".formatted(i, 5 + i));
      watches.append("p%d.flow%s\np%1$d.mode\n".formatted(i, i < 4 ? " plot" : ""));
    }
    Files.writeString(
        bench, Files.readString(bench).replace("node pump: Pump id 5 on main", nodes));
    try (ServedBus served = serve(bench)) {
      LiveBench.connect(bench, BusChoice.parse(List.of(served.uri())));
      Navigation.open(Files.writeString(folder.resolve("many.watch"), watches));
      NatTable table = Ui.page().showView(WatchView.ID).getAdapter(NatTable.class);
      Ui.press(table.getParent().getParent().getParent(), "Start");
      Ui.await("all values", () -> Ui.allRows(table).stream().allMatch(row -> row.contains("PDO")));
      fullRate = true;
      for (String view : List.of(WatchView.ID, TraceView.ID, NetworkView.ID)) {
        measure(Ui.page().showView(view).getTitle());
      }
      LiveBench.disconnect();
    }
  }

  private void measure(String view) throws Exception {
    Display display = Display.getCurrent();
    long start = System.nanoTime();
    long before = sent.get();
    LongStream.Builder gaps = LongStream.builder();
    for (long last = start; last - start < TIME.toNanos(); ) {
      if (!display.readAndDispatch()) {
        display.timerExec(2, () -> {});
        display.sleep();
      }
      long now = System.nanoTime();
      gaps.add(now - last);
      last = now;
    }
    long[] held = gaps.build().sorted().toArray();
    System.out.printf(
        "FIGURE %s in front, %d frames a second: UI thread held for %d ms at most, %d times over 50"
            + " ms; %s%n",
        view,
        (sent.get() - before) / TIME.toSeconds(),
        held[held.length - 1] / 1_000_000,
        LongStream.of(held).filter(gap -> gap > 50_000_000).count(),
        LiveBench.current().orElseThrow().connection().meters());
  }
}
