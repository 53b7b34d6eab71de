package org.canbench.transport.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.canbench.testing.Frames;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Diagnosis;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.live.BitRateSearch;
import org.canbench.transport.live.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The search for a bit rate, on a bus whose time passes as it is read, and the advice on errors.
 */
class UnknownBusTest {
  private static final long MILLI = 1_000_000;

  /** Sends each of its frames at the period. What an adapter cannot read is an error to it. */
  private static final class Wire implements BitRateSearch.Subject {
    private final BusSettings truth;
    private final long period;
    private final List<Frame> frames;
    private boolean fdAdapter = true;
    private boolean reportsErrors = true;
    private Optional<Frame> everySecond = Optional.empty();
    private Optional<String> notice = Optional.empty();
    private long strayErrorAt = -1;
    private long now;
    private long cancelAt = Long.MAX_VALUE;
    private int open;

    Wire(BusSettings truth, int periodMillis, String... frames) {
      this.truth = truth;
      this.frames = Frames.all(frames);
      period = periodMillis * MILLI;
    }

    @Override
    public Link listen(BusSettings settings) throws BusException {
      if (settings.isFd() && !fdAdapter || settings.equals(BusSettings.classic(800_000))) {
        throw new BusException("cannot do " + settings);
      }
      assertEquals(1, ++open);
      long opened = now;
      return new Link() {
        @Override
        public boolean offer(Frame frame) {
          throw new AssertionError("sent " + frame);
        }

        @Override
        public void read(Sink sink) {
          if (now == opened) {
            // What another program left in the adapter.
            Frames.all("701#05", "702#05", "703#05")
                .forEach(frame -> sink.frame(frame, Optional.empty()));
            notice.map(Incident.Notice::new).ifPresent(sink::incident);
          }
          now += 10 * MILLI;
          if (now == strayErrorAt) {
            sink.incident(Incident.ErrorFrame.STUFF_ERROR);
          }
          List<Frame> due = new ArrayList<>(now % period == 0 ? frames : List.of());
          everySecond.filter(any -> now % (1000 * MILLI) == 0).ifPresent(due::add);
          for (Frame frame : due) {
            if (frame.switchesBitRate()
                ? settings.equals(truth)
                : settings.bitRate().equals(truth.bitRate())
                    && (settings.isFd() || !frame.isFd())) {
              sink.frame(frame, Optional.empty());
            } else if (reportsErrors) {
              sink.incident(Incident.ErrorFrame.STUFF_ERROR);
            }
          }
        }

        @Override
        public void close() {
          open--;
        }
      };
    }

    @Override
    public boolean isCancelled() {
      return now >= cancelAt;
    }

    @Override
    public long nanoTime() {
      return now;
    }

    BusSettings find() throws BusException {
      return BitRateSearch.find(this, OptionalInt.empty());
    }

    String failure() {
      String message = assertThrows(BusException.class, this::find).getMessage();
      assertEquals(0, open);
      return message;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "500000, 10, true",
    "10000, 1000, true",
    "10000, 1000, false",
    "125000, 100, false",
    "250000, 5000, true"
  })
  void theRateIsFoundDespiteStaleFrames(int rate, int period, boolean reportsErrors)
      throws BusException {
    Wire wire = new Wire(BusSettings.classic(rate), period, "705#05");
    wire.reportsErrors = reportsErrors;
    assertEquals(wire.truth, wire.find());
  }

  @ParameterizedTest
  @ValueSource(strings = {"705#05", "124##1"})
  void theDataBitRateIsFoundToo(String other) throws BusException {
    Wire wire = new Wire(BusSettings.fd(1_000_000, 4_000_000), 100, "123##1AA", other);
    assertEquals(wire.truth, wire.find());
    assertEquals(wire.truth, BitRateSearch.find(wire, OptionalInt.of(4_000_000)));
  }

  @Test
  void aRareFdFrameIsNotTakenForAStrayError() throws BusException {
    Wire wire = new Wire(BusSettings.fd(500_000, 4_000_000), 100, "705#05");
    wire.everySecond = Optional.of(Frames.parse("123##1AA"));
    assertEquals(wire.truth, wire.find());
    assertThrows(BusException.class, () -> BitRateSearch.find(wire, OptionalInt.of(2_000_000)));
  }

