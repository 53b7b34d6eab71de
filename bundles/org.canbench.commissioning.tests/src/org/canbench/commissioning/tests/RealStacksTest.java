package org.canbench.commissioning.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.FoundNode;
import org.canbench.commissioning.IdPlan;
import org.canbench.commissioning.NodeScan;
import org.canbench.commissioning.Survey;
import org.canbench.testing.Frames;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Numbering where the devices have the habits of Lely and CANopenNode. */
class RealStacksTest {
  @TempDir Path folder;

  /** Each node is STACK:ID or STACK:none. Their serial numbers count from 1. */
  private Rack rack(String... nodes) throws IOException {
    StringBuilder lines = new StringBuilder();
    for (int i = 1; i <= nodes.length; i++) {
      String[] words = nodes[i - 1].split(":");
      lines.append(
          "node n%d: \"module.eds\" id %d on main serial %1$d\nsimulate n%1$d %s\n"
              .formatted(i, 100 + i, words[1].equals("none") ? "unconfigured" : "id " + words[1]));
      lines.append(
          words[0].equals("plain") ? "" : "simulate n%d like \"%s\"\n".formatted(i, words[0]));
    }
    return new Rack(Rack.bench(folder, lines.toString()));
  }

  private static List<String> numberAll(Rack rack) throws CommissioningException {
    Survey survey = rack.survey();
    List<String> log = rack.carryOut(IdPlan.of(survey, IdPlan.countingFrom(9, survey)));
    rack.survey().requireAllNumbered();
    return log;
  }

  /** By serial number, after a power cycle. */
  private static List<Integer> storedIds(Rack rack) throws CommissioningException {
    rack.simulation.clearFaults();
    rack.inject("reboot");
    rack.clock.runFor(Duration.ofSeconds(1));
    return NodeScan.of(rack.master, rack.catalog).stream()
        .sorted(Comparator.comparing(node -> node.identities().get(0).serial()))
        .map(FoundNode::nodeId)
        .toList();
  }

  private static void send(Rack rack, String... frames) throws CommissioningException {
    for (Frame frame : Frames.padded(frames)) {
      rack.master.send(frame);
      rack.clock.runFor(Duration.ofMillis(5));
    }
  }

  private static void giveIdWithoutReset(Rack rack, int serial, int id) throws Exception {
    send(
        rack,
        "7E5#40 C6 01",
        "7E5#41 02 00 00 80",
        "7E5#42 03",
        "7E5#43 %02X".formatted(serial),
        "7E5#11 %02X".formatted(id));
  }

