package org.canbench.trace.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.Fuzz;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.TraceFrame;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.format.write.TraceWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest {
  private static final String MIXED =
      """
      (1700000000.000100) can0 123#1122
      (1700000000.000200) can1 18FF0001#0102030405060708
      (1700000000.000300) can0 701#R1
      (1700000000.000400) can0 080#
      (1700000000.000500) can1 00000005##1000102030405060708090A0B
      (1700000000.000600) can0 20000080#0000000000000000
      """;

  @TempDir Path folder;

  static Stream<List<String>> corpus() throws IOException {
    return Files.readAllLines(Checkout.corpus("expected-traces.tsv")).stream()
        .skip(1)
        .map(line -> List.of(line.split("\t", -1)));
  }

  @ParameterizedTest
  @MethodSource("corpus")
  void theCorpusHasItsCountsAndEnds(List<String> row) throws IOException {
    Traces trace = Traces.read(Checkout.corpus(row.get(0)));
    List<DecodedFrame> frames =
        trace.frames().stream().filter(frame -> frame.kind != TraceFrame.Kind.ERROR).toList();
    assertEquals(
        List.of(row.get(1), row.get(8), row.get(9)),
        List.of(trace.format(), "" + frames.size(), "" + (trace.frames().size() - frames.size())));
    assertEquals(
        row.get(0).contains("roboteq") ? 1 : 0, trace.skipped(), trace.complaints().toString());
    if (!frames.isEmpty()) {
      DecodedFrame last = frames.get(frames.size() - 1);
      assertEquals(
          row.get(6).replaceFirst("^0+(?=\\w)", ""),
          last.toString()
              .replaceFirst("^0+(?=\\w)", "")
              .replaceFirst("##.", "#")
              .replaceFirst("R\\d", "R"));
      if (!row.get(7).isEmpty() && row.get(3).equals(row.get(8))) {
        assertEquals(
            Double.parseDouble(row.get(7)), (last.nanos - frames.get(0).nanos) / 1e9, 2e-6);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1.5 1 123 Rx d 2 0A 0B                                             | 1.500000 1 123#0A0B
          date garbled¶-0.25 2 1Fx Rx d 1 FF                                 | -0.250000 2 0000001F#FF
          base dec timestamps relative¶1 1 291 Rx d 1 255¶1 Start of x¶0,5 1 16 Tx r 2 | 1.000000 1 123#FF 2.500000 1 010#R2
          1 1 Engine Rx d 1 07 Length = 1 BitCount = 2 ID = 100              | 1.000000 1 064#07
          Time Stamp,ID,Extended,Bus,LEN,D1¶-1500000,1,false,0,1,AA¶999,2,true,1,0 | -1.500000 0 001#AA 0.000999 1 00000002#
          timestamp;arbitration_id;extended;remote;error;dlc;data¶1e-05;0x12;0;0;0;2;AQI= | 0.000010 can0 012#0102
          (2020-01-01 00:00:01.500000)  can0  RX - -  123   [1]  11   '.'    | 1577836801.500000 can0 123#11
          can1  TX B -  123  [02]  11 22¶can1  701   [1]  remote request     | 0.000000 can1 123##11122 0.000000 can1 701#R1
          (0.5) c 1 [0]¶(0.1) c 1 [0]¶(0.3) c 1 [0]                          | 0.500000 c 001# 0.600000 c 001# 0.900000 c 001#
          (1.0) can0 1a#aa.bb T¶(2.0) can0 123#1122334455667788_E            | 1.000000 can0 01A#AABB 2.000000 can0 123#1122334455667788
          ;$FILEVERSION=1.2¶1) 1.5 2 Rx 0123 1 AA¶2) 2.0 2 Error 0004 4 00 19 08 08 | 0.001500 2 123#AA 0.002000 2 20000080#0000000000000000
          ;$FILEVERSION=2.0¶1 1.5 FB 0123 Rx 1 AA¶2 2 ER Rx 04 00 02 00 00   | 0.001500 1 123##1AA 0.002000 1 20000080#0000000000000000
          23:59:59:9000 Rx 1 0x12 sr 2¶0:0:0:1000 Rx 1 0x12 x 1 0A           | 86399.900000 1 012#R2 86400.100000 1 00000012#0A
          """)
  void dialectsRead(String lines, String frames) throws IOException {
    Traces trace = Traces.read(lines.replace('¶', '\n'));
    assertEquals(frames, trace.timed());
    assertEquals(0, trace.skipped(), trace.complaints()::toString);
  }

  @ParameterizedTest
  @CsvSource({
    "date Die Mär 05 14:06:13.191 2019, 2019-03-05T14:06:13.191Z",
    "date Mit Okt 2 02:00:00 2019, 2019-10-02T02:00:00Z",
    "date Fri May 18 12:14:42 am 2012, 2012-05-18T00:14:42Z"
  })
  void datesAreKeptAsRecorded(String line, Instant start) throws IOException {
    assertEquals(
        start,
        Instant.EPOCH.plusNanos(
            Traces.read((line + "\n1 1 1 Rx d 0").getBytes(Charset.forName("windows-1252")))
                .origin()));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16LE, true, 13 10",
    "UTF-16BE, false, 10",
    "UTF-8, true, 13",
    "UTF-32LE, true, 10"
  })
  void encodingsAndLineEndsMakeNoDifference(String charset, boolean mark, String end)
      throws IOException {
    String lineEnd =
        Stream.of(end.split(" "))
            .map(code -> Character.toString(Integer.parseInt(code)))
            .collect(Collectors.joining());
    assertEquals(
        Traces.read(MIXED).timed(),
        Traces.read(((mark ? "\uFEFF" : "") + MIXED.replace("\n", lineEnd)).getBytes(charset))
            .timed());
  }

  @Test
  void noBreakSpacesFromAWebPageAreSpaces() throws IOException {
    assertEquals(
        Traces.read(MIXED).timed(),
        Traces.read(MIXED.replace(' ', '\u00A0').getBytes(StandardCharsets.UTF_8)).timed());
  }

  @Test
  void badLinesAreCountedAndTheFirstShown() throws IOException {
    Traces trace =
        Traces.read(
            MIXED
                + "x".repeat(1_000_000)
                + "\n"
                + "noise\n".repeat(6)
                + MIXED
                + "(1.0) can0 123#112");
    assertEquals(List.of(12, 8L), List.of(trace.frames().size(), trace.skipped()));
    assertContains(
        String.join("\n", trace.complaints()),
        "t:7: warning: skipped, longer than 64 kB",
        "t:8: warning: skipped, no time: noise",
        "3 more");
    assertContains(
        assertThrows(IOException.class, () -> Traces.read("Dear reader,\nthis is a letter."))
            .getMessage(),
        "no bus trace");
  }

  private Path written(String name) throws IOException {
    Path file = folder.resolve(name);
    TraceWriter.save(
        file,
        writer -> {
          for (DecodedFrame frame : Traces.read(MIXED).frames()) {
            writer.write(frame, 0);
          }
        });
    return file;
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.log", "a.asc", "a.blf", "a.trc", "a.pcapng", "a.csv", "a.asc.gz"})
  void whatIsWrittenReadsBack(String name) throws IOException {
    Traces trace = Traces.read(written(name));
    assertEquals(
        Traces.read(name.endsWith("csv") ? MIXED.replace("##1", "##0") : MIXED).notations(),
        trace.notations());
    assertEquals(1_700_000_000_000_600L, (trace.origin() + trace.frames().get(5).nanos) / 1000, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.log", "a.asc", "a.blf", "a.trc", "a.csv"})
  void pythonCanReadsWhatIsWritten(String name) throws IOException {
    String script =
        "import can,sys\n"
            + "for m in can.LogReader(sys.argv[1]): print('%X %d %s' % (m.arbitration_id,"
            + " m.is_extended_id, bytes(m.data).hex()))";
    assertContains(
        Peers.python(script, written(name).toString()),
        "123 0 1122\n18FF0001 1 0102030405060708\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.log", "a.blf", "a.pcapng"})
  void tsharkReadsWhatIsWritten(String name) throws IOException {
    assertContains(
        Peers.tshark(written(name), "frame.time_epoch", "can.id", "can.flags.rtr", "data.data"),
        "1700000000.000100000\t291\t0\t1122",
        "419364865\t0\t0102030405060708",
        "1793\t1",
        "000102030405060708090a0b");
  }

  @Test
  void cookedCapturesHaveTheHostsOrderAndLoopedBackCopies() throws IOException {
    String packet =
        "01000000 %02X000000 20000000 20000000 00%02X 0118 0000 0000000000000000 000C 01060000"
            + " 02000000 1122000000000000";
    Traces trace =
        Traces.read(
            Frames.bytes(
                "D4C3B2A1 02000400 00000000 00000000 FFFF0000 71000000"
                    + packet.formatted(1, 4)
                    + packet.formatted(2, 1)
                    + packet.formatted(3, 4)
                    + packet.formatted(4, 1)
                    + packet.formatted(5, 1)));
    assertEquals(List.of("601#1122", "601#1122", "601#1122"), trace.notations());
    assertEquals(2, trace.duplicates());
  }

  @ParameterizedTest
  @ValueSource(strings = {"logplotter-log.blf", "canopen-epos.pcapng", "pycan-issue_1256.asc"})
  void aFileThatIsCutOffGivesItsGoodFrames(String name) throws IOException {
    byte[] whole = Files.readAllBytes(Checkout.corpus("traces/" + name));
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream output = new GZIPOutputStream(zipped)) {
      output.write(whole);
    }
    for (byte[] content :
        name.endsWith("asc")
            ? List.of(zipped.toByteArray())
            : List.of(whole, zipped.toByteArray())) {
      Traces cut = Traces.read(Arrays.copyOf(content, content.length * 3 / 4 + 1));
      assertTrue(cut.frames().size() > 50 && cut.skipped() > 0, cut.complaints().toString());
      assertEquals(Traces.read(whole).notations().subList(0, cut.frames().size()), cut.notations());
    }
  }

  @ParameterizedTest
  @MethodSource("corpus")
  void damageNeverEndsInAFaultOfOurs(List<String> row) throws IOException {
    byte[] whole = Files.readAllBytes(Checkout.corpus(row.get(0)));
    Random random = new Random(row.get(0).hashCode());
    int read = 0;
    for (int round = 0; round < Fuzz.rounds(25); round++) {
      byte[] content = Arrays.copyOf(whole, Math.min(whole.length, 6000));
      for (int change = 0; change <= round % 12; change++) {
        content[random.nextInt(content.length)] =
            random.nextBoolean()
                ? (byte) random.nextInt()
                : content[random.nextInt(content.length)];
      }
      try {
        Traces.read(content).frames().forEach(frame -> frame.appendLine(new TextBuffer()));
        read++;
      } catch (IOException refused) {
        assertTrue(refused.getMessage().matches(".*(no bus trace|gzip).*"), refused.getMessage());
      }
    }
    assertTrue(read > 0);
  }

  @Test
  void aBlfKeepsAFrameFromBeforeTheStartOfItsSource() throws IOException {
    Path file = folder.resolve("a.blf");
    TraceFrame early = new TraceFrame();
    early.nanos = -2_500_000;
    TraceWriter.save(file, writer -> writer.write(early, 1_700_000_000_000_000_000L));
    Traces trace = Traces.read(file);
    assertEquals(1_699_999_999_997_500_000L, trace.origin() + trace.frames().get(0).nanos);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          can0 123 [2] 11 22;can0 123 [2] 11 2 | 1 | ends within a data byte
          base hex;0.1 1 123 Rx d 1 01;0.2 1 123 Rx d 2 01 0 | 1 | ends within a data byte
          base hex;0.1 1 129 Rx d 1 01 0.2 1 12A Rx d 1 02; | 1 | a second frame
          (1.7) can0 123 [1] 11 (1.8) can0 124 [1] 22; | 1 | a second frame
          can0 123 [2] 11 22 33; | 1 | more bytes than their length
          """)
  void aLineThatIsCutOrJoinedIsNotTakenInSilence(String lines, int frames, String complaint)
      throws IOException {
    Traces trace = Traces.read(lines.replace(';', '\n'));
    assertEquals(frames, trace.frames().size());
    assertContains(trace.complaints().toString(), complaint);
  }

  @Test
  void aBlfThatEndsBeforeItsHeaderSaysIsNoted() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    TraceWriter writer = TraceWriter.of("a.blf", file);
    writer.write(Traces.read(MIXED).frames().get(0), 0);
    writer.finish();
    byte[] bytes = file.toByteArray();
    bytes[32] = 6;
    assertContains(
        Traces.read(bytes).complaints().toString(), "ends 5 records before its header says");
  }
}
