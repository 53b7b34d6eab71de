package org.canbench.commissioning.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.Dcf;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.Outcome;
import org.canbench.commissioning.PdoText;
import org.canbench.commissioning.Wanted;
import org.canbench.device.SdoEndpoint;
import org.canbench.eds.DeviceFileResource;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.testing.Frames;
import org.canbench.testing.TestDevice;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Apply on a node that has every lock of CiA 301. */
class StrictApplyTest {
  private static final long OFF = 1L << 31;
  private static final long BIT_30 = 1L << 30;

  @TempDir Path folder;
  private Path eds;
  private Rack rack;
  private SdoEndpoint endpoint;
  private int applied;

  /** The test module with a second TPDO, a text, a flag and a controlword. */
  @BeforeEach
  void build() throws IOException {
    String plain = Files.readString(TestDevice.writeInto(folder));
    String tpdo = plain.substring(plain.indexOf("[1800]"), plain.indexOf("[2000]"));
    eds =
        Files.writeString(
            folder.resolve("strict.eds"),
            plain.replace("[DeviceInfo]\n", "[DeviceInfo]\nGranularity=8\n")
                + tpdo.replace("1800", "1801").replace("1A00", "1A01").replace("+0x180", "+0x280")
                + "[2006]\nParameterName=Place\nDataType=9\nAccessType=rw\n"
                + "[2007]\nParameterName=Flag\nDataType=1\nAccessType=rw\nPDOMapping=1\n"
                + "[6040]\nParameterName=Controlword\nDataType=6\nAccessType=rw\n");
    rack =
        new Rack(
            Rack.bench(folder, "node a: \"strict.eds\" id 3 on main\nsimulate a like \"strict\""));
    endpoint = rack.bench.nodes().get(0).endpoint();
  }

  private NodePlan plan(Path dcf) throws Exception {
    Wanted wanted = Wanted.of(ObjectDictionary.of(DeviceFileResource.read(dcf).deviceFile(), 3));
    return NodePlan.of(rack.master, endpoint, wanted, OptionalLong.empty());
  }

  private NodePlan plan(String settings) throws Exception {
    Rack.writeDcf(eds, folder.resolve("wish.dcf"), 3, settings);
    return plan(folder.resolve("wish.dcf"));
  }

  /** Returns the file with the old values. */
  private Path apply(NodePlan plan) throws Exception {
    Path place = folder.resolve("old" + ++applied);
    Outcome outcome =
        new Apply(List.of(plan))
            .run(new Apply.Backups(List.of(place), true), false, line -> {})
            .get(0);
    assertEquals(
        Outcome.State.APPLIED, outcome.state(), () -> plan.lines() + " " + outcome.lines());
    return place.toFile().listFiles()[0].toPath().resolve("a.dcf");
  }

  private long read(String address) throws SdoException {
    return DataType.UNSIGNED64.patternOf(
        Arrays.copyOf(rack.master.node(endpoint).read(Address.parse(address).orElseThrow()), 8));
  }

  private static long oneOf(Random random, long... values) {
    return values[random.nextInt(values.length)];
  }

  private static Map<String, Long> anyConfiguration(Random random, boolean mayForbidRtr) {
    Map<String, Long> values = new TreeMap<>();
    values.put("1005:0", oneOf(random, 0x80, 0x90) | oneOf(random, 0, BIT_30));
    values.put("1006:0", oneOf(random, 0, 500_000, 1_000_000));
    values.put("1019:0", oneOf(random, 0, 4, 8));
    values.put("1012:0", oneOf(random, 0x100, 0xF0) | oneOf(random, 0, BIT_30, OFF, OFF | BIT_30));
    values.put("1014:0", oneOf(random, 0x83, 0xA3) | oneOf(random, 0, OFF));
    values.put("1201:1", oneOf(random, 0x6A0, 0x6A1) | oneOf(random, 0, OFF));
    values.put("1201:2", oneOf(random, 0x6B0, 0x6B1) | oneOf(random, 0, OFF));
    List<Long> choices = new ArrayList<>(List.of(1L, 2L, 3L));
    Collections.shuffle(choices, random);
    for (int i = 0; i < 2; i++) {
      values.put("1016:" + (i + 1), choices.get(i) + 6 << 16 | oneOf(random, 0, 1000, 2000, 2000));
    }
    Collections.shuffle(choices, random);
    for (int i = 0; i < 2; i++) {
      long off = oneOf(random, 0, 0, OFF);
      long count = oneOf(random, off == 0 ? 1 : 0, 1, 2, 3);
      values.put(
          "180" + i + ":1",
          choices.get(i) << 8 | 0x83 | off | (mayForbidRtr ? oneOf(random, 0, BIT_30) : 0));
      values.put("180" + i + ":2", oneOf(random, 1, 254, 255));
      values.put("180" + i + ":3", oneOf(random, 0, 10));
      values.put("180" + i + ":5", oneOf(random, 0, 100));
      values.put("1A0" + i + ":0", count);
      for (int sub = 1; sub <= count; sub++) {
        values.put("1A0" + i + ":" + sub, oneOf(random, 0x20010010, 0x20040008, 0x20070008));
      }
    }
    return values;
  }

  private NodePlan plan(Map<String, Long> values) throws Exception {
    return plan(
        values.entrySet().stream()
            .map(value -> "%s=%X".formatted(value.getKey(), value.getValue()))
            .collect(Collectors.joining(" ")));
  }

  private void assertHolds(Map<String, Long> values, int round) throws SdoException {
    for (Map.Entry<String, Long> value : values.entrySet()) {
      assertEquals(value.getValue(), read(value.getKey()), value.getKey() + " in round " + round);
    }
  }

