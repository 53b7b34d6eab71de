package org.canbench.simulation.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.canbench.canopen.lss.Fastscan;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.IdentityRange;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssException;
import org.canbench.canopen.lss.LssMaster;
import org.canbench.simulation.SimulatedNode;
import org.canbench.testing.Frames;
import org.canbench.testing.TestDevice;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LssTest {
  private static final Identity MODULE = new Identity(0x1C6, 0x80000002L, 3, 0x1234);

  private Rig rig;
  private LssMaster master;
  private boolean cancelled;

  @BeforeEach
  void connect(@TempDir Path folder) throws IOException {
    rig = new Rig(Rig.read(TestDevice.writeInto(folder)));
    master = master(LssMaster.Timing.DEFAULT);
  }

  private LssMaster master(LssMaster.Timing timing) {
    return new LssMaster(rig.channel, rig.clock, timing, () -> cancelled);
  }

  @Test
  void aSelectedNodeTakesItsIdAtTheNextResetOfCommunication() throws LssException {
    rig.add(3);
    SimulatedNode other = rig.add(4, OptionalLong.of(9));
    rig.wire.clear();
    assertTrue(master.select(MODULE));
    master.setNodeId(0x20);
    master.setBitRate(125_000);
    master.store();
    assertEquals(Optional.of(3), master.inquireNodeId());
    master.activateBitRate(Duration.ofMillis(300));
    master.release();
    assertEquals(
        Frames.padded(
            "7E5#04",
            "7E5#40 C6 01",
            "7E5#41 02 00 00 80",
            "7E5#42 03",
            "7E5#43 34 12",
            "7E4#44",
            "7E5#11 20",
            "7E4#11",
            "7E5#13 00 04",
            "7E4#13",
            "7E5#17",
            "7E4#17",
            "7E5#5E",
            "7E4#5E 03",
            "7E5#15 2C 01",
            "7E5#04"),
        rig.wire);
    assertEquals(Frames.all("720#00"), rig.send("000#82 03"));
    assertEquals(Frames.padded("5A0#43 00 18 01 A0 01"), rig.send("620#40 00 18 01 00 00 00 00"));
    assertEquals(4, other.nodeId());
  }

  @Test
  void anIdThatWasNotStoredIsLostWithThePower() throws LssException {
    SimulatedNode node = rig.add(Lss.UNCONFIGURED);
    assertEquals(List.of(), rig.wire);
    master.selectAll();
    assertEquals(MODULE, master.inquireIdentity());
    master.setNodeId(7);
    master.release();
    assertEquals(Frames.all("707#00"), rig.run(2));
    node.powerUp();
    assertEquals(Lss.UNCONFIGURED, node.nodeId());
  }

  private List<Identity> fastscan() throws LssException {
    return Fastscan.of(master, List.of(), (found, step, steps) -> {});
  }

  @Test
  void fastscanFindsEachUnconfiguredNodeAndSelectsNone() throws LssException {
    List<Long> serials = List.of(0L, 1L, 5L, 0x80000000L, 0xFFFFFFFFL);
    serials.forEach(serial -> rig.add(Lss.UNCONFIGURED, OptionalLong.of(serial)));
    rig.add(100);
    assertTrue(master.identifyUnconfigured());
    assertEquals(serials, fastscan().stream().map(Identity::serial).toList());
    assertTrue(
        rig.wire.containsAll(
            Frames.padded(
                "7E5#51 00 00 00 00 80", "7E5#51 00 00 00 00 1F", "7E5#51 C6 01 00 00 00 00 01")));
    assertEquals(Optional.empty(), master.inquireNodeId());
  }

  @Test
  void aSlaveIsNotSelectedBeforeAllFourPartsHaveMatched() {
    rig.add(Lss.UNCONFIGURED);
    for (Frame request :
        Frames.padded(
            "7E5#51 00 00 00 00 80",
            "7E5#51 C6 01 00 00 00 00 01",
            "7E5#51 02 00 00 80 00 01 00",
            "7E5#40 C6 01",
            "7E5#43 34 12")) {
      rig.send(request.toString());
    }
    assertEquals(List.of(), rig.send("7E5#11 05 00 00 00 00 00 00"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"delay=70ms every=5", "delay=70ms", "delay=180ms", "double every=1"})
  void aSlowDeviceGetsALongerTimeOutAndNeverGivesAWrongIdentity(String fault) throws LssException {
    rig.add(Lss.UNCONFIGURED);
    rig.inject(fault);
    assertEquals(List.of(MODULE), fastscan());
  }

  @Test
  void aDeviceThatAnswersEveryRequestIsNamedAsThat() {
    Channel chatterer = rig.bench.buses().get("can0").connect();
    chatterer.listen(request -> chatterer.send(Frames.padded("7E4#4F").get(0)));
    assertContains(
        assertThrows(LssException.class, this::fastscan).getMessage(), "answers every fastscan");
  }

  @Test
  void aScanCanBeCancelled() {
    rig.add(Lss.UNCONFIGURED);
    assertThrows(
        LssException.class,
        () -> Fastscan.of(master, List.of(), (found, step, steps) -> cancelled = step == 10));
    assertTrue(rig.clock.now().toMillis() < 1000);
  }

  @ParameterizedTest
  @CsvSource({
    "3, 3, 0x1234, 0x1234, true",
    "0, 2, 0, 0xFFFF, false",
    "0, 9, 0x1235, 0xFFFFFFFF, false"
  })
  void identifyIncludesItsBounds(
      long lowRevision, long highRevision, long lowSerial, long highSerial, boolean found)
      throws LssException {
    rig.add(3);
    assertEquals(
        found,
        master.identify(
            new IdentityRange(
                MODULE.vendor(),
                MODULE.product(),
                lowRevision,
                highRevision,
                lowSerial,
                highSerial)));
  }

  @Test
  void refusalsAndSeveralAnswersAreErrors() throws LssException {
    rig.add(3);
    rig.add(4);
    assertFalse(master.store());
    master.selectAll();
    assertContains(
        assertThrows(LssException.class, master::inquireNodeId).getMessage(), "more than one");
    assertContains(
        assertThrows(LssException.class, () -> master.setBitRate(10_000)).getMessage(),
        "refused to take 10 kbit/s");
  }
}
