package org.canbench.transport.adapters.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.canbench.testing.LiveBus;
import org.canbench.transport.BusException;
import org.canbench.transport.adapters.SocketCanAdapter;
import org.junit.jupiter.api.Test;

/** What needs no CAN in the kernel. The rest is in releng/vcan. */
class SocketCanTest {
  @Test
  void aMissingInterfaceOrKernelModuleSaysWhatToType() {
    BusException failure =
        assertThrows(
            BusException.class, () -> new LiveBus(new SocketCanAdapter(), "socketcan:nosuchcan9"));
    assertContains(failure.getMessage(), "ype: sudo ");
  }
}