  @Test
  void anyValidConfigurationLeadsToAnyOtherAndBack() throws Exception {
    Random random = new Random(301);
    long[] ids = {0x183, 0x283};
    List<Frame> shared = new ArrayList<>();
    rack.onFrame =
        frame -> {
          if (Rack.isWrite(frame) && frame.at(2) == 0x18 && frame.at(3) == 1) {
            ids[frame.at(1)] = frame.unsigned(4, 4) & ~BIT_30;
            if (ids[0] == ids[1] && ids[0] < OFF) {
              shared.add(frame);
            }
          }
        };
    for (int round = 0; round < 60; round++) {
      Map<String, Long> first = anyConfiguration(random, false);
      Map<String, Long> second = anyConfiguration(random, true);
      apply(plan(first));
      assertHolds(first, round);
      Path undo = apply(plan(second));
      assertHolds(second, round);
      apply(plan(undo));
      assertHolds(first, round);

      // The same way back, after an interruption at some write.
      AtomicInteger left = new AtomicInteger(1 + random.nextInt(12));
      Consumer<Frame> watching = rack.onFrame;
      rack.onFrame =
          watching.andThen(
              frame -> rack.cancelled |= Rack.isWrite(frame) && left.decrementAndGet() == 0);
      Outcome outcome = Rack.apply(List.of(plan(second)), false).get(0);
      rack.onFrame = watching;
      rack.cancelled = false;
      if (outcome.succeeded()) {
        apply(plan(undo));
      }
      assertHolds(first, round);
    }
    assertEquals(List.of(), shared);
  }

  @Test
  void aLockThatTheFileDoesNotConfigureGivesWayAndComesBack() throws Exception {
    apply(plan("1006:0=F4240 1019:0=4"));
    NodePlan plan = plan("1019:0=8");
    assertContains(String.join("\n", plan.lines()), "0x1006:0 \"Entry 1006\" is 0 for a moment");
    rack.wire.clear();
    apply(plan);
    assertEquals(
        Frames.padded("603#23 06 10 00", "603#2F 19 10 00 08", "603#23 06 10 00 40 42 0F"),
        rack.writes());
  }

  @Test
  void whatNoDeviceCanTakeIsRefusedInThePlan() throws Exception {
    apply(plan("1016:2=70064"));
    assertContains(plan("1016:1=700C8").obstacles().get(0), "cannot watch node 7, which 0x1016:2");
    assertContains(plan("1A00:1=20070001").obstacles().get(0), "Granularity", "steps of 8 bits");
  }

  @Test
  void anEmptyTextAndAnElevenBitIdentifierComeBack() throws Exception {
    Dcf file = Dcf.blank(endpoint.type().dictionary(), folder.resolve("text.dcf"), 3);
    file.set(Address.of(0x2006), "Hall 2".getBytes(StandardCharsets.US_ASCII));
    file.set(new Address(0x1800, 1), 0x20012345);
    apply(plan(apply(plan(file.save()))));
    assertEquals(List.of(0L, 0x183L), List.of(read("2006:0"), read("1800:1")));
    apply(plan("1800:1=20012345"));
    apply(plan("1800:1=190"));
    assertEquals(0x190, read("1800:1"));
  }

  @Test
  void thePlanWarnsOfControlwordsAndSetPoints() throws Exception {
    assertLinesMatch(
        List.of(
            ">> the differences >>", "  warning: 0x2001:0 .*set point.*", "  warning: 0x6040:0 .*"),
        plan("2001:0=1 2002:0=6 6040:0=F").lines());
  }

  @Test
  void aNodeIsStartedAgainOnlyIfItWasRunning() throws Exception {
    rack.master.send(NmtCommand.START.to(3));
    Outcome refused = Rack.apply(List.of(plan("1A00:1=20040008")), false).get(0);
    assertEquals(Outcome.State.RESTORED, refused.state());
    assertTrue(refused.needsPreOperational());
    for (String mapping : List.of("20040008", "20010010")) {
      NodePlan plan = plan("1A00:1=" + mapping);
      plan.setPreOperational(true);
      rack.wire.clear();
      apply(plan);
      assertEquals(
          mapping.equals("20040008") ? Frames.all("000#80 03", "000#01 03") : List.of(),
          rack.wire.stream().filter(frame -> frame.carries(0)).toList());
      rack.master.send(NmtCommand.ENTER_PRE_OPERATIONAL.to(3));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 20040040, ''",
    "1, 20020008, it is not mappable",
    "1, 20010020, it has only 16 bits",
    "1, 30000008, the device has no such object",
    "2, 20040040, it has 80 bits",
    "4, 20040008, it counts 4 objects"
  })
  void aMappingThatCannotBeIsFlagged(int count, String first, String fault) throws Exception {
    String text =
        Files.readString(eds)
            .replaceFirst("(?s)(\\[1A00sub0].*?DefaultValue=)1", "$1" + count)
            .replaceFirst("(?s)(\\[1A00sub1].*?DefaultValue=0x)\\w+", "$1" + first)
            .replaceFirst("(?s)(\\[1A00sub2].*?DefaultValue=)0", "$10x20010010");
    Files.writeString(folder.resolve("odd.eds"), text);
    Rack odd = new Rack(Rack.bench(folder, "node a: \"odd.eds\" id 3 on main"));
    Pdo pdo = new Pdo(true, 0);
    String shown =
        String.join(
            "\n",
            new PdoText(endpoint.type().dictionary())
                .lines(pdo, new RemotePdo(odd.master.node(endpoint), pdo).read()));
    assertEquals(!fault.isEmpty(), shown.contains("cannot be"), shown);
    assertContains(shown, fault);
  }
}