  @Test
  void mixedStacksAreNumberedAndRunningNodesAreLeftAlone() throws Exception {
    Rack rack =
        rack(
            "lely:5",
            "canopennode:none",
            "lely:none",
            "strict:10",
            "canopennode:none",
            "strict:none",
            "plain:none");
    rack.wire.clear();
    numberAll(rack);
    assertEquals(
        Frames.all("000#82 FF", "000#82 FF"),
        rack.wire.stream().filter(frame -> frame.carries(0)).toList());
    assertEquals(List.of(5, 9, 11, 10, 12, 13, 14), storedIds(rack));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lely", "canopennode", "strict"})
  void aLoneDeviceTakesTheGlobalSwitch(String stack) throws Exception {
    Rack rack = rack(stack + ":none");
    Survey survey = rack.survey();
    rack.carryOut(IdPlan.of(survey, List.of(IdPlan.globally(9, survey))));
    assertEquals(List.of(9), storedIds(rack));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lose", "delay=300ms count=1"})
  void anyOneAnswerMayBeLostOrLate(String fault) throws Exception {
    Rack clean = rack("lely:5", "canopennode:none", "lely:none");
    Survey survey = clean.survey();
    clean.carryOut(IdPlan.of(survey, IdPlan.countingFrom(9, survey)));
    List<Frame> requests = clean.wire.stream().filter(frame -> frame.carries(0x7E5)).toList();
    for (int hit = 0; hit < requests.size(); hit += requests.get(hit).at(0) == 0x51 ? 5 : 1) {
      Rack rack = new Rack(clean.bench);
      AtomicInteger left = new AtomicInteger(hit);
      String victim = " id=7E4 node=n" + (hit % 3 + 1);
      rack.onFrame =
          frame -> {
            if (frame.carries(0x7E5) && left.getAndDecrement() == 0) {
              rack.inject(fault + victim);
            }
          };
      survey = rack.survey();
      rack.carryOut(IdPlan.of(survey, IdPlan.countingFrom(9, survey)));
      assertEquals(List.of(5, 9, 10), storedIds(rack), "request " + hit);
    }
  }

  @Test
  void devicesThatWereLeftHalfNumberedKeepTheirIdsUnlessAnotherHasThem() throws Exception {
    Rack rack = rack("lely:none", "lely:none", "plain:20", "canopennode:none");
    giveIdWithoutReset(rack, 1, 9);
    send(rack, "7E5#04");
    giveIdWithoutReset(rack, 4, 10);
    assertContains(rack.survey().search().warnings().get(0), "names the node ID 9, but");
    numberAll(rack);
    assertEquals(
        List.of(9, 10, 11, 20), rack.survey().nodes().stream().map(FoundNode::nodeId).toList());

    rack = rack("lely:none", "lely:none", "plain:20");
    giveIdWithoutReset(rack, 2, 20);
    numberAll(rack);
    assertEquals(List.of(9, 10, 20), storedIds(rack));
  }

  @Test
  void aStoppedNodeKeepsItsIdAndNobodyElseGetsIt() throws Exception {
    Rack rack = rack("lely:9", "lely:none");
    rack.master.send(NmtCommand.STOP.to(9));
    assertContains(numberAll(rack).get(0), "seems to be stopped");
    assertEquals(List.of(9, 10), storedIds(rack));
  }

  @Test
  void aRunningNodeIsNotChangedWithItsTwin() throws Exception {
    Rack rack =
        new Rack(
            Rack.bench(
                folder,
                """
                node a: "module.eds" id 5 on main serial 1
                node b: "module.eds" id 6 on main serial 1
                simulate a like "canopennode"
                simulate b unconfigured\
                """));
    Survey survey = rack.survey();
    for (Executable work :
        List.<Executable>of(
            survey::requireAllNumbered,
            () -> IdPlan.countingFrom(9, survey),
            () -> IdPlan.of(survey, List.of(IdPlan.Step.of(survey.devices().get(0), 9))))) {
      assertContains(
          assertThrows(CommissioningException.class, work).getMessage(), "cannot tell them apart");
    }
  }

  @Test
  void aDeviceThatGotAnIdSinceThePlanIsNotRenumbered() throws Exception {
    Rack rack = rack("plain:none");
    Survey survey = rack.survey();
    assertThrows(CommissioningException.class, survey::requireAllNumbered);
    giveIdWithoutReset(rack, 1, 3);
    send(rack, "7E5#04");
    IdPlan plan = IdPlan.of(survey, IdPlan.countingFrom(9, survey));
    assertContains(
        assertThrows(CommissioningException.class, () -> rack.carryOut(plan)).getMessage(),
        "has become node 3");
  }

  @Test
  void renumberingNamesTheIdentifiersThatStayed() throws Exception {
    Rack rack = rack("lely:5", "lely:6");
    send(
        rack,
        "605#23 00 18 01 85 01 00 80",
        "605#23 00 18 01 85 02",
        "605#23 10 10 01 73 61 76 65");
    Survey survey = rack.survey();
    assertLinesMatch(
        List.of(".* is node 9; these COB-IDs STAYED with the old ID 5: TPDO1 0x285 \\(0x1800:1\\)"),
        rack.carryOut(IdPlan.of(survey, List.of(IdPlan.Step.of(survey.devices().get(0), 9)))));
    assertEquals(List.of(9, 6), storedIds(rack));
  }

  @Test
  void anUnknownStackIsRefusedWithTheKnownOnes() {
    assertContains(
        assertThrows(AssertionError.class, () -> rack("other:5")).getMessage(),
        "write lely, canopennode or strict");
  }
}
