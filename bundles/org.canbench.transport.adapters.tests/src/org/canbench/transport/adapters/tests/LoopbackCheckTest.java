package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.Link;
import org.canbench.transport.live.LoopbackCheck;
import org.canbench.transport.live.LoopbackCheck.Candidate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check must pass for sound adapters, and fail for each way in which a driver can be wrong. */
class LoopbackCheckTest extends Doubles implements LoopbackCheck.Observer {
  private static final BusSettings FD = BusSettings.fd(500_000, 2_000_000);

  private final List<String> steps = new ArrayList<>();
  private int stepsBeforeCancelling = Integer.MAX_VALUE;

  enum Flaw {
    LOSES_THE_BIT_RATE_SWITCH,
    DROPS_A_FRAME,
    DOUBLES_A_FRAME,
    TAKES_ECHOES_FOR_FRAMES,
    HAS_A_FAST_CLOCK,
    SEES_AN_ERROR_FRAME
  }

  @BeforeEach
  void takeTheDeviceAway() {
    say("device 0");
  }

  @Override
  public void step(LoopbackCheck.Step step) {
    steps.add(step.outcome() + " " + step.title() + ": " + step.detail());
  }

  @Override
  public void notice(String text) {
    steps.add(text);
  }

  @Override
  public boolean isCancelled() {
    return steps.size() >= stepsBeforeCancelling;
  }

  private static Candidate candidate(Vendor vendor, int port, UnaryOperator<Link> wrapper) {
    String uri = vendor.uri(port);
    return new Candidate(
        uri,
        () -> wrapper.apply(vendor.open(uri, FD)),
        Optional.of(() -> vendor.open(uri + "?listen-only", FD)),
        true);
  }

  private boolean check(UnaryOperator<Link> wrapper) throws BusException {
    return new LoopbackCheck(true, Duration.ofMillis(200), this)
        .run(candidate(Vendor.GSUSB, 0, link -> link), candidate(Vendor.VECTOR, 1, wrapper));
  }

  private String lastStep() {
    return steps.get(steps.size() - 1);
  }

  @Test
  void twoSoundAdaptersPassEveryStep() throws BusException {
    assertTrue(check(link -> link), steps::toString);
    assertEquals(10, steps.stream().filter(step -> step.startsWith("PASSED")).count());
    assertEquals("PASSED Every kind of frame from gsusb:0 to vector:1: 100 frames", steps.get(0));
  }

  @ParameterizedTest
  @CsvSource({
    "LOSES_THE_BIT_RATE_SWITCH, '7F5##1 was due, and 7F5##0 arrived'",
    "DROPS_A_FRAME, FAILED A stream from gsusb:0 to vector:1",
    "DOUBLES_A_FRAME, FAILED A stream from gsusb:0 to vector:1",
    "TAKES_ECHOES_FOR_FRAMES, while only it was sending",
    "HAS_A_FAST_CLOCK, FAILED Time stamps of vector:1",
    "SEES_AN_ERROR_FRAME, FAILED Errors and losses of vector:1: 1 error frame"
  })
  void aFlawedDriverFails(Flaw flaw, String complaint) throws BusException {
    assertFalse(check(link -> new Flawed(link, flaw)), steps::toString);
    assertContains(lastStep(), complaint);
  }

  @Test
  void anAcknowledgementDuringListenOnlyFails() throws BusException {
    say("device 500000 2000000");
    assertFalse(check(link -> link));
    assertContains(lastStep(), "FAILED Listen-only of vector:1");
  }

  @Test
  void nothingIsSentOntoABusInUse() {
    say("device 500000");
    UnaryOperator<Link> heartbeat =
        link -> {
          say("receive 705#05");
          return link;
        };
    LoopbackCheck check = new LoopbackCheck(true, Duration.ofSeconds(40), this);
    assertContains(
        assertThrows(
                BusException.class,
                () ->
                    check.run(
                        candidate(Vendor.KVASER, 0, heartbeat),
                        candidate(Vendor.IXXAT, 1, link -> link)))
            .getMessage(),
        "kvaser:0 hears 705#05");
    assertEquals("", say("wire"));
  }

  @Test
  void cancellingEndsItWithoutAVerdict() throws BusException {
    stepsBeforeCancelling = 1;
    check(link -> link);
    assertEquals(1, steps.size());
    assertEquals(100, say("wire").split(" ").length);
  }

  private static final class Flawed implements Link, Link.Sink {
    private final Link link;
    private final Flaw flaw;
    private Sink sink;
    private int count;

    Flawed(Link link, Flaw flaw) {
      this.link = link;
      this.flaw = flaw;
    }

    @Override
    public void frame(Frame frame, Optional<Duration> stamp) {
      // The fifth frame of the stream.
      boolean chosen = ++count == 105;
      if (flaw == Flaw.LOSES_THE_BIT_RATE_SWITCH && frame.isFd()) {
        sink.frame(Frame.fd(frame.id(), frame.isExtended(), false, false, frame.data()), stamp);
      } else if (flaw == Flaw.HAS_A_FAST_CLOCK) {
        sink.frame(frame, stamp.map(time -> time.multipliedBy(100)));
      } else if (!chosen || flaw != Flaw.DROPS_A_FRAME) {
        sink.frame(frame, stamp);
      }
      if (chosen && flaw == Flaw.DOUBLES_A_FRAME) {
        sink.frame(frame, stamp);
      } else if (chosen && flaw == Flaw.SEES_AN_ERROR_FRAME) {
        sink.incident(Incident.ErrorFrame.CRC_ERROR, stamp);
      }
    }

    @Override
    public void echo(Frame frame, Optional<Duration> stamp) {
      if (flaw == Flaw.TAKES_ECHOES_FOR_FRAMES) {
        sink.frame(frame, stamp);
      } else {
        sink.echo(frame, stamp);
      }
    }

    @Override
    public void incident(Incident incident, Optional<Duration> stamp) {
      sink.incident(incident, stamp);
    }

    @Override
    public boolean offer(Frame frame) throws BusException {
      return link.offer(frame);
    }

    @Override
    public void read(Sink target) throws BusException {
      sink = target;
      link.read(this);
    }

    @Override
    public boolean echoes() {
      return true;
    }

    @Override
    public boolean carriesFdFrames() {
      return true;
    }

    @Override
    public void close() {
      link.close();
    }
  }
}
