package org.canbench.canopen.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.canbench.canopen.sdo.ObjectStore;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoServer;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.model.Address;
import org.canbench.testing.Frames;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each role is played against the other side's half of a transcript. */
class SdoBlockTest implements ObjectStore {
  private static final Address PROGRAM = new Address(0x1F50, 1);

  /** The check string of CRC-16/XMODEM, whose sum is 0x31C3. */
  private static final byte[] DIGITS = "123456789".getBytes(StandardCharsets.US_ASCII);

  private static final String FIRST = "31 32 33 34 35 36 37";
  private static final List<Frame> DOWNLOAD =
      Frames.padded(
          "603#C6 50 1F 01 09",
          "583#A4 50 1F 01 7F",
          "603#01" + FIRST,
          "603#82 38 39",
          "583#A2 02 7F",
          "603#D5 C3 31",
          "583#A1");
  private static final List<Frame> UPLOAD =
      Frames.padded(
          "603#A4 50 1F 01 7F",
          "583#C6 50 1F 01 09",
          "603#A3",
          "583#01" + FIRST,
          "583#82 38 39",
          "603#A2 02 7F",
          "583#D5 C3 31",
          "603#A1");

  private final VirtualClock clock = new VirtualClock();
  private final List<Frame> wire = new ArrayList<>();
  private final SdoServer server =
      new SdoServer(SdoChannel.standard(3), Frames.into(wire::add), clock, this);
  private SdoClient client = client(true);
  private byte[] value = new byte[0];

  private SdoClient client(boolean crc) {
    return new SdoClient(
        SdoChannel.standard(3),
        Frames.into(wire::add),
        clock,
        new SdoSettings(Duration.ofMillis(500), SdoSettings.Mode.BLOCK, crc, 127));
  }

  @Override
  public byte[] read(Address address) {
    return value;
  }

  @Override
  public int checkWritable(Address address) {
    return 0;
  }

  @Override
  public void write(Address address, byte[] data) {
    value = data;
  }

  private void play(List<Frame> transcript, int theirId, Consumer<Frame> ours) {
    transcript.stream().filter(frame -> frame.id() == theirId).forEach(wire(ours));
    assertEquals(transcript, wire);
  }

