package org.canbench.connection;

import org.canbench.canopen.Emergency;

/** Is told what nodes do unasked, on the thread of the loop. */
public interface BusObserver {
  BusObserver NONE = new BusObserver() {};

  /** A boot-up that no reset or LSS request of ours explains. */
  default void restarted(NodeLink link) {}

  /** The node's heartbeat contradicts our last NMT command. */
  default void ignored(NodeLink link, NmtOrder order) {}

  default void emergency(NodeLink link, Emergency emergency) {}

  /** Somebody else has sent {@code what}, such as "an SDO request", to a node of the bench. */
  default void otherClient(NodeLink link, String what) {}

  /** Something of ours has gone out that may have changed the node. */
  default void commanded(NodeLink link) {}
}
