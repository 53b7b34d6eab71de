package org.canbench.transport.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.canbench.testing.Frames;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.WireFormat;
import org.canbench.transport.live.BusPace;
import org.junit.jupiter.api.Test;

class BusPaceTest {
  private static final Frame FRAME = Frames.parse("605#01 02 03 04 05 06 07 08");

  /** At 20 kbit/s. */
  private static final long FRAME_TIME = WireFormat.bits(FRAME).nominal() * 50_000L;

  private final BusPace pace = new BusPace(BusSettings.classic(20_000));

  private int fill(long now) {
    int taken = 0;
    for (; pace.hasRoom(now); taken++) {
      pace.sent(FRAME, now);
    }
    return taken;
  }

  @Test
  void roomComesAsTheBusCarriesFramesAndIsNotSavedUp() {
    assertEquals(5, fill(0));
    assertEquals(5 * FRAME_TIME, pace.nanosUntilEmpty(0));
    assertEquals(0, fill(FRAME_TIME - 1));
    assertEquals(2, fill(2 * FRAME_TIME));
    assertEquals(5, fill(1000 * FRAME_TIME));
  }

  @Test
  void theFramesOfOthersDelayOursButCannotStarveThem() {
    fill(0);
    pace.received(FRAME, 0);
    assertEquals(0, fill(FRAME_TIME));
    assertEquals(1, fill(2 * FRAME_TIME));
    IntStream.range(0, 1000).forEach(i -> pace.received(FRAME, 2 * FRAME_TIME));
    assertEquals(1, fill(23 * FRAME_TIME));
  }
}
