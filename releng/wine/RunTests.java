import java.io.PrintWriter;
import java.util.Arrays;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the named test classes on a plain class path. A test that is skipped counts as failed. */
public final class RunTests {
  private RunTests() {}

  public static void main(String[] classes) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(Arrays.stream(classes).map(DiscoverySelectors::selectClass).toList())
                .build(),
            listener);
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(System.out, true), 12);
    long passed = summary.getTestsSucceededCount();
    System.out.printf(
        "%d of %d tests passed on %s%n",
        passed, summary.getTestsFoundCount(), System.getProperty("os.name"));
    boolean good = passed == summary.getTestsFoundCount() && summary.getTotalFailureCount() == 0;
    System.exit(good && passed > 0 ? 0 : 1);
  }
}
