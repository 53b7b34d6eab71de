package org.canbench.canopen.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.canbench.canopen.CobId;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.TimeOfDay;
import org.canbench.canopen.nmt.HeartbeatConsumer;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.nmt.NodeGuard;
import org.canbench.testing.Frames;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualClock;
import org.junit.jupiter.api.Test;

class NmtTest {
  @Test
  void theHeartbeatFollowsTheCommands() {
    VirtualClock clock = new VirtualClock();
    List<Frame> sent = new ArrayList<>();
    List<NmtCommand> resets = new ArrayList<>();
    NmtSlave slave = new NmtSlave(sent::add, clock, resets::add);
    slave.boot(0x10);
    slave.setHeartbeatPeriod(Duration.ofMillis(250));
    for (Frame command :
        Frames.all("000#01 11", "000#01 10", "000#02 00", "000#80 10", "000#82 10")) {
      slave.receive(command);
      clock.runFor(Duration.ofMillis(250));
    }
    assertEquals(Frames.all("710#00", "710#7F", "710#05", "710#04", "710#7F", "710#7F"), sent);
    assertEquals(List.of(NmtCommand.RESET_COMMUNICATION), resets);
    HeartbeatConsumer consumer = new HeartbeatConsumer(0x10, clock);
    Frames.all("710#04", "711#05", "710#").forEach(consumer::receive);
    assertEquals(
        new HeartbeatConsumer.Beat(NmtState.STOPPED, Duration.ofMillis(1250)),
        consumer.last().orElseThrow());
  }

  @Test
  void aGuardedNodeMustToggleToCountAsAlive() {
    VirtualClock clock = new VirtualClock();
    List<Frame> sent = new ArrayList<>();
    List<Boolean> losses = new ArrayList<>();
    NodeGuard guard =
        new NodeGuard(5, Duration.ofMillis(100), 3, Frames.into(sent::add), clock, losses::add);
    for (Frame answer : Frames.all("705#7F", "705#85", "705#85", "705#85")) {
      guard.receive(answer);
      assertEquals(List.of(), losses);
      clock.runFor(Duration.ofMillis(100));
    }
    assertEquals(List.of(true), losses);
    guard.receive(Frames.parse("705#04"));
    assertEquals(List.of(true, false), losses);
    assertEquals(Optional.of(NmtState.STOPPED), guard.state());
    assertEquals(Collections.nCopies(5, Frames.parse("705#R1")), sent);
  }

  @Test
  void timeCountsDaysFrom1984AndMillisecondsFromMidnight() {
    // 2000 began on day 5844, and noon is millisecond 43,200,000.
    Frame frame = Frames.parse("100#00 2E 93 02 D4 16");
    TimeOfDay noon = new TimeOfDay(LocalDateTime.of(2000, 1, 1, 12, 0));
    assertEquals(frame, noon.toFrame(TimeOfDay.DEFAULT_ID));
    assertEquals(Optional.of(noon), TimeOfDay.in(frame, TimeOfDay.DEFAULT_ID));
    assertEquals(
        Optional.empty(),
        TimeOfDay.in(Frames.parse("100#FF FF FF 0F 00 00"), TimeOfDay.DEFAULT_ID));
  }

  @Test
  void readsTheEmergenciesOfTheManuals() {
    Frame gateDrive = Frames.parse("081#00 23 03 23 00 00 00 00");
    assertEquals(new Emergency(0x2300, 3, 0x23), Emergency.in(gateDrive).orElseThrow());
    assertEquals(gateDrive, new Emergency(0x2300, 3, 0x23).toFrame(new CobId(0x81), 8));
    assertEquals(
        new Emergency(0x4200, 9, 0x74),
        Emergency.in(Frames.parse("090#00 42 09 74 00 00")).orElseThrow());
  }
}
