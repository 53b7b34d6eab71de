package org.canbench.transport.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.canbench.testing.Frames;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualBus;
import org.canbench.transport.VirtualClock;
import org.canbench.transport.WireFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VirtualBusTest {
  private final VirtualClock clock = new VirtualClock();
  private final VirtualBus bus = new VirtualBus(clock, 500_000);
  private final List<Frame> seen = new ArrayList<>();

  @BeforeEach
  void listen() {
    bus.connect().listen(seen::add);
  }

  @Test
  void lowestIdentifierWinsAndStandardDataBeatsRemoteAndExtended() {
    List<Frame> order =
        List.of(
            Frame.extended(0x0FF << 18),
            Frame.of(0x100),
            Frame.remote(0x100, false, 0),
            Frame.extended(0x100 << 18),
            Frame.of(0x101));
    for (int i = order.size() - 1; i >= 0; i--) {
      bus.connect().send(order.get(i));
    }
    clock.runFor(Duration.ofSeconds(1));
    assertEquals(order, seen);
  }

  @Test
  void aFrameOnTheWireIsNotOvertakenAndAChannelKeepsItsOrder() {
    Channel slow = bus.connect();
    slow.send(Frame.of(0x700));
    slow.send(Frame.of(0x600));
    clock.runFor(Duration.ofNanos(10_000));
    bus.connect().send(Frame.of(0x001));
    clock.runFor(Duration.ofSeconds(1));
    assertEquals(List.of(Frame.of(0x700), Frame.of(0x001), Frame.of(0x600)), seen);
  }

  /** 34 dominant bits need 6 stuff bits; 13 bits of trailer follow. */
  /** The bounds are a frame without dynamic stuff bits, and one with the most there can be. */
  @Test
  void anFdFrameTakesItsDataPhaseAtTheDataBitRate() {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      byte[] data = new byte[Frame.fdLengthOf(round)];
      random.nextBytes(data);
      boolean extended = random.nextBoolean();
      WireFormat.Bits bits =
          WireFormat.bits(Frame.fd(random.nextInt(0x800), extended, true, false, data));
      int stuffed = (extended ? 41 : 22) + 8 * data.length;
      int least = stuffed + (data.length > 16 ? 32 : 27) + 13;
      int total = bits.nominal() + bits.fast();
      assertTrue(total >= least && total <= least + (stuffed - 1) / 4, bits::toString);
    }
    // This frame has no five equal bits in a row, and so only the fixed stuff bits.
    Frame frame = Frames.parse("555##1" + "55".repeat(64));
    assertEquals(new WireFormat.Bits(17 + 12, 5 + 512 + 32 + 1), WireFormat.bits(frame));
    List<Duration> ends = new ArrayList<>();
    Channel sender = new VirtualBus(clock, BusSettings.fd(500_000, 2_000_000)).connect();
    sender.send(frame, () -> ends.add(clock.now()));
    sender.send(
        Frames.parse("555##0" + "55".repeat(64)), () -> ends.add(clock.now().minus(ends.get(0))));
    clock.runFor(Duration.ofSeconds(1));
    assertEquals(
        List.of(Duration.ofNanos(29 * 2000 + 550 * 500), Duration.ofNanos(579 * 2000)), ends);
  }

  @ParameterizedTest
  @CsvSource({"1000000, 53", "500000, 106", "125000, 424"})
  void aFrameTakesItsBitTimes(int bitrate, long microseconds) {
    Channel sender = new VirtualBus(clock, bitrate).connect();
    sender.listen(seen::add);
    sender.send(Frame.of(0));
    clock.runUntil(sender::isIdle, Duration.ofSeconds(1));
    assertEquals(Duration.ofNanos(microseconds * 1000), clock.now());
    assertEquals(List.of(), seen, "a sender does not hear itself");
  }

  @Test
  void lengthsStayWithinTheKnownBounds() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      byte[] data = new byte[random.nextInt(9)];
      random.nextBytes(data);
      int standard = WireFormat.bits(Frame.of(random.nextInt(0x800), data)).nominal();
      int extended = WireFormat.bits(Frame.extended(random.nextInt(1 << 29), data)).nominal();
      assertTrue(
          standard >= 47 + 8 * data.length && standard <= 55 + 10 * data.length,
          "standard: " + standard);
      assertTrue(
          extended >= 67 + 8 * data.length && extended <= 80 + 10 * data.length,
          "extended: " + extended);
    }
  }

  @Test
  void impossibleFramesAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> Frame.of(0x800));
    assertThrows(IllegalArgumentException.class, () -> Frame.of(1, new byte[9]));
  }
}
