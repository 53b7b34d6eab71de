package org.canbench.canopen.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoConsumer;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoProducer;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.model.DataType;
import org.canbench.model.Pdo;
import org.canbench.testing.Frames;
import org.canbench.transport.VirtualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PdoTest {
  private static final Pdo TPDO1 = new Pdo(true, 0);
  private static final PdoMapping ONE_BYTE = mapping(0x60000108);

  private final VirtualClock clock = new VirtualClock();
  private final List<String> sent = new ArrayList<>();
  private long value = 1;

  private static PdoMapping mapping(long... entries) {
    return new PdoMapping(LongStream.of(entries).mapToObj(PdoMapping.Item::of).toList());
  }

  private static PdoSettings settings(
      int cobId, int type, int inhibit, int event, int syncStart, PdoMapping mapping) {
    return new PdoSettings(
        new CobId(cobId),
        type,
        OptionalInt.of(inhibit),
        OptionalInt.of(event),
        OptionalInt.of(syncStart),
        mapping);
  }

  private PdoProducer producer(int cobId, int type, int inhibit, int event, int syncStart) {
    return new PdoProducer(
        settings(cobId, type, inhibit, event, syncStart, ONE_BYTE),
        item -> value,
        frame -> sent.add(clock.now().toMillis() + ":" + frame.at(0)),
        clock);
  }

  /** SYNC number n comes at n ms, and carries the counter n. */
  private void sync(PdoProducer producer, int count) {
    for (int counter = 1; counter <= count; counter++) {
      clock.runFor(Duration.ofMillis(1));
      producer.sync(OptionalInt.of(counter));
    }
  }

  @Test
  void itemsArePackedBitByBitFromTheLowestAndGapsAreSkipped() {
    PdoMapping mapping = mapping(0x60000101, 0x00050003, 0x6000020C, 0x60000310);
    long[] values = {0, 1, 0xFABC, -2};
    assertArrayEquals(
        Frames.bytes("C1 AB FE FF"), mapping.pack(item -> values[item.address().subIndex()]));
    List<Long> taken = new ArrayList<>();
    mapping.unpack(Frames.parse("181#CF AB FE FF"), (item, bits) -> taken.add(bits));
    assertEquals(List.of(1L, 0xABCL, 0xFFFEL), taken);
  }

  @Test
  void oneItemMayFillTheFrame() {
    assertArrayEquals(
        Frames.bytes("FE FF FF FF FF FF FF FF"), mapping(0x60000140).pack(item -> -2));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 1:1",
    "1, 0, 1:1 2:1 3:1 4:1 5:1 6:1 7:1",
    "3, 0, 3:1 6:1",
    "3, 2, 2:1 5:1",
    "240, 0, ''",
    "253, 0, ''"
  })
  void synchronousTypesCountSyncs(int type, int syncStart, String times) {
    sync(producer(0x181, type, 0, 0, syncStart), 7);
    assertEquals(times, String.join(" ", sent));
  }

  @ParameterizedTest
  @CsvSource({"0x181, 252, 1:1", "0x181, 253, 1:2", "0x40000181, 253, ''"})
  void aRemoteRequestGetsTheSampleOfTheLastSyncOrOfNow(int cobId, int type, String times) {
    PdoProducer producer = producer(cobId, type, 0, 0, 0);
    sync(producer, 1);
    value = 2;
    Frames.all("182#R1", "181#R1").forEach(producer::receive);
    assertEquals(times, String.join(" ", sent));
  }

  @ParameterizedTest
  @ValueSource(ints = {254, 255})
  void eventsWaitForTheInhibitTimeAndRestartTheEventTimer(int type) {
    PdoProducer producer = producer(0x181, type, 100, 50, 0);
    for (int event = 0; event < 2; event++) {
      clock.runFor(Duration.ofMillis(2));
      value++;
      producer.trigger();
    }
    clock.runFor(Duration.ofMillis(110));
    producer.stop();
    clock.runFor(Duration.ofSeconds(1));
    assertEquals(List.of("0:1", "10:3", "60:3", "110:3"), sent);
  }

  @Test
  void aConsumerHoldsSynchronousValuesAndNoticesShortAndLateFrames() {
    List<String> events = new ArrayList<>();
    PdoConsumer consumer =
        new PdoConsumer(
            settings(0x201, 1, 0, 100, 0, mapping(0x62000110)),
            (item, bits) -> events.add("value " + bits),
            clock,
            bad -> events.add("short " + bad),
            late -> events.add("late " + late));
    Frames.all("201#01", "201#02 00", "201#03 00 FF", "202#04 00").forEach(consumer::receive);
    consumer.sync();
    consumer.sync();
    clock.runFor(Duration.ofMillis(100));
    assertEquals(List.of("short true", "short false", "value 3", "late true"), events);
  }

  private static List<String> plan(PdoSettings now, PdoSettings wanted) {
    return RemotePdo.plan(TPDO1, now, wanted, false).stream()
        .map(
            write ->
                String.format(
                    "%s=%X",
                    write.address(), DataType.UNSIGNED32.patternOf(Arrays.copyOf(write.data(), 4))))
        .toList();
  }

  @Test
  void remappingFollowsTheOrderOfCia301AndKeepsBits29And30() {
    assertEquals(
        List.of(
            "0x1800:1=E0000181",
            "0x1800:2=1",
            "0x1A00:0=0",
            "0x1A00:1=64010110",
            "0x1A00:2=60000108",
            "0x1A00:0=2",
            "0x1800:1=60000181"),
        plan(
            settings(0x60000181, 255, 0, 0, 0, ONE_BYTE),
            settings(0x60000181, 1, 0, 0, 0, mapping(0x64010110, 0x60000108))));
  }

  @Test
  void whatIsEqualIsNotWritten() {
    PdoSettings now = settings(0x40000181, 255, 0, 0, 0, ONE_BYTE);
    assertEquals(List.of(), plan(now, now));
    assertEquals(List.of("0x1800:5=64"), plan(now, settings(0x40000181, 255, 0, 100, 0, ONE_BYTE)));
    assertEquals(
        List.of("0x1800:1=C0000181"), plan(now, settings(0xC0000181, 255, 0, 0, 0, ONE_BYTE)));
    assertThrows(
        IllegalArgumentException.class,
        () -> plan(now, settings(0x181, 255, 0, 0, 0, mapping(0x60000140, 0x60000201))));
  }
}
