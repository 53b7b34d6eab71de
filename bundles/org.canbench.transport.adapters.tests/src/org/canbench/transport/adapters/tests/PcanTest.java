package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.Frames;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.adapters.PcanAdapter;
import org.canbench.transport.live.Adapter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a double of the library, so the layout of its structures is the C compiler's. */
class PcanTest {
  private static PcanAdapter adapter;

  @BeforeAll
  static void buildTheDouble(@TempDir Path folder) throws IOException, InterruptedException {
    Command.requirePeer("gcc", "gcc", "--version");
    String library = folder.resolve("libpcanbasic.so").toString();
    Command gcc =
        Command.run(
            "gcc",
            "-shared",
            "-fPIC",
            "-pthread",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-o",
            library,
            Checkout.peer("pcan_double.c"));
    assertEquals(0, gcc.status(), gcc.err());
    adapter = new PcanAdapter(library);
  }

  @Test
  void listsItsChannels() throws BusException {
    assertEquals(
        List.of(new Adapter.Found("pcan:usb1", "free"), new Adapter.Found("pcan:usb9", "in use")),
        adapter.find());
  }

  @Test
  void everyKindOfFramePassesAFullQueueInOrderWithItsTime() throws BusException {
    List<Frame> frames =
        Frames.all("123#01 02 03 04 05 06 07 08", "080#", "1FFFFFFF#FF", "701#R1", "00000001#R8");
    try (LiveBus bus = new LiveBus(adapter, "pcan:usb9")) {
      frames.forEach(bus.channel::send);
      bus.await(() -> bus.received.size() == frames.size());
      assertEquals(frames, bus.received);
      assertEquals(Duration.ofMillis(6), bus.times.get(4).minus(bus.times.get(0)));
      bus.channel.send(Frames.parse("7F2#"));
      bus.await(() -> bus.incidents.contains(Incident.Loss.SOME));
    }
  }

  @ParameterizedTest
  @CsvSource({"7F0#, bus-off", "7F1#, unplugged"})
  void aFaultIsNamedAndEndsWithReconnecting(String trigger, String cause) throws BusException {
    try (LiveBus bus = new LiveBus(adapter, "pcan:usb1")) {
      bus.channel.send(Frames.parse(trigger));
      assertContains(bus.awaitFault(), cause);
      bus.channel.reconnect();
      assertEquals(Frames.parse("001#02"), bus.ask("001#02"));
    }
  }

  @Test
  void whatIsMissingIsNamed() {
    assertContains(
        assertThrows(BusException.class, () -> new LiveBus(adapter, "pcan:usb2")).getMessage(),
        "canbench adapters",
        "error 1400");
    assertContains(
        assertThrows(BusException.class, new PcanAdapter("nopcan")::find).getMessage(),
        "nopcan",
        "Install");
  }
}
