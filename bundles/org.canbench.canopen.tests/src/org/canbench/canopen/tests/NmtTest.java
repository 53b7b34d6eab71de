package org.canbench.canopen.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.canbench.canopen.Emergency;
import org.canbench.canopen.HeartbeatConsumer;
import org.canbench.canopen.NmtCommand;
import org.canbench.canopen.NmtSlave;
import org.canbench.canopen.NmtState;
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
    NmtSlave slave = new NmtSlave(0x10, sent::add, clock, resets::add);
    slave.boot();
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
  void readsTheEmergenciesOfTheManuals() {
    Frame gateDrive = Frames.parse("081#00 23 03 23 00 00 00 00");
    assertEquals(new Emergency(0x2300, 3, 0x23), Emergency.in(gateDrive).orElseThrow());
    assertEquals(gateDrive, new Emergency(0x2300, 3, 0x23).toFrame(1, 8));
    assertEquals(
        new Emergency(0x4200, 9, 0x74),
        Emergency.in(Frames.parse("090#00 42 09 74 00 00")).orElseThrow());
  }
}
