package org.canbench.device;

import java.time.Duration;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoClient;
import org.canbench.canopen.sdo.SdoSettings;
import org.canbench.transport.Scheduler;
import org.canbench.transport.Transmitter;

/**
 * How to reach a node by SDO, and what it is.
 *
 * @param name for messages
 */
public record SdoEndpoint(
    String name, int nodeId, SdoChannel channel, Duration timeout, DeviceType type) {
  public static SdoEndpoint of(int nodeId, DeviceType type) {
    return new SdoEndpoint(
        "node " + nodeId, nodeId, SdoChannel.standard(nodeId), SdoSettings.DEFAULT.timeout(), type);
  }

  public SdoEndpoint withTimeout(Duration time) {
    return new SdoEndpoint(name, nodeId, channel, time, type);
  }

  /** A client that knows the node's dialect. The caller feeds it the frames. */
  public SdoClient sdoClient(Transmitter transmitter, Scheduler scheduler) {
    SdoClient client =
        new SdoClient(channel, transmitter, scheduler, SdoSettings.DEFAULT.withTimeout(timeout));
    if (type.has(Dialect.READS_CONFIRMED_AS_WRITES)) {
      client.acceptReadsConfirmedAsWrites();
    }
    return client;
  }

  @Override
  public String toString() {
    return name;
  }
}
