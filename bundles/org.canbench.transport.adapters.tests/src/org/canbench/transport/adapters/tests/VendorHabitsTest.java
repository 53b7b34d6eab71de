package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.canbench.testing.Frames;
import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.adapters.DriverSearch;
import org.canbench.transport.adapters.OperatingSystem;
import org.canbench.transport.adapters.TickCounter;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusUri;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What only some of the vendors' adapters do, and what users can get wrong. */
class VendorHabitsTest extends Doubles {
  private static final BusSettings CLASSIC = BusSettings.classic(500_000);

  @ParameterizedTest
  @EnumSource(names = "PCAN", mode = EnumSource.Mode.EXCLUDE)
  void aSerialNumberFindsItsChannelWhateverElseIsPluggedIn(Vendor vendor) throws BusException {
    String scheme = vendor.adapter().scheme();
    assertContains(
        vendor.adapter().find().toString(), "Twin, CAN FD, free, also " + scheme + ":1001/1");
    try (Tap tap = new Tap(vendor.open(scheme + ":001001/1", CLASSIC))) {
      tap.catchUp();
      assertContains(say("settings 1"), "500000");
    }
    say("unplug 1001");
    try (Tap tap = new Tap(vendor.open(scheme + ":1002/0", CLASSIC))) {
      tap.catchUp();
      assertContains(say("settings 2"), "500000");
    }
    assertContains(
        assertThrows(BusException.class, () -> vendor.open(scheme + ":1002/1", CLASSIC))
            .getMessage(),
        "no such channel");
  }

  @ParameterizedTest
  @EnumSource(names = {"KVASER", "VECTOR"})
  void aVirtualChannelDoesNotPassForABus(Vendor vendor) throws BusException {
    say("unplug 1001", "unplug 1002");
    try (Tap tap = new Tap(vendor.open(vendor.uri(0), CLASSIC))) {
      tap.link.read(tap);
      assertContains(tap.incidents.toString(), "virtual channel");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "KVASER, kvaser:can0, 500000, write it as kvaser:0",
    "VECTOR, vector:1/2/3, 500000, vector:SERIAL/0",
    "IXXAT, ixxat:99999999999, 500000, write it as",
    "GSUSB, gsusb:0?baud=1, 500000, has no option 'baud'",
    "PCAN, pcan:usb17, 500000, pcan:usb1 to pcan:usb16",
    "PCAN, pcan:usb1, 0, needs the bit rate",
    "KVASER, kvaser:0, 777000, cannot make 777 kbit/s"
  })
  void aWrongUriOrRateIsRefusedBeforeTheLibraryIsNeeded(
      Vendor vendor, String uri, int rate, String complaint) {
    Adapter adapter = vendor.maker.apply(new DriverSearch(SYSTEM, List.of()));
    BusSettings settings = rate == 0 ? BusSettings.UNKNOWN : BusSettings.classic(rate);
    assertContains(
        assertThrows(
                IllegalArgumentException.class,
                () -> adapter.prepare(BusUri.parse(uri), "can0", settings))
            .getMessage(),
        complaint);
  }

  @ParameterizedTest
  @CsvSource({
    "PCAN, MACOS, libPCBUSB.dylib was not found, MacCAN",
    "KVASER, MACOS, cannot have the library canlib32.dll, Windows and Linux",
    "VECTOR, LINUX, cannot have the library vxlapi64.dll, XL Driver Library",
    "IXXAT, LINUX, cannot have the library vcinpl.dll, socketcan:can0",
    "GSUSB, MACOS, libusb-1.0.0.dylib was not found, brew install libusb"
  })
  void aMissingLibraryIsNamedWithItsSource(
      Vendor vendor, OperatingSystem system, String library, String source) {
    Adapter adapter = vendor.maker.apply(new DriverSearch(system, List.of()));
    assertContains(assertThrows(BusException.class, adapter::find).getMessage(), library, source);
    assertContains(
        assertThrows(BusException.class, () -> new LiveBus(adapter, vendor.uri(0))).getMessage(),
        library);
  }

