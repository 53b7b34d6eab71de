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
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.testing.Frames;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.BusSettings.Phase;
import org.canbench.transport.ErrorState;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.Incident.ErrorFrame;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.Link;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What every adapter with a vendor's library must do, for classic CAN and for CAN FD. */
class AdapterContractTest extends Doubles {
  private static final BusSettings CLASSIC = BusSettings.classic(500_000);
  private static final BusSettings FD = BusSettings.fd(500_000, 2_000_000);

  static Stream<Arguments> bothModes() {
    return Stream.of(Vendor.values())
        .flatMap(vendor -> Stream.of(Arguments.of(vendor, CLASSIC), Arguments.of(vendor, FD)));
  }

  private static Tap tap(Vendor vendor, int port, BusSettings settings) throws BusException {
    return new Tap(vendor.open(vendor.uri(port), settings));
  }

  private static String refusal(Executable attempt) {
    return assertThrows(BusException.class, attempt).getMessage();
  }

  private static String text(List<Frame> frames) {
    return frames.stream().map(Frame::toString).collect(Collectors.joining(" "));
  }

  private static List<Frame> everyKind(BusSettings settings) {
    List<Frame> frames =
        new ArrayList<>(
            Frames.all(
                "123#0102030405060708",
                "000#",
                "1FFFFFFF#FF",
                "00000123#80",
                "701#R1",
                "00000001#R8",
                "702#R"));
    for (int code = 0; settings.isFd() && code < 16; code++) {
      byte[] data = new byte[Frame.fdLengthOf(code)];
      IntStream.range(0, data.length).forEach(at -> data[at] = (byte) (0xC0 + at));
      frames.add(Frame.fd(0x7F0 + code, code % 3 == 0, code % 2 == 0, false, data));
    }
    return frames;
  }

  @ParameterizedTest
  @EnumSource
  void listsItsChannelsWithoutGoingOnTheBus(Vendor vendor) throws BusException {
    say("other 2 250000");
    List<Adapter.Found> found = vendor.adapter().find();
    List<String> descriptions = new ArrayList<>();
    for (int port = 0; port < 3; port++) {
      String uri = vendor.uri(port);
      found.stream()
          .filter(one -> one.uri().equals(uri))
          .forEach(one -> descriptions.add(one.description()));
    }
    assertEquals(3, descriptions.size(), found::toString);
    assertContains(descriptions.get(0), "CAN FD, free");
    assertContains(descriptions.get(2), "in use");
    assertFalse(descriptions.get(2).contains("CAN FD"));
    assertEquals("off", say("settings 0"));
    say("unplug 1001", "unplug 1002");
    assertEquals(
        List.of(),
        vendor.adapter().find().stream()
            .filter(one -> !one.description().contains("virtual"))
            .toList());
    assertContains(refusal(() -> tap(vendor, 1, CLASSIC)), "canbench adapters");
  }

  @ParameterizedTest
  @EnumSource
  void setsRatesAndSamplePointsAndSendsNothing(Vendor vendor) throws BusException {
    for (int rate : List.of(10, 20, 50, 100, 125, 250, 500, 800, 1000)) {
      try (Link link = vendor.open(vendor.uri(2), BusSettings.classic(1000 * rate))) {
        assertFalse(link.carriesFdFrames());
        assertTrue(say("settings 2").matches(rate + "000@(7[5-9]|8\\d)\\d"), say("settings 2"));
      }
    }
    assertSettings(vendor, "500000@800 2000000@800", FD);
    assertSettings(vendor, "1000000@800 5000000@750", BusSettings.fd(1_000_000, 5_000_000));
    assertSettings(vendor, "125000@800 4000000@800", BusSettings.fd(125_000, 4_000_000));
    Optional<Phase> chosen = Optional.of(new Phase(250_000, OptionalDouble.of(0.75)));
    assertSettings(vendor, "250000@750", new BusSettings(chosen, Optional.empty()));
    assertSettings(
        vendor,
        "250000@750 2000000@700",
        new BusSettings(chosen, Optional.of(new Phase(2_000_000, OptionalDouble.of(0.7)))));
    assertEquals("", say("wire"));
    assertContains(refusal(() -> tap(vendor, 2, FD)), "cannot do CAN FD");
  }

