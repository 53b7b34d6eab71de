package org.canbench.trace.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.LineWriter;
import org.canbench.trace.filter.Filter;
import org.canbench.trace.format.write.TraceWriter;
import org.canbench.trace.store.FrameStore;
import org.canbench.trace.store.Selection;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Traces that are long enough to be read in blocks, written in batches and kept on disk. */
class LongTraceTest {
  private static final int FRAMES = 300_000;
  private static final String[] KINDS = {
    "605#4008100000000000",
    "585#4108100005000000",
    "605#6000000000000000",
    "585#0548656C6C6F0000",
    "18FF0001##1000102030405060708090A0B",
    "20000040#0000000000000000",
    "705#R1"
  };

  @TempDir Path folder;

  private static String line(int i) {
    return String.format(
        "(%d.%06d) can%d %s",
        1_700_000_000 + i / 1000,
        i % 1000 * 1000,
        i / 50 % 2,
        i % 50 < KINDS.length ? KINDS[i % 50] : String.format("181#%08X", i * 0x9E3779B9));
  }

  private static List<DecodedFrame> frames;

  @BeforeAll
  static void read() throws IOException {
    frames =
        Traces.read(
                IntStream.range(0, 30_000)
                    .mapToObj(i -> line(i) + "\n")
                    .collect(Collectors.joining()))
            .frames();
  }

  private static String lineOf(DecodedFrame frame) {
    TextBuffer text = new TextBuffer();
    frame.appendLine(text);
    return text.toString();
  }

  private static FrameStore filled(FrameStore store) {
    for (int i = 0; i < FRAMES; i++) {
      store.add(frames.get(i % frames.size()), Optional.empty());
    }
    return store;
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void blocksLoseNoLineAndKeepTheLineNumbers(String end) throws IOException {
    List<String> good = IntStream.range(0, 20_000).mapToObj(LongTraceTest::line).toList();
    List<String> lines = new ArrayList<>(good);
    lines.add(10_000, "x".repeat(600_000));
    lines.add(15_000, "(1700000000.00000x) can0 181#00");
    lines.add(20_000, "(1700000000.000000) can0 181#0011223G");
    // Blanks in front move a line end onto the border of the first block.
    String text = String.join(end, lines);
    int border = text.lastIndexOf(end, (1 << 18) - 1);
    Traces read = Traces.read(" ".repeat((1 << 18) - 1 - border) + text);
    assertEquals(
        good,
        read.frames().stream()
            .map(
                frame ->
                    "(" + new TextBuffer().seconds(frame.nanos) + ") " + frame.bus + " " + frame)
            .toList());
    assertEquals(
        List.of("t:10001", "t:15001", "t:20001"),
        read.complaints().stream().map(complaint -> complaint.split(": ")[0]).toList());
  }

  @Test
  void theLimitOfBusesHoldsAcrossBlocks() throws IOException {
    Traces read =
        Traces.read(
            IntStream.range(0, 30_000)
                .mapToObj(i -> "(1700000000.000000) bus" + i / 100 + " 181#00\n")
                .collect(Collectors.joining()));
    assertEquals(25_600, read.frames().size());
    assertTrue(read.complaints().get(0).startsWith("t:25601: warning: skipped, more than 256"));
  }

  @Test
  void linesComeOutInTheirOrder() throws IOException {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    LineWriter writer = new LineWriter(text -> text.drain(output));
    for (DecodedFrame frame : frames) {
      writer.add(frame);
    }
    writer.flush();
    assertEquals(
        frames.stream().map(LongTraceTest::lineOf).collect(Collectors.joining()),
        output.toString(StandardCharsets.UTF_8));
  }

  @Test
  void framesComeBackFromDiskAndLeaveNothingThere() throws IOException {
    FrameStore store = filled(new FrameStore(folder.resolve("store")));
    for (int position = 0; position < FRAMES; position += 7) {
      DecodedFrame expected = frames.get(position % frames.size());
      expected.number = position + 1;
      assertEquals(lineOf(expected), lineOf(store.frameAt(position).orElseThrow()));
    }
    Selection selection = new Selection(store, Filter.parse("\"hELLo\""));
    assertTrue(selection.extend(100_001));
    assertFalse(selection.extend(FRAMES));
    assertEquals(FRAMES / 50, selection.endRow());
    assertEquals(50 * 5000 + 3, selection.positionOf(5000));
    assertEquals(Optional.empty(), store.fault());

    store.close();
    assertArrayEquals(new String[0], folder.resolve("store").toFile().list());
    IOException refusal =
        assertThrows(
            IOException.class,
            () ->
                TraceWriter.save(
                    folder.resolve("a.log"), writer -> selection.writeTo(writer, 0, () -> false)));
    assertTrue(refusal.getMessage().endsWith("the trace was closed"), refusal.getMessage());
  }

  @Test
  void aDiskThatTakesNothingIsToldAndCostsNoFrame() throws IOException {
    Path blocked = Files.createFile(folder.resolve("blocked"));
    try (FrameStore store = filled(new FrameStore(blocked))) {
      assertTrue(store.fault().orElseThrow().startsWith("cannot keep more frames in " + blocked));
      assertEquals(KINDS[0], store.frameAt(0).orElseThrow().toString());
    }
  }
}