  @ParameterizedTest
  @CsvSource({"C6, 583#DD", "C4, 583#DD", "C6, 583#C1", "C6, 583#81 603#A2017F 583#DD"})
  void theClientReadsNoBytesWithOrWithoutASegment(String offer, String rest) {
    CompletableFuture<byte[]> upload = client.upload(PROGRAM);
    play(
        Frames.padded(
            ("603#A4501F017F 583#" + offer + "501F01 603#A3 " + rest + " 603#A1").split(" ")),
        0x583,
        client::receive);
    assertArrayEquals(new byte[0], upload.getNow(null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"603#DD", "603#81 583#A2017F 603#DD"})
  void theServerTakesNoBytesWithOrWithoutASegment(String rest) {
    value = DIGITS;
    play(
        Frames.padded(("603#C6501F01 583#A4501F017F " + rest + " 583#A1").split(" ")),
        0x603,
        server::receive);
    assertArrayEquals(new byte[0], value);
  }

  @ParameterizedTest
  @CsvSource({
    "4104, 583#0031323334353637, 'it announced 4 bytes, but sent at least 7 (abort 0x06070012)'",
    "4109, 583#0B3132, 'it announced 9 bytes, but sent 2 (abort 0x06070013)'",
    "C604, 583#0131323334353637 583#823839, 'it announced 4 bytes, but sent at least 7'",
    "C600, 583#813132 583#D5, 'it announced 0 bytes, but sent 2'",
    "C609, 583#813132 583#D5, 'it announced 9 bytes, but sent 2'"
  })
  void aWronglyAnnouncedSizeIsNamed(String commandAndSize, String rest, String cause) {
    CompletableFuture<byte[]> upload = client.upload(PROGRAM);
    String offer = "583#" + commandAndSize.substring(0, 2) + "501F01" + commandAndSize.substring(2);
    Frames.padded((offer + " " + rest).split(" ")).forEach(client::receive);
    assertTrue(upload.isDone());
    assertContains(
        assertThrows(SdoException.class, () -> SdoException.valueOf(upload)).explain("the read"),
        "faulty answer",
        cause);
  }

  private Consumer<Frame> wire(Consumer<Frame> receiver) {
    return frame -> {
      wire.add(frame);
      receiver.accept(frame);
    };
  }

  private void playClient(String... transcript) {
    play(Frames.padded(transcript), 0x583, client::receive);
  }

  private void playServer(String... transcript) {
    play(Frames.padded(transcript), 0x603, server::receive);
  }

  @Test
  void theClientDownloads() {
    CompletableFuture<byte[]> download = client.download(PROGRAM, DIGITS);
    play(DOWNLOAD, 0x583, client::receive);
    assertNotNull(download.getNow(null));
  }

  @Test
  void theServerTakesADownload() {
    play(DOWNLOAD, 0x603, server::receive);
    assertArrayEquals(DIGITS, value);
  }

  @Test
  void theClientUploads() {
    CompletableFuture<byte[]> upload = client.upload(PROGRAM);
    play(UPLOAD, 0x583, client::receive);
    assertArrayEquals(DIGITS, upload.getNow(null));
  }

  @Test
  void theServerGivesAnUpload() {
    value = DIGITS;
    play(UPLOAD, 0x603, server::receive);
  }

  @Test
  void afterAShortAcknowledgementTheRestIsANewBlockFromOne() {
    CompletableFuture<byte[]> download = client.download(PROGRAM, DIGITS);
    playClient(
        "603#C6 50 1F 01 09",
        "583#A4 50 1F 01 7F",
        "603#01" + FIRST,
        "603#82 38 39",
        "583#A2 01 10",
        "603#81 38 39",
        "583#A2 01 10",
        "603#D5 C3 31",
        "583#A1");
    assertNotNull(download.getNow(null));
  }

  @Test
  void aLostSegmentIsAskedForAgain() {
    CompletableFuture<byte[]> upload = client.upload(PROGRAM);
    playClient(
        "603#A4 50 1F 01 7F",
        "583#C6 50 1F 01 09",
        "603#A3",
        "583#82 38 39",
        "603#A2 00 7F",
        "583#01" + FIRST,
        "583#82 38 39",
        "603#A2 02 7F",
        "583#D5 C3 31",
        "603#A1");
    assertArrayEquals(DIGITS, upload.getNow(null));
  }

  @Test
  void theCrcCountsOnlyIfTheServerOffersItAndSizeIsOptional() {
    CompletableFuture<byte[]> upload = client.upload(PROGRAM);
    playClient(
        "603#A4 50 1F 01 7F",
        "583#C0 50 1F 01",
        "603#A3",
        "583#81 2A",
        "603#A2 01 7F",
        "583#D9 FF FF",
        "603#A1");
    assertArrayEquals(Frames.bytes("2A"), upload.getNow(null));
  }

  @Test
  void theUserCanTurnTheCrcOff() {
    client = client(false);
    CompletableFuture<byte[]> download = client.download(PROGRAM, Frames.bytes("2A"));
    playClient(
        "603#C2 50 1F 01 01",
        "583#A4 50 1F 01 7F",
        "603#81 2A",
        "583#A2 01 7F",
        "603#D9",
        "583#A1");
    assertNotNull(download.getNow(null));
  }

  @Test
  void aWrongCrcGivesNoValue() {
    CompletableFuture<byte[]> upload = client.upload(PROGRAM);
    playClient(
        "603#A4 50 1F 01 7F",
        "583#C6 50 1F 01 01",
        "603#A3",
        "583#81 2A",
        "603#A2 01 7F",
        "583#D9 FF FF",
        "603#80 50 1F 01 04 00 04 05");
    assertTrue(upload.isCompletedExceptionally());
  }

  @Test
  void aWrongCrcStoresNothing() {
    playServer(
        "603#C6 50 1F 01 01",
        "583#A4 50 1F 01 7F",
        "603#81 2A",
        "583#A2 01 7F",
        "603#D9 FF FF",
        "583#80 50 1F 01 04 00 04 05");
    assertEquals(0, value.length);
  }

  @Test
  void aServerMayFallBackToANormalUpload() {
    CompletableFuture<byte[]> upload = client.upload(PROGRAM);
    playClient("603#A4 50 1F 01 7F", "583#4F 50 1F 01 2A");
    assertArrayEquals(Frames.bytes("2A"), upload.getNow(null));
  }

  @Test
  void theServerKeepsToTheThresholdAndRefusesAnEmptyBlock() {
    value = Frames.bytes("2A");
    playServer(
        "603#A4 50 1F 01 7F 04",
        "583#4F 50 1F 01 2A",
        "603#A4 50 1F 01 00",
        "583#80 50 1F 01 02 00 04 05");
  }

  @Test
  void aClientThatVanishesDoesNotHoldTheChannel() {
    Frames.padded("603#C6 50 1F 01 09", "603#01" + FIRST).forEach(server::receive);
    clock.runFor(Duration.ofSeconds(2));
    assertEquals(Frames.parse("583#80 50 1F 01 00 00 04 05"), wire.get(wire.size() - 1));
    wire.clear();
    play(DOWNLOAD, 0x603, server::receive);
  }
}
