package org.canbench.canopen.sdo;

import java.util.OptionalLong;

/** How far a transfer has come. A server need not say how much it will send. */
public record SdoProgress(long bytes, OptionalLong total) {
  static final SdoProgress NONE = new SdoProgress(0, OptionalLong.empty());
}