  @Test
  void aLibraryThatDoesNotLoadIsNotCalledMissing(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("vxlapi64.dll"), "<html>");
    Adapter adapter = Vendor.VECTOR.maker.apply(new DriverSearch(SYSTEM, List.of(folder.toFile())));
    assertContains(
        assertThrows(BusException.class, adapter::find).getMessage(),
        "vxlapi64.dll cannot be loaded");
  }

  @Test
  void aCounterWrapsAsOftenAsTheQuietTimeSays() {
    AtomicLong host = new AtomicLong(-5);
    TickCounter counter = new TickCounter(1000, host::get);
    Duration first = counter.timeOf(-100);
    assertEquals(Duration.ofNanos(-30_000), counter.timeOf(-130).minus(first));
    // Five hours are four wraps, and the adapter's crystal is 100 ppm fast.
    host.addAndGet(Duration.ofHours(5).toNanos());
    long micros = 18_001_800_000L;
    assertEquals(
        Duration.ofNanos(1000 * micros), counter.timeOf((int) (micros - 100)).minus(first));
  }

  @Test
  void kvaserTellsItsEchoesFromTheSameFramesOfADevice() throws BusException {
    List<Frame> frames = Frames.all("080#", "181#01", "080#");
    try (Tap tap = new Tap(Vendor.KVASER.open("kvaser:0", CLASSIC))) {
      say("hold", "repeat");
      for (Frame frame : frames) {
        tap.link.offer(frame);
      }
      say("release");
      tap.catchUp();
      assertEquals(frames, tap.echoes);
      assertEquals(frames, tap.frames);
    }
  }

  @Test
  void kvaserFindsItsEchoesAgainAfterLosingOne() throws BusException {
    say("room 4");
    try (Tap tap = new Tap(Vendor.KVASER.open("kvaser:0", CLASSIC))) {
      say("burst 4");
      tap.link.offer(Frame.of(1));
      tap.readUntil(() -> tap.frames.size() == 4);
      tap.link.offer(Frame.of(2));
      tap.catchUp();
      assertEquals(List.of(Frame.of(2)), tap.echoes);
      assertEquals(4, tap.frames.size());
    }
  }

  @Test
  void gsUsbCopesWithAnEarlyCantactWithoutStampsAndWithOldEchoes() throws BusException {
    say("quirk cantact", "quirk no-stamps");
    try (Tap tap = new Tap(Vendor.GSUSB.open("gsusb:0", BusSettings.fd(500_000, 2_000_000)))) {
      say("raw 0 3", "raw 0 77");
      tap.link.offer(Frame.of(1));
      tap.catchUp();
      assertEquals("500000@800 2000000@800", say("settings 0"));
      assertEquals(List.of(Frame.of(1)), tap.echoes);
      assertEquals(List.of(Optional.empty()), tap.stamps);
      assertContains(
          assertThrows(BusException.class, () -> Vendor.GSUSB.open("gsusb:0", CLASSIC))
              .getMessage(),
          "open already");
      tap.catchUp();
    }
  }

  @Test
  void gsUsbDoesNotStopTheChannelOnTheWordOfAnEcho() throws BusException {
    long start;
    try (Tap tap = new Tap(Vendor.GSUSB.open("gsusb:0", CLASSIC))) {
      say("hold");
      start = System.nanoTime();
      tap.link.offer(Frame.of(1));
      tap.readUntil(() -> !tap.echoes.isEmpty());
    }
    assertTrue(Duration.ofNanos(System.nanoTime() - start).toMillis() >= 50);
  }

  @Test
  void gsUsbNamesItsLimitsAndLeavesTheKernelItsDevices() {
    assertContains(
        assertThrows(
                BusException.class,
                () -> Vendor.GSUSB.open("gsusb:1", BusSettings.classic(777_000)))
            .getMessage(),
        "48 MHz cannot make 777 kbit/s");
    say("quirk kernel-driver");
    for (String uri : List.of("gsusb:0", "gsusb:1001/0")) {
      assertContains(
          assertThrows(BusException.class, () -> Vendor.GSUSB.open(uri, CLASSIC)).getMessage(),
          "socketcan:can0");
    }
  }

  @Test
  void aPlainPcanLibraryWorksWithoutEchoesAndEventsAndDespiteCautions() throws BusException {
    say("quirk plain", "quirk caution", "repeat");
    try (LiveBus bus = Vendor.PCAN.connect(2, CLASSIC)) {
      say("raw 2 0x20000 0");
      assertEquals(Frames.parse("601#01"), bus.ask("601#01"));
      assertContains(bus.incidents.get(0).toString(), "does not tell at which bit rate");
      assertEquals("20000080#0000000000000000", bus.incidents.get(1).toString());
    }
  }

  @Test
  void aPcanStatusThatIsOnlyReturnedCountsToo() throws BusException {
    try (Tap tap = new Tap(Vendor.PCAN.open("pcan:usb1", CLASSIC))) {
      say("raw 0 0x40000 0", "raw 0 0x02 1");
      tap.catchUp();
      assertEquals(List.of(Incident.ErrorFrame.PASSIVE, Incident.Loss.SOME), tap.incidents);
    }
  }

  @Test
  void aFrameCountsAsSentOnlyOnceItIsAcknowledged() throws BusException {
    List<String> sent = new ArrayList<>();
    try (LiveBus bus = Vendor.PCAN.connect(0, CLASSIC)) {
      bus.channel.send(Frames.parse("601#"), () -> sent.add("acknowledged"));
      bus.await(bus.channel::isIdle);
      say("device 0");
      bus.channel.send(Frames.parse("602#"), () -> sent.add("not acknowledged"));
      assertContains(bus.awaitFault(), "no device acknowledges");
      assertEquals(List.of("acknowledged"), sent);
    }
  }

  @Test
  void anAnswerThatOvertakesTheEchoStillFollowsItsRequest() throws BusException {
    List<String> events = new ArrayList<>();
    say("repeat");
    try (LiveBus bus = Vendor.PCAN.connect(0, CLASSIC)) {
      bus.channel.listen(frame -> events.add("answer"));
      bus.channel.send(Frames.parse("601#40"), () -> events.add("sent"));
      bus.ask("602#40");
      assertEquals(List.of("sent", "answer"), events.subList(0, 2));
      assertEquals(1, Collections.frequency(events, "sent"));
    }
  }
}
