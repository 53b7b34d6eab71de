package org.canbench.commissioning.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.commissioning.BenchText;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FoundNode;
import org.canbench.commissioning.IdPlan;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.NodeScan;
import org.canbench.commissioning.Outcome;
import org.canbench.commissioning.Survey;
import org.canbench.device.Bench;
import org.canbench.installation.DeviceFinder;
import org.canbench.lang.Program;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.testing.TestDevice;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class NumberingTest {
  private static final String MODULE = ": \"module.eds\" id ";

  @TempDir Path folder;

  private Rack rack(String lines) throws IOException {
    return new Rack(Rack.bench(folder, lines));
  }

  private static void assertRefused(String complaint, Executable work) {
    assertContains(assertThrows(CommissioningException.class, work).getMessage(), complaint);
  }

  @Test
  void aScanIsPacedWritesNothingAndNoticesTwoDevicesOnOneId() throws Exception {
    Rack rack =
        rack(
            "node supply: TopCon id 1 on main\nnode a"
                + MODULE
                + "5 on main serial 11\nnode b"
                + MODULE
                + "6 on main serial 12\nsimulate b id 5\nnode ripple: Ripple2550 id 127 on main");
    rack.master.send(NmtCommand.STOP.to(127));
    List<Duration> asked = new ArrayList<>();
    rack.onFrame =
        frame -> {
          if (frame.id() > 0x600 && frame.id() < 0x680) {
            asked.add(rack.clock.now());
          }
        };
    List<FoundNode> nodes =
        NodeScan.of(
            rack.master,
            DeviceFinder.catalog(
                Bench.EMPTY, List.of(folder), Lab.LANGUAGE, warning -> fail(warning)));
    assertEquals(
        List.of(
            List.of("1 (0x01)", "pre-operational", "0x1C4:0x0:0x0:0x1", "TopCon Quadro", "TopCon"),
            List.of(
                "5 (0x05)",
                "pre-operational",
                "0x1C6:0x80000002:0x3:0xB and 0x1C6:0x80000002:0x3:0xC",
                "SEVERAL DEVICES SHARE THIS ID",
                "module.eds"),
            List.of("127 (0x7F)", "stopped", "unknown", "", "")),
        nodes.stream().map(FoundNode::cells).toList());
    assertTrue(
        IntStream.range(1, 127)
            .allMatch(i -> asked.get(i).minus(asked.get(i - 1)).toMillis() >= 5));
    assertEquals(List.of(), rack.writes());
    Path file = folder.resolve("found.bench");
    Program written =
        Lab.LANGUAGE.load(
            Files.writeString(file, BenchText.of(nodes, rack.bench.buses().get(0), file)));
    assertEquals(
        List.of("TopCon", "module.eds"),
        written.bench().orElseThrow().nodes().stream().map(node -> node.type().name()).toList());
  }

  private static List<Frame> numbering(Rack rack) {
    return rack.wire.stream()
        .filter(frame -> frame.id() == 0 || frame.id() == 0x7E4 || frame.id() == 0x7E5)
        .toList();
  }

  @Test
  void oneOfSeveralRippleGeneratorsGetsTheFramesOfItsManual() throws Exception {
    Rack rack =
        rack(
            "node a: Ripple2550 id 0x10 on main serial 0x191\n"
                + "node b: Ripple2550 id 0x1A on main serial 0x192\n"
                + "simulate b id 0x10");
    IdPlan plan = IdPlan.forBench(rack.bench.nodes(), rack.bench, rack.survey());
    rack.wire.clear();
    rack.carryOut(plan);
    assertEquals(
        Frames.all(
            "000#80 10",
            "7E5#04 00",
            "7E5#40 C6 01 00 00",
            "7E5#41 00 00 00 00",
            "7E5#42 00 00 00 00",
            "7E5#43 92 01 00 00",
            "7E4#44",
            "7E5#11 1A",
            "7E4#11 00 00",
            "7E5#04 00",
            "000#82 10"),
        numbering(rack));
    assertEquals(
        List.of(0x10, 0x1A), rack.survey().nodes().stream().map(FoundNode::nodeId).toList());
  }

  @Test
  void aLoneRippleGeneratorGetsTheGlobalSwitchOfItsManual() throws Exception {
    Rack rack = rack("node a: Ripple2550 id 0x10 on main");
    Survey survey = rack.survey();
    rack.wire.clear();
    rack.carryOut(IdPlan.of(survey, List.of(IdPlan.globally(0x1A, survey))));
    assertEquals(
        Frames.all(
            "000#80 10",
            "7E5#04 01",
            "7E4#44",
            "7E5#11 1A",
            "7E4#11 00 00",
            "7E5#04 00",
            "000#82 10"),
        numbering(rack));
  }

  @Test
  void anIdInUseAndAGlobalSwitchAmongSeveralAreRefused() throws Exception {
    Rack rack =
        rack(
            "node a"
                + MODULE
                + "5 on main\nnode b"
                + MODULE
                + "6 on main\nsimulate b unconfigured");
    Survey survey = rack.survey();
    assertRefused(
        "the node ID 5 is in use by module.eds",
        () -> IdPlan.of(survey, List.of(IdPlan.Step.of(survey.search().devices().get(0), 5))));
    assertRefused("all 2 devices", () -> IdPlan.globally(9, survey));
    assertEquals(6, IdPlan.countingFrom(5, survey).get(0).nodeId());
  }

  @Test
  void anEmptySearchSaysThatADeviceMayHaveAnId() throws Exception {
    Survey survey = rack("node a" + MODULE + "1 on main").survey();
    assertRefused(
        "One that has an ID",
        () -> survey.only(device -> device.nodeId().isEmpty(), "waits for an ID"));
  }

  @Test
  void devicesMakeRoomForEachOtherAndKeepIdAndBitRateOverAPowerCycle() throws Exception {
    Rack rack =
        rack(
            "node a"
                + MODULE
                + "2 on main serial 1\nnode b"
                + MODULE
                + "3 on main serial 2\nsimulate a id 1\nsimulate b id 2");
    assertLinesMatch(
        List.of(".*:0x2 is node 3", ".*:0x1 is node 2"),
        rack.carryOut(IdPlan.forBench(rack.bench.nodes(), rack.bench, rack.survey())));
    rack.inject("reboot");
    Survey survey = rack.survey();
    assertEquals(List.of(), IdPlan.forBench(rack.bench.nodes(), rack.bench, survey).steps());
    rack.wire.clear();
    rack.carryOut(
        IdPlan.of(
            survey,
            List.of(new IdPlan.Step(survey.devices().get(0), 2, false, OptionalInt.of(125_000)))));
    assertEquals(
        Frames.padded("7E5#13 00 04", "7E4#13", "7E5#17", "7E4#17", "7E5#04"),
        numbering(rack).subList(8, 13));
  }

  @Test
  void amplifiersAreFoundByBisectingWithinTheirRangesAndStayNumbered() throws Exception {
    Rack rack =
        rack(
            "node a: Pmu905 id 1 on main serial 0\n"
                + "node b: Pmu905 id 2 on main serial 99999999\n"
                + "node c: Pmu905 id 3 on main serial 77\n"
                + "simulate a unconfigured\n"
                + "simulate b unconfigured\n"
                + "simulate c id 9");
    Survey survey = rack.survey();
    assertEquals(
        List.of(0L, 99_999_999L),
        survey.search().devices().stream().map(device -> device.identity().serial()).toList());
    assertTrue(
        rack.wire.stream()
            .filter(frame -> frame.carries(0x7E5) && frame.at(0) == 0x4B)
            .allMatch(frame -> frame.unsigned(1, 4) <= 99_999_999));
    assertRefused(
        "outside the range",
        () -> IdPlan.of(survey, List.of(IdPlan.Step.of(survey.devices().get(0), 30))));
    rack.carryOut(IdPlan.forBench(rack.bench.nodes(), rack.bench, survey));
    rack.clock.runFor(Duration.ofMinutes(1));
    assertEquals(List.of(1, 2, 3), rack.survey().nodes().stream().map(FoundNode::nodeId).toList());
  }

  @Test
  void aDeviceThatDoesNotComeBackIsReported() throws Exception {
    Rack rack = rack("node a" + MODULE + "5 on main\nsimulate a unconfigured");
    IdPlan plan = IdPlan.forBench(rack.bench.nodes(), rack.bench, rack.survey());
    rack.inject("lose id=585 every=1");
    assertRefused("does not answer there", () -> rack.carryOut(plan));
  }

  @Test
  void aFullBusOfRandomIdentitiesIsFoundNumberedMappedAndVerified() throws Exception {
    Random random = new Random(127);
    String eds = Files.readString(TestDevice.writeInto(folder));
    StringBuilder lines = new StringBuilder();
    for (int id = 1; id <= 127; id++) {
      int[] identity = random.ints(3).toArray();
      Files.writeString(
          folder.resolve(id + ".eds"),
          eds.replace("=0x1C6\n", "=0x%X\n".formatted(identity[0]))
              .replace("=0x80000002\n", "=0x%X\n".formatted(identity[1]))
              .replace(
                  "DataType=7\nAccessType=ro\nDefaultValue=3\n",
                  "DataType=7\nAccessType=ro\nDefaultValue=0x%X\n".formatted(identity[2])));
      Rack.writeDcf(
          folder.resolve(id + ".eds"),
          folder.resolve(id + ".dcf"),
          id,
          "1800:5=%X 1A00:0=2 1A00:2=20040020".formatted(1000 + id));
      lines.append(
          "node n%d: \"%1$d.eds\" id %1$d on main serial %d config \"%1$d.dcf\"\nsimulate n%1$d unconfigured\n"
              .formatted(id, random.nextLong(1L << 32)));
    }
    Rack rack = rack(lines.toString());
    assertEquals(
        127, rack.carryOut(IdPlan.forBench(rack.bench.nodes(), rack.bench, rack.survey())).size());
    assertEquals(
        Collections.nCopies(127, Outcome.State.STORED),
        rack.apply(true).stream().map(Outcome::state).toList());
    rack.inject("reboot");
    rack.clock.runFor(Duration.ofSeconds(1));
    assertTrue(rack.plans().stream().allMatch(NodePlan::isMet));
    rack.wire.clear();
    rack.master.send(NmtCommand.START.to(NmtCommand.ALL_NODES));
    rack.clock.runFor(Duration.ofMillis(100));
    assertEquals(
        IntStream.rangeClosed(1, 127)
            .mapToObj(id -> Frame.of(0x180 + id, Frames.bytes("07 00 00 00 00 00")))
            .toList(),
        rack.wire.subList(1, rack.wire.size()));
  }
}
