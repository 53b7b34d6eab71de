package org.canbench.device;

import java.time.Duration;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoSettings;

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

  public SdoSettings settings() {
    return SdoSettings.DEFAULT.withTimeout(timeout);
  }

  @Override
  public String toString() {
    return name;
  }
}
