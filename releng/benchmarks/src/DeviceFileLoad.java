import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.canbench.eds.DeviceFileResource;

/** Prints the median time to load each file, and to load and check it, once the JVM is warm. */
final class DeviceFileLoad {
  private static final int WARM_UP = 30;
  private static final int RUNS = 21;

  private DeviceFileLoad() {}

  public static void main(String[] files) throws IOException {
    for (String name : files) {
      Path file = Path.of(name);
      double[] loads = new double[RUNS];
      double[] totals = new double[RUNS];
      int findings = 0;
      for (int run = -WARM_UP; run < RUNS; run++) {
        long start = System.nanoTime();
        DeviceFileResource resource = DeviceFileResource.read(file);
        loads[Math.max(0, run)] = (System.nanoTime() - start) / 1e6;
        findings = resource.findings().size();
        totals[Math.max(0, run)] = (System.nanoTime() - start) / 1e6;
      }
      Arrays.sort(loads);
      Arrays.sort(totals);
      System.out.printf(
          "Canbench, %d kB: load %.0f ms, with the checker %.0f ms (%d findings)%n",
          Files.size(file) / 1000, loads[RUNS / 2], totals[RUNS / 2], findings);
    }
  }
}
