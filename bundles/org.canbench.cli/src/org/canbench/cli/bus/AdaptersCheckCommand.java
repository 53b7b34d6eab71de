package org.canbench.cli.bus;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.canbench.cli.terminal.Converters;
import org.canbench.cli.terminal.Terminal;
import org.canbench.installation.BadInputException;
import org.canbench.installation.LoopbackPair;
import org.canbench.runner.Cancellation;
import org.canbench.runner.result.ExitStatus;
import org.canbench.transport.BusException;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.LoopbackCheck;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code canbench adapters check}. */
@Command(
    name = "check",
    description =
        "Checks two adapters against each other, in under a minute. It sends many frames, so"
            + " connect them to nothing else.",
    footer = {
      "%nExample:",
      "  canbench adapters check kvaser:0 pcan:usb1 --bitrate 500k --data-bitrate 2M"
    })
public final class AdaptersCheckCommand implements Callable<Integer>, LoopbackCheck.Observer {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "URI", description = "One adapter, such as kvaser:0.")
  private String first;

  @Parameters(index = "1", paramLabel = "URI", description = "The other, or a second channel.")
  private String second;

  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      converter = Converters.BitRateText.class,
      description = "500k by default.")
  private int bitRate = 500_000;

  @Mixin private TimingFlags timing;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      converter = Converters.Seconds.class,
      description = "For how long the bus is kept full; 40s by default.")
  private Duration duration = Duration.ofSeconds(40);

  private Cancellation cancellation;

  public AdaptersCheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws BadInputException, BusException {
    LoopbackPair pair =
        LoopbackPair.of(
            uriOf(first), uriOf(second), bitRate, terminal.installation().adapters().get());
    cancellation = terminal.guardAgainstInterruption("Interrupted.");
    terminal
        .err()
        .printf(
            "Checking %s and %s at %s.%n",
            pair.first().name(), pair.second().name(), pair.settings());
    boolean passed = pair.check(duration, this);
    if (passed && isCancelled()) {
      return ExitStatus.INTERRUPTED.code();
    }
    terminal.out().println(passed ? "The check passed." : "The check failed.");
    return (passed ? ExitStatus.DONE : ExitStatus.FAILED).code();
  }

  private BusUri uriOf(String text) throws BadInputException {
    return timing.choose(List.of(text)).uris().values().iterator().next();
  }

  @Override
  public void step(LoopbackCheck.Step step) {
    String word =
        switch (step.outcome()) {
          case PASSED -> "PASS";
          case FAILED -> "FAIL";
          case SKIPPED -> "SKIP";
        };
    terminal.out().println(word + "  " + step.title() + ": " + step.detail());
    terminal.out().flush();
    terminal.report(
        json ->
            json.add(
                "steps",
                item ->
                    item.put("title", step.title())
                        .put("result", step.outcome())
                        .put("detail", step.detail())));
  }

  @Override
  public void notice(String text) {
    terminal.warn(text);
  }

  @Override
  public boolean isCancelled() {
    return cancellation.isRequested();
  }
}
