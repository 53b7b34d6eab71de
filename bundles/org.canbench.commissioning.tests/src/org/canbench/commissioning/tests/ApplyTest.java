package org.canbench.commissioning.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.commissioning.Apply;
import org.canbench.commissioning.Backup;
import org.canbench.commissioning.CommissioningException;
import org.canbench.commissioning.Difference;
import org.canbench.commissioning.NodePlan;
import org.canbench.commissioning.Outcome;
import org.canbench.commissioning.Wanted;
import org.canbench.device.Bench;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.eds.DeviceFileResource;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;
import org.canbench.simulation.Fault;
import org.canbench.testing.Checkout;
import org.canbench.testing.Frames;
import org.canbench.testing.TestDevice;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApplyTest {
  private static final String SETTINGS =
      "1014:0=%X 1017:0=64 2002:0=F 1800:1=%X 1800:2=1 1800:3=A 1A00:0=2 1A00:1=20040008"
          + " 1A00:2=20010010 1400:2=0";
  private static final String TWO_NODES =
      "node a: \"module.eds\" id 3 on main config \"a.dcf\"\n"
          + "node b: \"module.eds\" id 4 on main config \"b.dcf\"";

  @TempDir Path folder;
  private Bench bench;

  @BeforeEach
  void writeFiles() throws IOException {
    Path eds = TestDevice.writeInto(folder);
    Rack.writeDcf(eds, folder.resolve("a.dcf"), 3, SETTINGS.formatted(0xA3, 0x1A3));
    Rack.writeDcf(eds, folder.resolve("b.dcf"), 4, SETTINGS.formatted(0xA4, 0x1A4));
    bench = Rack.bench(folder, TWO_NODES);
  }

  private static List<Outcome.State> states(List<Outcome> outcomes) {
    return outcomes.stream().map(Outcome::state).toList();
  }

  @Test
  void thePlanOnlyReadsTheWritesFollowItAndASecondApplyWritesNothing() throws Exception {
    Rack rack = new Rack(bench);
    assertEquals(
        List.of(
            "a (node 0x03 on main)",
            "  0x1014:0 \"Entry 1014\": 0x00000083 -> 0x000000A3",
            "  0x1017:0 \"Entry 1017\": 0 -> 100",
            "  0x2002:0 \"Entry 2002\": 10 -> 15",
            "  TPDO1 transmission: 255 (on event) -> 1 (every SYNC)",
            "  TPDO1 inhibit time: 0 ms -> 1 ms",
            "  TPDO1 mapping: 0x2001:0/16 Entry 2001 -> 0x2004:0/8 Entry 2004, 0x2001:0/16 Entry"
                + " 2001",
            "  TPDO1 COB-ID: 0x183 -> 0x1A3",
            "  RPDO1 transmission: 255 (on event) -> 0 (at SYNC after a change)"),
        rack.plans().get(0).lines());
    assertEquals(List.of(), rack.writes());
    assertEquals(List.of(Outcome.State.APPLIED, Outcome.State.APPLIED), states(rack.apply(false)));
    assertEquals(
        Frames.padded(
            "603#23 00 18 01 83 01 00 80",
            "603#2F 00 18 02 01",
            "603#2B 00 18 03 0A",
            "603#2F 00 1A 00",
            "603#23 00 1A 01 08 00 04 20",
            "603#23 00 1A 02 10 00 01 20",
            "603#2F 00 1A 00 02",
            "603#23 00 18 01 A3 01"),
        rack.writes().subList(4, 12));
    rack.wire.clear();
    assertEquals(
        List.of(Outcome.State.AS_WANTED, Outcome.State.AS_WANTED), states(rack.apply(true)));
    assertEquals(List.of(), rack.writes());
  }

  /** Each fault begins as a write has reached the node. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "abort",
        "abort every=1",
        "lose",
        "double",
        "delay=700ms count=1",
        "silence for=1s",
        "silence",
        "reboot",
        "cancel"
      })
  void aFaultAtAnyWriteLeavesEachNodeRestoredOrTruthfullyReported(String fault) throws Exception {
    Rack clean = new Rack(bench);
    List<List<Difference>> fresh = clean.plans().stream().map(NodePlan::differences).toList();
    clean.apply(false);
    Set<Outcome.State> seen = EnumSet.noneOf(Outcome.State.class);
    for (int hit = 1; hit <= clean.writes().size(); hit++) {
      Rack rack = new Rack(bench);
      AtomicInteger left = new AtomicInteger(hit);
      rack.onFrame =
          frame -> {
            if (Rack.isWrite(frame) && left.decrementAndGet() == 0) {
              rack.cancelled = fault.equals("cancel");
              if (!rack.cancelled) {
                rack.inject(
                    fault
                        + " node="
                        + (frame.id() - 0x600)
                        + (fault.matches("lose|double|delay.*")
                            ? " id=%X".formatted(frame.id() - 0x80)
                            : ""));
              }
            }
          };
      List<Outcome> outcomes = rack.apply(false);
      rack.cancelled = false;
      rack.simulation.clearFaults();
      rack.clock.runFor(Duration.ofSeconds(3));
      List<NodePlan> truth = rack.plans();
      for (int i = 0; i < outcomes.size(); i++) {
        Outcome outcome = outcomes.get(i);
        String story = "write " + hit + ": " + outcome.lines();
        seen.add(outcome.state());
        switch (outcome.state()) {
          case APPLIED -> assertEquals(List.of(), truth.get(i).differences(), story);
          case RESTORED, UNTOUCHED -> assertEquals(fresh.get(i), truth.get(i).differences(), story);
          case UNKNOWN ->
              assertTrue(
                  fault.matches("silence.*|abort every=1") && outcome.details().size() > 1, story);
          default -> fail(story);
        }
      }
    }
    assertTrue(
        seen.contains(fault.equals("double") ? Outcome.State.APPLIED : Outcome.State.RESTORED),
        seen::toString);
  }

  @Test
  void aNodeThatRefusesTheWayBackIsReportedWithWhatDeparts() throws Exception {
    Rack rack = new Rack(bench);
    AtomicInteger writes = new AtomicInteger();
    rack.onFrame =
        frame -> {
          if (Rack.isWrite(frame) && writes.incrementAndGet() == 3) {
            rack.inject("lose id=603");
          }
          // The read that precedes the way back for 0x1017 is the sign to refuse that write.
          if (writes.get() > 3
              && frame.equals(Frames.parse("583#4B 17 10 00 64 00 00 00"))
              && writes.get() < 100) {
            writes.set(100);
            rack.inject("abort node=3");
          }
        };
    Outcome outcome = rack.apply(false).get(0);
    assertEquals(Outcome.State.CHANGED, outcome.state());
    assertContains(
        String.join("\n", outcome.details()),
        "did not answer the write to 0x2002:0",
        "while restoring",
        "0x1017:0 \"Entry 1017\" is 100; it was 0");
  }

  @Test
  void theSavedOldValuesUndoAnApply() throws Exception {
    Rack rack = new Rack(bench);
    List<NodePlan> plans = rack.plans();
    Path backups = folder.resolve("old");
    new Apply(plans).run(new Apply.Backups(List.of(backups), true), false, line -> {});
    Path saved = backups.resolve(backups.toFile().list()[0]).resolve("a.dcf");
    Wanted old = Wanted.of(ObjectDictionary.of(DeviceFileResource.read(saved).deviceFile(), 3));
    Rack.apply(
        List.of(
            NodePlan.of(rack.master, bench.nodes().get(0).endpoint(), old, OptionalLong.empty())),
        false);
    assertEquals(plans.get(0).differences(), rack.plans().get(0).differences());
  }

  @Test
  void aStalePlanWritesNothing() throws Exception {
    Rack rack = new Rack(bench);
    List<NodePlan> stale = rack.plans();
    rack.apply(false);
    rack.wire.clear();
    assertContains(
        Rack.apply(stale, false).get(0).details().get(0), "has changed since the plan was made");
    assertEquals(List.of(), rack.writes());
  }

  @Test
  void aRippleGeneratorIsMappedInTheStepsOfItsManual() throws Exception {
    Rack.writeDcf(
        Checkout.root().resolve("bundles/org.canbench.instruments/devices/ripple2550.eds"),
        folder.resolve("r.dcf"),
        0x10,
        "1800:5=1F4 1801:1=290 1A01:1=20010020 1A01:2=20090020");
    Rack rack = new Rack(Rack.bench(folder, "node r: Ripple2550 id 0x10 on main config \"r.dcf\""));
    assertEquals(List.of(Outcome.State.STORED), states(rack.apply(true)));
    // Bit 30 is the manual's 0x40, although the DCF lacks it.
    assertEquals(
        Frames.padded(
            "610#2B 00 18 05 F4 01",
            "610#2F 01 1A 00 00",
            "610#23 01 1A 01 20 00 01 20",
            "610#23 01 1A 02 20 00 09 20",
            "610#2F 01 1A 00 02",
            "610#23 01 18 01 90 02 00 40"),
        rack.writes());
  }

  @Test
  void anotherDeviceOrAFixedMappingStopsAllBeforeAnyWrite() throws Exception {
    Rack rack =
        new Rack(
            Rack.bench(
                folder,
                TWO_NODES
                    + "\n"
                    + "node supply: TopCon id 9 on main\n"
                    + "simulate b unconfigured\n"
                    + "simulate supply id 4"));
    assertContains(
        assertThrows(CommissioningException.class, () -> rack.apply(false)).getMessage(),
        "its vendor ID is 0x1C4, not 0x1C6",
        "supply (node 0x09 on main) did not answer");
    DeviceType supply = rack.bench.nodes().get(2).type();
    for (Map.Entry<PdoWish, String> wish :
        Map.of(
                PdoWish.onlyTimer(OptionalInt.of(5)),
                "has no event timer",
                new PdoWish(
                    Optional.empty(),
                    Optional.empty(),
                    OptionalInt.empty(),
                    OptionalInt.empty(),
                    OptionalInt.empty(),
                    OptionalInt.empty(),
                    Optional.of(new PdoMapping(List.of()))),
                "has a fixed mapping")
            .entrySet()) {
      assertEquals(
          List.of("node 4: TPDO1 " + wish.getValue()),
          NodePlan.of(
                  rack.master,
                  SdoEndpoint.of(4, supply),
                  Wanted.of(supply, new Pdo(true, 0), wish.getKey()),
                  OptionalLong.empty())
              .obstacles());
    }
    assertEquals(List.of(), rack.writes());
  }

  @Test
  void aBackupConfiguresASpareButLeavesOutSetPoints() throws Exception {
    Rack original = new Rack(bench);
    original.apply(false);
    assertContains(
        String.join(
            "\n",
            Backup.of(
                original.master, bench.nodes().get(0).endpoint(), folder.resolve("backup.dcf"))),
        "could switch an output: 0x2001:0");
    Rack spare =
        new Rack(Rack.bench(folder, "node a: \"module.eds\" id 3 on main config \"backup.dcf\""));
    assertEquals(new Rack(bench).plans().get(0).differences(), spare.plans().get(0).differences());
  }

  @Test
  void everyVendorsNodeAgreesWithItsOwnBackup() throws Exception {
    int files = 0;
    for (File file :
        Checkout.corpus("eds")
            .toFile()
            .listFiles((parent, name) -> name.matches("(?i).*\\.(eds|dcf|xdd)"))) {
      Path copy = Files.copy(file.toPath(), folder.resolve(file.getName()));
      String node = "node a: \"" + copy.getFileName() + "\" id 3 on main";
      Rack rack = new Rack(Rack.bench(folder, node));
      Backup.of(rack.master, rack.bench.nodes().get(0).endpoint(), folder.resolve("backup.dcf"));
      NodePlan plan = new Rack(Rack.bench(folder, node + " config \"backup.dcf\"")).plans().get(0);
      assertTrue(plan.isMet(), () -> file.getName() + plan.obstacles() + plan.lines());
      files++;
    }
    assertTrue(files > 20);
  }

  @Test
  void aNodeThatRestartsBeforeItStoresIsNoSuccess() throws Exception {
    Rack rack = new Rack(bench);
    List<NodePlan> plans = rack.plans();
    NodePlan last = plans.get(plans.size() - 1);
    int lastRequests = SdoChannel.standard(last.endpoint().nodeId()).requestId();
    AtomicBoolean struck = new AtomicBoolean();
    rack.onFrame =
        frame -> {
          if (frame.id() == lastRequests && !struck.getAndSet(true)) {
            rack.simulation.inject(Fault.parse("reboot node=3"), time -> {});
          }
        };
    assertEquals(Outcome.State.RESTARTED, Rack.apply(plans, true).get(0).state());
  }
}
