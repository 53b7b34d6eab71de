import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import org.canbench.instruments.Instruments;
import org.canbench.lang.ide.Draft;
import org.canbench.lang.ide.EditorServices;

/** Times completion and validation at the end of a sequence of 2,000 lines. */
public final class EditorSpeed {
  private EditorSpeed() {}

  public static void main(String[] arguments) throws Exception {
    StringBuilder text = new StringBuilder("import \"lab.bench\"\n");
    for (int i = 0; i < 100; i++) {
      text.append(
          """
          procedure step%1$d(level: V) {
            supply.voltage = level
            supply.start()
            await supply.actualVoltage within level +- 1 %% timeout 2 s
          }

          test "Point %1$d" (dc: V = 48 V) {
            step%1$d(dc)
            ripple.amplitude = 2 V
            ripple.outputOn()
            sweep f from 1 kHz to 25 kHz points 25 log {
              ripple.frequency = f
              wait 200 ms
              let output = adc.measure(channel = 0)
              check output within 5 V +- 2 %%
            }
            ripple.outputOff()
            supply.stop()
          }

          """
              .formatted(i));
    }
    Path file = Path.of(arguments[0], "long.seq").toAbsolutePath();
    EditorServices services = new EditorServices(new Instruments(), file.getParent());
    String typing = text + "test \"new\" {\n  ripple.\n}";
    time(
        "validation",
        () -> services.language().problemsIn(file, Map.of(file, text.toString())).size());
    time("completion", () -> services.complete(Draft.of(file, typing), typing.length() - 2).size());
  }

  private static void time(String what, Callable<Integer> work) throws Exception {
    long[] millis = new long[30];
    long[] busy = new long[millis.length];
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    int results = 0;
    for (int i = 0; i < millis.length; i++) {
      long start = System.nanoTime();
      long busyBefore = threads.getCurrentThreadCpuTime();
      results = work.call();
      busy[i] = (threads.getCurrentThreadCpuTime() - busyBefore) / 1_000_000;
      millis[i] = (System.nanoTime() - start) / 1_000_000;
    }
    long first = millis[0];
    Arrays.sort(millis, 10, 30);
    Arrays.sort(busy, 10, 30);
    System.out.printf(
        "%s, with %d results: first %d ms; after ten, median %d ms and worst %d ms;"
            + " processor time, median %d ms and worst %d ms%n",
        what, results, first, millis[20], millis[29], busy[20], busy[29]);
  }
}