  private static void assertSettings(Vendor vendor, String expected, BusSettings settings)
      throws BusException {
    try (Link link = vendor.open(vendor.uri(1), settings)) {
      assertEquals(settings.isFd(), link.carriesFdFrames());
      assertEquals(expected, say("settings 1"));
    }
    assertEquals("off", say("settings 1"));
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void everyKindOfFramePassesAFullQueueInOrder(Vendor vendor, BusSettings settings)
      throws BusException {
    List<Frame> frames = new ArrayList<>(everyKind(settings));
    IntStream.range(0, 30).forEach(number -> frames.add(Frame.of(0x200, (byte) (number / 2))));
    List<Frame> sent = new ArrayList<>();
    try (LiveBus bus = vendor.connect(0, settings)) {
      say("hold");
      frames.forEach(frame -> bus.channel.send(frame, () -> sent.add(frame)));
      say("release");
      bus.await(bus.channel::isIdle);
      assertEquals(text(frames), say("wire"));
      assertEquals(frames, sent);
      assertEquals(List.of(), bus.received);
      assertEquals(List.of(), bus.incidents);
    }
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void everyKindOfFrameComesWithItsTimeAcrossTheWrap(Vendor vendor, BusSettings settings)
      throws BusException {
    List<Frame> frames = everyKind(settings);
    if (settings.isFd()) {
      frames.add(Frame.fd(0x55, false, true, true, new byte[12]));
    }
    say("clock " + (vendor.wrapMicros - 600));
    try (LiveBus bus = vendor.connect(0, settings)) {
      frames.forEach(frame -> say("receive " + frame));
      bus.await(() -> bus.received.size() == frames.size());
      assertEquals(frames, bus.received);
      for (int at = 1; at < frames.size(); at++) {
        assertEquals(Duration.ofNanos(250_000), bus.times.get(at).minus(bus.times.get(at - 1)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void listensOnlyOrRefusesTo(Vendor vendor, BusSettings settings) throws BusException {
    try (Tap tap = new Tap(vendor.open(vendor.uri(0) + "?listen-only", settings))) {
      assertTrue(say("settings 0").endsWith(" silent"));
      tap.catchUp();
      assertContains(refusal(() -> tap.link.offer(Frame.of(1))), "listen-only");
    }
    try (Tap tap = tap(vendor, 0, settings)) {
      assertFalse(say("settings 0").endsWith(" silent"));
      tap.catchUp();
    }
    assertContains(
        refusal(() -> vendor.open(vendor.uri(2) + "?listen-only", CLASSIC)), "cannot listen only");
    assertEquals("off", say("settings 2"));
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void reportsErrorFramesAndTheStateOfTheBus(Vendor vendor, BusSettings settings)
      throws BusException {
    try (Tap tap = tap(vendor, 0, settings)) {
      say("error 0 0", "error 0 1", "error 0 3", "error 0 4");
      tap.readUntil(() -> tap.incidents.size() == 4);
      List<ErrorFrame> kinds =
          List.of(
              ErrorFrame.STUFF_ERROR,
              ErrorFrame.FORM_ERROR,
              ErrorFrame.BIT_ERROR,
              ErrorFrame.NO_ACKNOWLEDGEMENT);
      for (int at = 0; at < kinds.size(); at++) {
        boolean untold =
            vendor == Vendor.VECTOR && !settings.isFd() || vendor == Vendor.KVASER && at == 3;
        ErrorFrame kind = untold ? new ErrorFrame(ErrorFrame.BUS_ERROR, 0) : kinds.get(at);
        assertEquals(vendor == Vendor.PCAN ? kind.withCounters(8, 7) : kind, tap.incidents.get(at));
      }
      for (ErrorState state : List.of(ErrorState.WARNING, ErrorState.ACTIVE, ErrorState.PASSIVE)) {
        tap.incidents.clear();
        say("state 0 " + state.ordinal());
        tap.readUntil(() -> !tap.incidents.isEmpty());
        assertEquals(
            Optional.of(
                vendor == Vendor.IXXAT && state == ErrorState.PASSIVE ? ErrorState.WARNING : state),
            ((ErrorFrame) tap.incidents.get(0)).state());
      }
      assertEquals(List.of(), tap.frames);
    }
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void anOverrunIsReportedAndReadingGoesOn(Vendor vendor, BusSettings settings)
      throws BusException {
    say("room 50");
    try (Tap tap = tap(vendor, 0, settings)) {
      say("burst 3000");
      tap.readUntil(() -> tap.frames.size() >= 40);
      tap.catchUp();
      tap.readUntil(() -> tap.incidents.contains(Incident.Loss.SOME));
      assertTrue(tap.frames.size() < 3000);
      for (int at = 0; at < tap.frames.size(); at++) {
        assertEquals(at, tap.frames.get(at).unsigned(0, 8));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void busOffEndsWithReconnectingAndWaitingFramesAreNeverSent(Vendor vendor, BusSettings settings)
      throws BusException {
    try (LiveBus bus = vendor.connect(0, settings)) {
      say("hold");
      bus.channel.send(Frames.parse("601#01"));
      say("state 0 3");
      assertContains(bus.awaitFault(), "bus-off");
      say("repeat", "release");
      bus.channel.reconnect();
      assertEquals(Frames.parse("602#02"), bus.ask("602#02"));
      assertEquals("602#02", say("wire"));
    }
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void afterUnpluggingItReconnectsToTheSameDeviceOnly(Vendor vendor, BusSettings settings)
      throws BusException {
    try (LiveBus bus = vendor.connect(0, settings)) {
      say("unplug 1001");
      assertContains(bus.awaitFault(), "unplugged");
      bus.channel.reconnect();
      assertContains(bus.channel.fault().orElseThrow(), "canbench adapters");
      assertEquals("off", say("settings 2"));
      say("plug 1001", "repeat");
      bus.channel.reconnect();
      assertEquals(Frames.parse("602#02"), bus.ask("602#02"));
      assertContains(say("settings 0"), "500000");
    }
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void aWriteToAnUnpluggedAdapterFails(Vendor vendor, BusSettings settings) throws BusException {
    try (Tap tap = tap(vendor, 0, settings)) {
      say("unplug 1001");
      assertContains(refusal(() -> tap.link.offer(Frame.of(1))), "unplugged");
    }
  }

  @ParameterizedTest
  @EnumSource
  void oneDeviceCanBePluggedInAgainWhileAnotherIsOpen(Vendor vendor) throws BusException {
    try (Tap steady = tap(vendor, 0, CLASSIC);
        LiveBus bus = vendor.connect(2, CLASSIC)) {
      say("unplug 1002");
      bus.awaitFault();
      say("plug 1002");
      bus.channel.reconnect();
      bus.channel.send(Frame.of(7));
      steady.readUntil(() -> steady.frames.contains(Frame.of(7)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void bothChannelsOfADeviceCanBeOpen(Vendor vendor) throws BusException {
    say("device 0");
    try (Tap first = tap(vendor, 0, FD)) {
      try (Tap second = tap(vendor, 1, FD)) {
        first.link.offer(Frame.of(1));
        second.link.offer(Frame.of(2));
        first.readUntil(() -> first.frames.size() + first.echoes.size() == 2);
        second.readUntil(() -> second.frames.size() + second.echoes.size() == 2);
        assertEquals("002# 001#", text(first.frames) + " " + text(second.frames));
      }
      say("device 500000");
      first.catchUp();
    }
  }

  /** A candleLight confirms a frame before it has left, as the docs say. */
  @ParameterizedTest
  @MethodSource("bothModes")
  void aFrameThatNobodyAcknowledgesIsNotConfirmed(Vendor vendor, BusSettings settings)
      throws BusException {
    say("device 0");
    try (Tap tap = tap(vendor, 0, settings)) {
      for (int id = 0; id < 5; id++) {
        assertTrue(tap.link.offer(Frame.of(id)));
      }
      say("device 500000");
      tap.catchUp();
      assertTrue(tap.link.echoes());
      assertEquals(vendor == Vendor.GSUSB ? 3 : 0, tap.echoes.size());
      assertFalse(tap.incidents.isEmpty());
    }
  }

  @ParameterizedTest
  @MethodSource("bothModes")
  void neverSharesAChannelAtAnotherRate(Vendor vendor, BusSettings settings) throws BusException {
    int data = settings.dataBitRate().orElse(0);
    for (String rates : List.of("250000 " + data, "500000 1000000")) {
      say("other 0 " + rates);
      // IXXAT's classic library does not tell a data rate, and classic frames need none.
      if (vendor != Vendor.IXXAT || settings.isFd() || rates.startsWith("250")) {
        assertContains(refusal(() -> tap(vendor, 0, settings)), "another program");
      }
      assertContains(say("settings 0"), rates.substring(0, 6));
    }
    say("other 0 500000 " + data);
    assertContains(
        refusal(() -> vendor.open(vendor.uri(0) + "?listen-only", settings)), "another program");
    if (vendor == Vendor.GSUSB) {
      assertContains(refusal(() -> tap(vendor, 0, settings)), "in use by another program");
      return;
    }
    try (Tap tap = tap(vendor, 0, settings)) {
      say("other-sends 0 5");
      tap.link.offer(Frame.of(1));
      tap.catchUp();
      assertContains(tap.incidents.toString(), "another program", "same bit rate");
      assertEquals("182#0500000000000000 001#", text(tap.frames) + " " + text(tap.echoes));
      say("other 0 125000 " + data);
      assertContains(refusal(() -> tap.readUntil(() -> false)), "at 125 kbit/s");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSecondOpeningLeavesAListeningChannelSilent(Vendor vendor) throws BusException {
    try (Tap tap = new Tap(vendor.open(vendor.uri(0) + "?listen-only", CLASSIC))) {
      refusal(() -> tap(vendor, 0, BusSettings.classic(250_000)));
      assertEquals("500000@875 silent", say("settings 0"));
      tap.catchUp();
    }
  }

  @ParameterizedTest
  @EnumSource
  void blocksInTheDriver(Vendor vendor) throws BusException {
    try (Tap tap = tap(vendor, 0, CLASSIC)) {
      tap.catchUp();
      long before = Long.parseLong(say("reads"));
      long start = System.nanoTime();
      for (int count = 0; count < 5; count++) {
        tap.link.read(tap);
      }
      long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
      // A slow machine only makes both easier.
      assertTrue(millis >= 40, "it waited for " + millis + " ms");
      assertTrue(Long.parseLong(say("reads")) - before <= 12 + millis / 20);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptedThreadStillClosesSafely(Vendor vendor) throws BusException {
    LiveBus bus = vendor.connect(0, CLASSIC);
    say("quirk interrupted", "repeat");
    assertEquals(Frames.parse("601#40"), bus.ask("601#40"));
    assertEquals(Frames.parse("602#40"), bus.ask("602#40"));
    Thread.currentThread().interrupt();
    bus.close();
    assertTrue(Thread.interrupted());
    assertEquals("off", say("settings 0"));
  }

  @ParameterizedTest
  @EnumSource
  void theLastFramesLeaveBeforeItCloses(Vendor vendor) throws BusException {
    try (Tap tap = tap(vendor, 0, CLASSIC)) {
      tap.catchUp();
      say("hold until-read");
      assertTrue(tap.link.offer(Frames.parse("601#00")));
    }
    assertEquals("601#00", say("wire"));
  }
}
