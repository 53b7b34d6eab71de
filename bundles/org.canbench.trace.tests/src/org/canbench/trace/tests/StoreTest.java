package org.canbench.trace.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.canbench.trace.Identifier;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.filter.Filter;
import org.canbench.trace.filter.FilterTexts;
import org.canbench.trace.store.Curve;
import org.canbench.trace.store.FrameStore;
import org.canbench.trace.store.Selection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreTest {
  private static final String TRACE =
      """
      (1700000000.0) can0 705#05
      (1700000001.0) can0 605#40001000
      (1700000001.1) can0 585#4300100092010200
      (1700000002.0) can1 181#0A00
      (1700000003.0) can1 181#F6FF T
      (1700000004.0) can1 18FF0001##1000102030405060708090A0B
      (1700000005.0) can0 20000040#0000000000000000
      """;

  private static FrameStore storeOf(List<DecodedFrame> frames, long capacity) {
    FrameStore store = new FrameStore(capacity);
    frames.forEach(frame -> store.add(frame, Optional.empty()));
    return store;
  }

  private static List<Long> rows(FrameStore store, String filter, int batch) {
    Selection selection = new Selection(store, Filter.parse(filter));
    boolean more = true;
    while (more) {
      more = selection.extend(batch);
    }
    return LongStream.range(selection.firstRow(), selection.endRow())
        .mapToObj(row -> selection.positionOf(row) + 1)
        .toList();
  }

  private static String lineOf(DecodedFrame frame) {
    TextBuffer text = new TextBuffer();
    frame.appendLine(text);
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          '' ; 1234567
          node=5 sdo ; 23
          node:5 && !heartbeat ; 23
          service=error, heartbeat ; 17
          id=180..1ff or id=0x705 ; 145
          not (node=1 or node=5) bus=can1 ; 6
          object=1000 ; 23
          object=1000:1 ; ''
          object="device type" latency>=100 ms ; 3
          time=1..2 ; 234
          time>2500ms time<1700000004 ; 5
          word0<0 ; 5
          id181.word0 != 10 ; 5
          node5.1000:0=0x20192 ; 3
          dir=tx or type=fd ; 56
          frame>5 length=8 ; 7
          "bus-off" or operational ; 17
          """)
  void aFilterChoosesTheSameFramesInAStreamAndInAStore(String filter, String numbers)
      throws IOException {
    List<DecodedFrame> frames = Traces.read(TRACE).frames();
    List<Long> expected = numbers.chars().mapToObj(digit -> (long) digit - '0').toList();
    assertEquals(
        expected,
        frames.stream()
            .filter(Filter.parse(filter).forStream()::passes)
            .map(frame -> frame.number)
            .toList());
    assertEquals(expected, rows(storeOf(frames, 100), filter, 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          service=sod ; there is no service 'sod'
          (sdo ; ')' is missing
          sdo or ; condition is missing
          id=xyz ; no identifier
          time>2V ; expected a time
          speed>fast ; no number
          node= ; cannot read
          """)
  void aFaultyFilterSaysWhy(String filter, String complaint) {
    assertContains(
        assertThrows(IllegalArgumentException.class, () -> Filter.parse(filter)).getMessage(),
        complaint);
  }

  @Test
  void aRelativeFilterCountsFromTheFirstFrame() throws IOException {
    List<DecodedFrame> frames =
        Traces.read("(140.0) can0 605#4009100000000000\n(150.5) can0 585#4709100031303000\n")
            .frames();
    assertEquals(
        0, frames.stream().filter(Filter.parse("time=10..20").forStream()::passes).count());
    assertContains(
        frames.stream()
            .filter(Filter.parseRelative("time=10..20", 0).forStream()::passes)
            .map(DecodedFrame::text)
            .toList()
            .toString(),
        "\"Hardware version\" = \"100\"");
  }

  @Test
  void aStoreGivesBackWhatTheDecoderSaid() throws IOException {
    List<DecodedFrame> frames = Traces.read(TRACE).frames();
    FrameStore store = storeOf(frames, 100);
    frames.forEach(
        frame ->
            assertEquals(lineOf(frame), lineOf(store.frameAt(frame.number - 1).orElseThrow())));
    Selection selection = new Selection(store, Filter.parse("pdo"));
    selection.extend(4);
    selection.extend(4);
    assertEquals(
        List.of(new Selection.Latest(new Identifier("can1", 0x181, false), 4, 3)),
        selection.latest());
    assertEquals(OptionalLong.of(3), selection.find(Filter.parse("181"), 4, () -> false));
  }

  private static List<DecodedFrame> ramp(IntUnaryOperator value) throws IOException {
    return Traces.read(
            IntStream.range(0, 20_000)
                .mapToObj(i -> "(%d.0) c 181#%02X\n".formatted(i, value.applyAsInt(i)))
                .collect(Collectors.joining()))
        .frames();
  }

  @Test
  void rowsAreRightAcrossChunksAndAfterOldFramesAreDropped() throws IOException {
    FrameStore store = storeOf(ramp(i -> i % 97), 5000);
    assertTrue(store.first() > 0);
    assertEquals(
        LongStream.range(store.first(), 20_000)
            .filter(i -> i % 97 < 3)
            .mapToObj(i -> i + 1)
            .toList(),
        rows(store, "byte0<3", 777));
  }

  @Test
  void thinningKeepsASingleSpike() throws IOException {
    Curve curve =
        Curve.of(
            storeOf(ramp(i -> i == 12_345 ? 200 : 7), 100_000),
            "id181.byte0",
            0,
            19_999_000_000_000L,
            100);
    assertEquals(100, curve.columns().size());
    assertEquals(
        List.of(12_345L),
        curve.columns().stream()
            .filter(column -> column.highest() == 200)
            .map(Curve.Column::highestAt)
            .toList());
  }

  private static List<DecodedFrame> frames() throws IOException {
    return Traces.read(TRACE).frames();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sod | 'sod' is no service, and was not found as text; did you mean 'sdo'?
          hartbeat node=5 | 'hartbeat' is no service, and was not found as text; did you mean 'heartbeat'?
          zebra | 'zebra' is no service, and was not found as text; a condition reads like node=5
          nod=5 | no frame has the signal nod; did you mean 'node'?
          wrod0>1 | no frame has the signal wrod0; did you mean 'word0'?
          bus=cna1 | no frame has the bus 'cna1'; did you mean 'can1'?
          node=supply | no frame has the node 'supply'
          object=2000 | no frame has the object '2000'
          operational bus=can0 or object=1000 or word0>999 | ``
          """)
  void aWordThatNoFrameHasGetsAHint(String text, String hint) throws IOException {
    Filter filter = Filter.parse(text);
    frames().forEach(filter.forStream()::passes);
    assertEquals(hint, filter.doubt().orElse(""));
  }

  @Test
  void theFiltersOfferedForAFrameChooseItsKind() throws IOException {
    FrameStore store = storeOf(frames(), 100);
    assertEquals(
        List.of(
            "Node 5 [1, 2, 3]",
            "Identifier 585 [3]",
            "Object 0x1000:0 \"Device type\" [2, 3]",
            "Identifier 18FF0001 [6]",
            "Error Frames [7]"),
        Stream.of(2, 5, 6)
            .flatMap(i -> FilterTexts.like(store.frameAt(i).orElseThrow().meaning, true).stream())
            .map(offer -> offer.label() + " " + rows(store, offer.filter(), 100))
            .toList());
  }

  @Test
  void timesCountFromAChosenZero() throws IOException {
    assertEquals(
        List.of(2L, 3L, 4L),
        frames().stream()
            .filter(Filter.parseRelative("time=-1..0", 2_000_000_000L).forStream()::passes)
            .map(frame -> frame.number)
            .toList());
  }

  @Test
  void theHintStaysWhileFramesKeepComing() throws IOException {
    List<DecodedFrame> frames = frames();
    FrameStore store = storeOf(frames.subList(0, 3), 100);
    Selection selection = new Selection(store, Filter.parse("sod"));
    selection.extend(1);
    assertEquals(Optional.empty(), selection.doubt(), "a later frame may still have the word");
    selection.extend(100);
    store.add(frames.get(3), Optional.empty());
    assertContains(selection.doubt().orElseThrow(), "did you mean 'sdo'?");
  }
}
