package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.canbench.testing.Checkout;
import org.canbench.testing.Command;
import org.canbench.testing.Frames;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.adapters.PcanAdapter;
import org.canbench.transport.adapters.PcanSystem;
import org.canbench.transport.live.Adapter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a double of the library, so the layout of its structures is the C compiler's. */
class PcanTest {
  private static String library;
  private static PcanAdapter adapter;

  @BeforeAll
  static void buildTheDouble(@TempDir Path folder) throws IOException, InterruptedException {
    Command.requirePeer("gcc", "gcc", "--version");
    library = folder.resolve("libpcanbasic.so").toString();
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
    adapter = new PcanAdapter(PcanSystem.LINUX, List.of("nopcan", library));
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
  void illegalDataAndCautionAreNoFailures() throws BusException {
    try (LiveBus bus = new LiveBus(adapter, "pcan:usb9")) {
      Frames.all("7F3#", "7F6#").forEach(bus.channel::send);
      assertEquals(Frames.parse("7F4#01"), bus.ask("7F4#01"));
      assertContains(bus.incidents.get(0).toString(), "caution");
      assertEquals(
          "[20000080#0000000000000000, 20000280#0000000000000807]",
          bus.incidents.subList(1, 3).toString());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "LINUX, 00000004, error warning",
    "LINUX, 00000008, error passive",
    "WINDOWS, 00000008, error warning",
    "WINDOWS, 00040000, error passive"
  })
  void aStatusMessageHoldsTheStateOfTheBus(PcanSystem system, String status, String meaning)
      throws BusException {
    try (LiveBus bus = new LiveBus(new PcanAdapter(system, List.of(library)), "pcan:usb1")) {
      bus.channel.send(Frames.parse("7F5#" + status));
      bus.await(() -> !bus.incidents.isEmpty());
      assertEquals(meaning, ((Incident.ErrorFrame) bus.incidents.get(0)).meaning());
    }
  }

  @Test
  void aFrameCountsAsSentOnlyOnceItIsAcknowledged() throws BusException {
    List<String> sent = new ArrayList<>();
    try (LiveBus bus = new LiveBus(adapter, "pcan:usb1")) {
      bus.channel.send(Frames.parse("7F7#"), () -> sent.add("acknowledged"));
      bus.await(bus.channel::isIdle);
      bus.channel.send(Frames.parse("7F8#"), () -> sent.add("not acknowledged"));
      assertContains(bus.awaitFault(), "no device acknowledges");
      assertEquals(List.of("acknowledged"), sent);
      assertEquals(List.of(), bus.received);
    }
  }

  @Test
  void anAnswerThatOvertakesTheEchoStillFollowsItsRequest() throws BusException {
    List<String> events = new ArrayList<>();
    try (LiveBus bus = new LiveBus(adapter, "pcan:usb1")) {
      bus.channel.listen(frame -> events.add("answer"));
      bus.channel.send(Frames.parse("601#40"), () -> events.add("sent"));
      bus.ask("602#40");
      assertEquals(List.of("sent", "answer"), events.subList(0, 2));
      assertEquals(1, Collections.frequency(events, "sent"));
    }
  }

  @Test
  void whatIsMissingIsNamed() {
    assertContains(
        assertThrows(BusException.class, () -> new LiveBus(adapter, "pcan:usb2")).getMessage(),
        "canbench adapters",
        "error 1400");
    assertContains(
        assertThrows(BusException.class, new PcanAdapter(PcanSystem.MACOS, List.of("nopcan"))::find)
            .getMessage(),
        "nopcan",
        "Install");
  }
}
