package org.canbench.commissioning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssException;
import org.canbench.canopen.lss.LssMaster;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.DeviceType;
import org.canbench.device.Dialect;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.transport.BitRate;

/** Gives one device its node ID and bit rate, in its own dialect, and looks for it there. */
final class Renumbering {
  private static final Duration BOOT_TIME = Duration.ofSeconds(3);

  private final Master master;
  private final IdPlan.Step step;
  private final DeviceType type;
  private final List<String> remarks = new ArrayList<>();
  private Identity identity;
  private OptionalInt oldId;

  Renumbering(Master master, IdPlan.Step step) {
    this.master = master;
    this.step = step;
    type = step.device().type();
    identity = step.device().identity();
    oldId = step.device().nodeId();
  }

  String run() throws CommissioningException {
    return master.leased(this::runToItsEnd);
  }

  /** Half a renumbering helps nobody, so it is not interrupted. */
  private String runToItsEnd() throws CommissioningException {
    master.setFinishing(true);
    try {
      if (step.moves()) {
        renumber();
      }
      if (step.bitRate().isPresent()) {
        storeBitRate(step.bitRate().getAsInt());
      }
      return (type.name() + " " + identity).strip()
          + " is node "
          + step.nodeId()
          + remarks.stream().map(remark -> "; " + remark).collect(Collectors.joining());
    } catch (LssException e) {
      throw new CommissioningException(step.device() + ": " + e.getMessage());
    } finally {
      master.setFinishing(false);
    }
  }

  private void renumber() throws CommissioningException, LssException {
    LssMaster lss = master.lss(type);
    if (oldId.isPresent() && type.has(Dialect.RESET_UNCONFIGURES)) {
      master.send(NmtCommand.RESET_COMMUNICATION.to(oldId.getAsInt()));
      master.await(() -> false, master.pace().timeout());
      oldId = OptionalInt.empty();
    } else if (oldId.isPresent()) {
      master.send(NmtCommand.ENTER_PRE_OPERATIONAL.to(oldId.getAsInt()));
    }
    try {
      select(lss);
      lss.setNodeId(step.nodeId());
      store(lss, "the ID");
    } finally {
      lss.release();
    }
    if (oldId.isPresent()) {
      master.send(NmtCommand.RESET_COMMUNICATION.to(oldId.getAsInt()));
    }
    boolean there = isThere();
    if (!there && !type.has(Dialect.RESET_UNCONFIGURES)) {
      // Some devices listen to the new ID at once, and still need the reset.
      master.send(NmtCommand.RESET_COMMUNICATION.to(step.nodeId()));
      there = isThere();
    }
    if (!there) {
      throw new CommissioningException(
          step.device()
              + " took the node ID "
              + step.nodeId()
              + ", but does not answer there. It may need a power cycle");
    }
    if (type.has(Dialect.UNCONFIGURES_UNLESS_STARTED)) {
      master.send(NmtCommand.START.to(step.nodeId()));
      remarks.add("started, or it would give up the ID");
    }
  }

  private void select(LssMaster lss) throws LssException {
    if (!step.global()) {
      lss.release();
      if (!lss.select(identity)) {
        throw new LssException(
            "no device answers to this identity by LSS"
                + (oldId.isPresent()
                    ? "; its ID may be set by switches or in an object. It is now pre-operational"
                    : ""));
      }
      return;
    }
    lss.selectAll();
    if (identity.equals(IdPlan.NOBODY)) {
      // Fails if several answer, and before anything is changed.
      identity = lss.inquireIdentity();
      oldId = IntStream.of(lss.inquireNodeId()).filter(Lss::isNodeId).findFirst();
    } else if (type.lssDialect().answersGlobalSwitch() && !lss.confirmsSelection()) {
      throw new LssException("it did not confirm the global switch");
    }
  }

  private void store(LssMaster lss, String what) {
    try {
      if (type.lssDialect().stores()) {
        lss.store();
      }
    } catch (LssException e) {
      remarks.add(what + " was NOT STORED, since " + e.getMessage());
    }
  }

  /** Last, and without a reset: a device that switched alone would disturb the bus. */
  private void storeBitRate(int bitRate) throws LssException {
    LssMaster lss = master.lss(type);
    try {
      select(lss);
      lss.setBitRate(bitRate);
      remarks.add(BitRate.text(bitRate) + " from its next power-up");
      store(lss, "the bit rate");
    } finally {
      lss.release();
    }
  }

  private boolean isThere() throws CommissioningException {
    RemoteNode node = master.node(master.endpoint(step.nodeId(), type));
    for (Duration start = master.now(); master.now().minus(start).compareTo(BOOT_TIME) < 0; ) {
      try {
        long serial = node.read(new Address(0x1018, Identity.PARTS), DataType.UNSIGNED32);
        if (serial != identity.serial()) {
          throw new CommissioningException(
              "another device, with the serial number "
                  + serial
                  + ", answers as node "
                  + step.nodeId());
        }
        return true;
      } catch (SdoException e) {
        master.requireRunning();
        if (e.kind() == SdoException.Cause.REFUSED) {
          remarks.add("it answers, but does not tell its serial number");
          return true;
        }
        master.await(() -> false, master.pace().gap());
      }
    }
    return false;
  }
}
