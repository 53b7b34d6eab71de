package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Wiring;
import org.canbench.runner.result.SafeOutcome;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.Scheduler;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A connection that drops in the middle of a test, on the virtual clock. */
class BrokenBusTest {
  private static final Duration BREAK = Duration.ofSeconds(2);

  private static final class Dropping implements Channel {
    private final Channel inner;
    private final Scheduler clock;
    private final Duration back;
    private boolean broken;

    Dropping(Channel inner, Scheduler clock, Duration outage) {
      this.inner = inner;
      this.clock = clock;
      back = BREAK.plus(outage);
      clock.after(BREAK, () -> broken = true);
    }

    @Override
    public void send(Frame frame, Runnable whenSent) {
      if (!broken) {
        inner.send(frame, whenSent);
      }
    }

    @Override
    public boolean isIdle() {
      return inner.isIdle();
    }

    @Override
    public void listen(Consumer<Frame> receiver) {
      inner.listen(receiver);
    }

    @Override
    public Optional<String> fault() {
      return Optional.of("it was unplugged").filter(cause -> broken);
    }

    @Override
    public void reconnect() {
      broken &= clock.now().compareTo(back) < 0;
    }
  }

  @ParameterizedTest
  @CsvSource({"0, CONFIRMED", "8, CONFIRMED", "60, UNCONFIRMED"})
  void theStepEndsWithTheCauseAndTheSafeStateIsTried(
      int outage, SafeOutcome.State state, @TempDir Path folder)
      throws IOException, BadInputException {
    Lab lab = new Lab(folder);
    lab.connectThrough(
        inner ->
            (bench, start, tap) -> {
              Wiring connection = inner.open(bench, start, tap);
              connection
                  .channels()
                  .replaceAll(
                      (bus, channel) ->
                          new Dropping(channel, connection.loop(), Duration.ofSeconds(outage)));
              return connection;
            });
    Lab.Outcome outcome = lab.run("supply.start()\nwait 1000 s");
    assertEquals(Verdict.DEVICE_ERROR, outcome.test().verdict());
    assertContains(outcome.ending(), "test.seq:4", "the bus main failed: it was unplugged");
    assertEquals(
        List.of(state), outcome.test().safeStates().stream().map(SafeOutcome::state).toList());
    assertEquals(
        state == SafeOutcome.State.CONFIRMED,
        outcome.sent().contains(Frames.parse("601#2B 14 20 00 00 00 00 00")));
  }
}
