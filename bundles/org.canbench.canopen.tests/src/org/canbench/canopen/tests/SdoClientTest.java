package org.canbench.canopen.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.model.Address;
import org.canbench.testing.Frames;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SdoClientTest {
  private static final Address NAME = Address.of(0x1008);

  private final VirtualClock clock = new VirtualClock();
  private final List<Frame> sent = new ArrayList<>();
  private final SdoClient client =
      new SdoClient(SdoChannel.standard(3), Frames.into(sent::add), clock, SdoSettings.DEFAULT);

  private void answer(String... frames) {
    Frames.all(frames).forEach(client::receive);
  }

  private static SdoException failure(CompletableFuture<byte[]> transfer) {
    return (SdoException)
        assertThrows(CompletionException.class, () -> transfer.getNow(null)).getCause();
  }

  @Test
  void readsTheMeasuredValuesOfARealAmplifier() throws IOException {
    CompletableFuture<byte[]> upload = client.upload(Address.of(0x2640));
    Frames.amplifierCapture().forEach(client::receive);
    assertEquals(56, upload.getNow(null).length);
    assertEquals(
        18748, ByteBuffer.wrap(upload.getNow(null)).order(ByteOrder.LITTLE_ENDIAN).getShort(26));
    assertEquals(
        List.of(0x40, 0x60, 0x70, 0x60, 0x70, 0x60, 0x70, 0x60, 0x70),
        sent.stream().map(frame -> frame.at(0)).toList());
  }

  @Test
  void writesSevenBytesInOneSegment() {
    CompletableFuture<byte[]> download =
        client.download(new Address(0x2690, 1), Frames.bytes("01 64 00 88 13 00 00"));
    answer("583#60 90 26 01 00 00 00 00");
    assertFalse(download.isDone());
    answer("583#20 00 00 00 00 00 00 00");
    assertNotNull(download.getNow(null));
    assertEquals(Frames.all("603#21 90 26 01 07 00 00 00", "603#01 01 64 00 88 13 00 00"), sent);
  }

  @Test
  void anEmptyValueIsNeverExpedited() {
    client.download(NAME, new byte[0]);
    answer("583#60 08 10 00 00 00 00 00");
    assertEquals(Frames.all("603#21 08 10 00 00 00 00 00", "603#0F 00 00 00 00 00 00 00"), sent);
  }

  @Test
  void collectsSegmentsOfUnstatedSize() {
    CompletableFuture<byte[]> upload = client.upload(NAME);
    answer(
        "583#40 08 10 00 00 00 00 00",
        "583#00 01 02 03 04 05 06 07",
        "583#1D 08 00 00 00 00 00 00");
    assertArrayEquals(Frames.bytes("01 02 03 04 05 06 07 08"), upload.getNow(null));
  }

  @Test
  void staleRepliesAndOtherTrafficNeverBecomeTheValue() {
    CompletableFuture<byte[]> upload = client.upload(NAME);
    answer(
        "703#05",
        "584#4F 08 10 00 01 00 00 00",
        "583#4F 09 10 00 02 00 00 00",
        "583#80 09 10 00 00 00 02 06",
        "583#0D 03 00 00 00 00 00 00",
        "583#4F 08 10 00 2A 00 00 00");
    assertArrayEquals(Frames.bytes("2A"), upload.getNow(null));
  }

  @Test
  void silenceIsAbortedAndNothingIsRepeated() {
    CompletableFuture<byte[]> download = client.download(Address.of(0x2014), Frames.bytes("01 00"));
    clock.runFor(Duration.ofSeconds(10));
    assertEquals(SdoException.Cause.SILENT, failure(download).kind());
    assertEquals(Frames.all("603#2B 14 20 00 01 00 00 00", "603#80 14 20 00 00 00 04 05"), sent);
  }

  @ParameterizedTest
  @CsvSource({
    "583#10 01 02 03 04 05 06 07, 00 00 03 05",
    "583#20 00 00 00 00 00 00 00, 01 00 04 05",
    "583#01 01 02 03 04 05 06 07, 13 00 07 06",
    "583#00 01, 10 00 07 06"
  })
  void aBrokenSegmentIsAborted(String segment, String code) {
    CompletableFuture<byte[]> upload = client.upload(NAME);
    answer("583#41 08 10 00 0D 00 00 00", segment);
    assertEquals(SdoException.Cause.ABANDONED, failure(upload).kind());
    assertEquals(Frames.parse("603#80 08 10 00" + code), sent.get(sent.size() - 1));
  }

  @Test
  void aLateAnswerToAFailedReadIsNotTakenForTheNext() {
    client.upload(NAME);
    clock.runFor(Duration.ofSeconds(1));
    CompletableFuture<byte[]> next = client.upload(NAME);
    answer(
        "583#4F 08 10 00 01 00 00 00",
        "583#43 00 10 00 91 01 00 00",
        "583#4F 08 10 00 02 00 00 00");
    assertArrayEquals(Frames.bytes("02"), next.getNow(null));
    assertEquals(1, client.strays());
  }

  @Test
  void severalRepliesToOneSegmentAreCountedAndPassedOver() {
    CompletableFuture<byte[]> download = client.download(NAME, new byte[8]);
    Frames.padded("583#60 08 10", "583#20", "583#20", "583#20").forEach(client::receive);
    assertFalse(download.isDone());
    Frames.padded("583#30").forEach(client::receive);
    assertNotNull(download.getNow(null));
    assertEquals(2, client.strays());
    assertEquals(Frames.padded("603#21 08 10 00 08", "603#00", "603#1D"), sent);
  }

  @Test
  void aServerThatNeverTogglesIsAbortedWithItsExtraFramesReported() {
    CompletableFuture<byte[]> download = client.download(NAME, new byte[8]);
    Frames.padded("583#60 08 10", "583#20", "583#20").forEach(client::receive);
    clock.runFor(Duration.ofSeconds(1));
    assertEquals(Frames.parse("603#80 08 10 00 00 00 03 05"), sent.get(sent.size() - 1));
    assertContains(failure(download).explain("the write"), "toggle", "1 frame that did not fit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "583#43 08 10 00 01 02",
        "583#41 08 10 00",
        "583#43",
        "583#E0 08 10 00 00 00 00 00",
        "583#41 08 10 00 FF FF FF FF"
      })
  void aMalformedAnswerNeverBecomesAValue(String reply) {
    CompletableFuture<byte[]> upload = client.upload(NAME);
    answer(reply);
    assertEquals(SdoException.Cause.ABANDONED, failure(upload).kind());
    assertEquals(0x80, sent.get(1).at(0));
  }

  @Test
  void transfersWaitTheirTurnAndTheTimeOutIsAdjustable() {
    SdoClient patient =
        new SdoClient(
            new SdoChannel(0x643, 0x5C3),
            Frames.into(sent::add),
            clock,
            SdoSettings.DEFAULT.withTimeout(Duration.ofSeconds(3)));
    CompletableFuture<byte[]> first = patient.upload(NAME);
    patient.upload(Address.of(0x1009));
    clock.runFor(Duration.ofMillis(2999));
    assertEquals(Frames.padded("643#40 08 10"), sent);
    patient.receive(Frames.parse("5C3#4F 08 10 00 07 00 00 00"));
    assertArrayEquals(Frames.bytes("07"), first.getNow(null));
    assertEquals(Frames.padded("643#40 08 10", "643#40 09 10"), sent);
  }

  @Test
  void anAbortIsPutIntoWords() {
    CompletableFuture<byte[]> upload = client.upload(NAME);
    answer("583#80 08 10 00 00 00 02 06");
    assertEquals("the object does not exist (abort 0x06020000)", failure(upload).getMessage());
  }

  @Test
  void aReadConfirmedAsAWriteCountsOnlyInThatDialect() {
    CompletableFuture<byte[]> strict = client.upload(new Address(0x1023, 2));
    answer("583#60 23 10 02 FF");
    assertEquals(SdoException.Cause.ABANDONED, failure(strict).kind());
    client.acceptReadsConfirmedAsWrites();
    CompletableFuture<byte[]> lenient = client.upload(new Address(0x1023, 2));
    answer("583#43 00 10 00 00 00 00 00");
    answer("583#60 23 10 02 FF");
    assertArrayEquals(Frames.bytes("FF"), lenient.getNow(null));
  }
}
