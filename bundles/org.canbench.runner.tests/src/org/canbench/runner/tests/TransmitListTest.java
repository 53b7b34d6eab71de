package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.connection.Sender;
import org.canbench.device.Node;
import org.canbench.installation.live.HandChanges;
import org.canbench.installation.live.TextList;
import org.canbench.installation.live.Transmission;
import org.canbench.installation.live.TransmitEntry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransmitListTest {
  private final HandChanges changes = new HandChanges();
  @TempDir Path folder;
  private PumpRig rig;

  @BeforeEach
  void connect() throws Exception {
    rig = new PumpRig(folder);
  }

  private Transmission send(String line) {
    Transmission sending = new Transmission(TransmitEntry.parse(line));
    rig.connection
        .loop()
        .start(() -> sending.run(rig.connection, bus -> Optional.empty(), changes, () -> false));
    rig.pass(95);
    return sending;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          main 123#11 22                                 | 123#1122   | pump, valve
          MAIN sync                                      | 080#       | ''
          main 205#000000                                | 205#000000 | pump
          pump.RPDO1(flow = 30.1 A, mode = drain)        | 205#2D0102 | pump
          Pump.rpdo1("Mode" = fill, 0x2000:0 = 0x1234)   | 205#341201 | pump
          valve.order(opening = 129 V)                   | 312#0102   | valve
          """)
  void anEntryGivesItsFrameAndMarksWhomItReaches(String line, String frame, String changed) {
    assertEquals("Sent", send(line).toString());
    assertEquals(List.of(frame), rig.sent(frame.substring(0, 4)));
    assertEquals(
        changed, changes.on(rig.bench).stream().map(Node::name).collect(Collectors.joining(", ")));
    assertEquals(
        TransmitEntry.parse(line), TransmitEntry.parse(TransmitEntry.parse(line).toString()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pump.RPDO1(flow = 3 A)                         | needs a value for 0x2001:0
          pump.RPDO1(flow = 101 A, mode = fill)          | 100 A
          pump.RPDO1(flow = 3, mode = fill)              | flow: add a unit
          pump.RPDO1(flow = 3 A, 0x2000 = 1, mode = fill) | is given twice
          pump.RPDO1(level = 3 V)                        | does not map 'level'; it maps flow, mode
          pump.RPDO2(flow = 3 A)                         | pump receives no frame 'RPDO2'; it has RPDO1
          valve.order()                                  | needs a value for opening
          valve.report(heat = 1 °C)                      | receives no frame 'report'
          main 123##1 11 22                              | main has no data bit rate
          side 123#00                                    | the bench has no bus 'side'; it has main
          """)
  void aWrongEntrySendsNoFrameOfItsOwn(String line, String complaint) {
    assertContains(send(line).toString(), "Not sent: ", complaint);
    assertEquals(rig.sent("605#40"), rig.sent(""));
    assertEquals(List.of(), changes.on(rig.bench));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          123#11                      | write an entry such as
          main 123#1                  | is no frame
          main 123##1 112233445566778899 | fill these 9 up to 12
          main SYNC every 10          | is no time
          main SYNC every 0 ms        | the shortest period
          pump.RPDO1(flow = 1,5 A)    | with a point in numbers
          pump.RPDO1(a = 1, a = 2)    | a is given twice
          """)
  void aLineThatCannotBeReadSaysWhy(String line, String complaint) {
    assertContains(
        assertThrows(IllegalArgumentException.class, () -> TransmitEntry.parse(line)).getMessage(),
        complaint);
  }

  @Test
  void anRpdoIsPackedAsTheDeviceMapsItNotAsItsFileDoes() throws Exception {
    rig.mapOnlyMode(0x1400, 0x03, 0x33);
    assertContains(send("pump.RPDO1(flow = 1 A, mode = fill)").toString(), "does not map 'flow'");
    send("pump.RPDO1(mode = drain)");
    assertEquals(List.of("333#02"), rig.sent("333"));
    assertEquals(List.of(), rig.sent("205"));
  }

  @Test
  void aCyclicFrameIsKnownToItsBusUntilThatStopsIt() {
    Transmission sending = send("main 123#01 every 10 ms");
    assertEquals("Sending, 10 sent", sending.toString());
    assertEquals("main 123#01 every 10 ms", rig.connection.senders().get(0).name());
    rig.connection.stop(Set.of(Sender.Kind.FRAME));
    rig.pass(100);
    assertEquals(10, rig.sent("123").size());
    assertEquals(List.of(), rig.connection.senders());
  }

  @Test
  void nothingStartsAgainAfterABreakHoweverShort() {
    Transmission sending = send("main 123#01 every 10 ms");
    rig.fault = Optional.of("unplugged");
    rig.connection.reconnect();
    rig.pass(100);
    assertFalse(sending.isActive());
    rig.fault = Optional.of("unplugged");
    assertEquals(
        "Not sent: the bus main failed: unplugged", send("main 123#02 every 10 ms").toString());
    rig.connection.reconnect();
    rig.pass(100);
    assertEquals(10, rig.sent("123").size());
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,''", "UTF-8,\uFEFF", "UTF-16LE,\uFEFF", "windows-1252,''"})
  void aListKeepsItsCommentsEncodingAndLineEnds(String encoding, String mark) throws Exception {
    Charset charset = Charset.forName(encoding);
    Path file = folder.resolve("a.transmit");
    Files.writeString(
        file,
        mark + "// Prüfstand\r\n\r\n\tmain\u00A0 SYNC // Takt\r\nnonsense\r\nmain 001#",
        charset);
    TextList list = TextList.read(file);
    assertEquals(new TextList.Line(3, "main SYNC"), list.entries().get(0));
    list.replacing(list.entries().get(0), "main SYNC every 1 s")
        .without(List.of(list.entries().get(2)))
        .with("main 002#")
        .write(file);
    assertEquals(
        mark + "// Prüfstand\r\n\r\nmain SYNC every 1 s  // Takt\r\nnonsense\r\nmain 002#\r\n",
        new String(Files.readAllBytes(file), charset));
  }

  @Test
  void anOverlongListIsRefused() throws Exception {
    Path file = Files.writeString(folder.resolve("a.transmit"), "main SYNC\n".repeat(1001));
    assertContains(
        assertThrows(IOException.class, () -> TextList.read(file)).getMessage(), "1000 entries");
  }
}