  @Test
  void aStrayErrorIsForgiven() throws BusException {
    Wire wire = new Wire(BusSettings.classic(500_000), 100, "705#05");
    wire.strayErrorAt = 500 * MILLI;
    assertEquals(wire.truth, wire.find());
  }

  @Test
  void framesWithoutTheBitRateSwitchProveNoDataBitRate() {
    Wire wire = new Wire(BusSettings.fd(500_000, 4_000_000), 100, "123##0AA", "705#05");
    assertContains(wire.failure(), "frames arrive at 500 kbit/s, and the bus carries CAN FD");
  }

  @Test
  void silenceOnAVirtualChannelIsExplained() {
    Wire wire = new Wire(BusSettings.classic(500_000), 100);
    wire.notice = Optional.of("this is a virtual channel");
    assertContains(wire.failure(), "yourself. Note that this is a virtual channel. Nothing was");
  }

  @Test
  void aClassicAdapterIsKeptOffAnFdBus() {
    Wire wire = new Wire(BusSettings.fd(250_000, 2_000_000), 100, "123##1AA", "705#05");
    wire.fdAdapter = false;
    assertContains(wire.failure(), "frames arrive at 250 kbit/s, but with errors", "CAN FD");
  }

  @Test
  void aFailureTellsSilenceFromNoise() {
    assertContains(
        new Wire(BusSettings.classic(500_000), 100).failure(),
        "nothing is heard at 10, 20, 50, 100, 125, 250, 500, 1000 kbit/s");
    Wire odd = new Wire(BusSettings.classic(83_333), 100, "705#05");
    assertContains(odd.failure(), "something is sending");
    odd.cancelAt = odd.now + 100 * MILLI;
    assertContains(odd.failure(), "stopped");
    assertEquals(odd.cancelAt, odd.now);
  }

  /** The errors are as Linux logs them. Each comes five times after a frame has been given. */
  @ParameterizedTest
  @CsvSource({
    "200000A8#0000000000000000, NO_ACKNOWLEDGEMENT",
    "20000088#0000801900000000, NO_ACKNOWLEDGEMENT",
    "20000204#0020000000008000, NO_ACKNOWLEDGEMENT",
    "20000088#0000040A00000000, WRONG_BIT_RATE",
    "20000004#0010000000000000, WRONG_BIT_RATE",
    "20000280#0000000000000840, WRONG_BIT_RATE",
    "20000088#0000900200000000 20000040#0000000000000000, NO_TERMINATION",
    "705#05 20000088#0000020000000000, DISTURBED",
    "705#05 200000A0#0000000000000000, NO_ACKNOWLEDGEMENT",
    "705#05 20000004#0001000000000000, HEARD",
    "20000080#0000000000000000,"
  })
  void theAdaptersErrorsSuggestACause(String seen, Diagnosis expected) throws BusException {
    Queue<String> pending = new ConcurrentLinkedQueue<>();
    Link link =
        new Link() {
          @Override
          public boolean offer(Frame frame) {
            Stream.of(seen.split(" "))
                .forEach(text -> pending.addAll(Collections.nCopies(5, text)));
            return pending.add("end");
          }

          @Override
          public void read(Sink sink) {
            String text = pending.poll();
            if (text == null) {
              LockSupport.parkNanos(MILLI);
            } else if (text.equals("end")) {
              sink.incident(new Incident.Notice(text));
            } else if (text.startsWith("2000")) {
              sink.incident(
                  new Incident.ErrorFrame(
                      HexFormat.fromHexDigits(text, 1, 8),
                      Long.reverseBytes(HexFormat.fromHexDigitsToLong(text, 9, 25))));
            } else {
              sink.frame(Frames.parse(text), Optional.empty());
            }
          }

          @Override
          public void close() {}
        };
    try (LiveBus bus = new LiveBus(() -> link)) {
      bus.channel.send(Frames.parse("601#"));
      bus.await(
          () ->
              bus.incidents.contains(new Incident.Notice("end"))
                  || bus.channel.fault().isPresent());
      assertEquals(Optional.ofNullable(expected), bus.channel.diagnosis());
      bus.channel.fault().ifPresent(fault -> assertContains(fault, "bus-off", expected.toString()));
    }
  }
}
