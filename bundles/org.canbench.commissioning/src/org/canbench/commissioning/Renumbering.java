package org.canbench.commissioning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.Lss;
import org.canbench.canopen.lss.LssDialect;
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
  private static final Address SERIAL = new Address(0x1018, Identity.PARTS);

  private final Master master;
  private final IdPlan.Step step;
  private final DeviceType type;
  private final List<String> remarks = new ArrayList<>();
  private Identity identity;
  private OptionalInt oldId;

  /** What the user must know if the work fails now, to follow a sentence. */
  private String leftAs = "";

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
      } else if (step.device().silent() && !wake()) {
        return step.device()
            + " does not answer as node "
            + step.nodeId()
            + ". It seems to be stopped, and was left so";
      }
      if (step.bitRate().isPresent()) {
        storeBitRate(step.bitRate().getAsInt());
      }
      return (type.name() + " " + identity).strip()
          + " is node "
          + step.nodeId()
          + remarks.stream().map(remark -> "; " + remark).collect(Collectors.joining());
    } catch (LssException | CommissioningException e) {
      throw new CommissioningException(step.device() + ": " + e.getMessage() + leftAs);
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
      leftAs = ". It keeps its ID, and is now pre-operational";
    }
    boolean waitsForReset;
    try {
      select(lss);
      waitsForReset = setId(lss);
      store(lss, "the ID");
    } finally {
      lss.release();
    }
    start(waitsForReset);
    leftAs = ". It is node " + step.nodeId() + " now";
    if (type.has(Dialect.UNCONFIGURES_UNLESS_STARTED)) {
      master.send(NmtCommand.START.to(step.nodeId()));
      remarks.add("started, or it would give up the ID");
    }
    if (step.device().nodeId().isPresent() || oldId.isPresent()) {
      int old = oldId.orElseGet(step.device().nodeId()::getAsInt);
      List<String> stayed = IdClashes.stayedWith(old, master, master.endpoint(step.nodeId(), type));
      if (!stayed.isEmpty()) {
        remarks.add(
            "these COB-IDs STAYED with the old ID " + old + ": " + String.join(", ", stayed));
      }
    }
  }

  /** Returns whether the device, having no ID, names the new one already: it needs a reset then. */
  private boolean setId(LssMaster lss) throws LssException {
    String before = leftAs;
    leftAs =
        ". It may be HALF NUMBERED, and take the ID "
            + step.nodeId()
            + " at its next reset or power cycle";
    try {
      // Without a confirmation the work goes on, since finding the device there is the proof.
      lss.setNodeId(step.nodeId());
    } catch (LssException e) {
      leftAs = master.isOver() ? leftAs : before;
      throw e;
    }
    return oldId.isEmpty() && inquires() && lss.inquireNodeId().equals(Optional.of(step.nodeId()));
  }

  /** Each reset goes to an ID that is this device's, and never to all nodes. */
  private void start(boolean waitsForReset) throws CommissioningException {
    boolean resets = !type.has(Dialect.RESET_UNCONFIGURES);
    if (oldId.isPresent()) {
      master.send(NmtCommand.RESET_COMMUNICATION.to(oldId.getAsInt()));
    }
    boolean there = !waitsForReset && !step.device().silent() && isThere();
    if (!there && resets && (oldId.isEmpty() || step.device().silent())) {
      there = isThereAfterResetting(Lss.UNCONFIGURED);
    }
    // Some devices listen to the new ID at once, and still need the reset.
    if (!there && !(resets && isThereAfterResetting(step.nodeId()))) {
      throw new CommissioningException(
          "it was given the node ID " + step.nodeId() + ", but does not answer there");
    }
  }

  /** Finishes an earlier numbering. Returns false if the device was not waiting for that. */
  private boolean wake() throws CommissioningException, LssException {
    if (!isThereAfterResetting(Lss.UNCONFIGURED)) {
      return false;
    }
    LssMaster lss = master.lss(type);
    try {
      select(lss);
      store(lss, "the ID");
    } finally {
      lss.release();
    }
    return true;
  }

  private boolean isThereAfterResetting(int nodeId) throws CommissioningException {
    master.send(NmtCommand.RESET_COMMUNICATION.to(nodeId));
    return isThere();
  }

  /** A device with a dialect gets only the requests that its manual shows. */
  private boolean inquires() {
    return type.lssDialect().equals(LssDialect.STANDARD);
  }

  /** Fails before anything is changed unless the planned device is selected, and no other. */
  private void select(LssMaster lss) throws LssException {
    if (step.global()) {
      lss.selectAll();
    } else if (!lss.select(identity)) {
      throw new LssException(
          "no device answers to this identity by LSS"
              + (oldId.isPresent() ? "; its ID may be set by switches or in an object" : ""));
    }
    if (step.global() && identity.equals(IdPlan.NOBODY)) {
      identity = lss.inquireIdentity();
      oldId = lss.inquireNodeId().stream().filter(Lss::isNodeId).mapToInt(id -> id).findFirst();
    } else if (step.global() && type.lssDialect().answersGlobalSwitch()) {
      if (!lss.confirmsSelection()) {
        throw new LssException("it did not confirm the global switch");
      }
    } else if (inquires()) {
      Optional<Integer> named = lss.inquireNodeId().filter(Lss::isNodeId);
      if (oldId.isEmpty()
          && named.isPresent()
          && named.get() != step.nodeId()
          && runsAs(named.get())) {
        throw new LssException("it has become node " + named.get() + " since the plan was made");
      }
    }
  }

  private boolean runsAs(int nodeId) {
    try {
      return master.node(master.endpoint(nodeId, type)).read(SERIAL, DataType.UNSIGNED32)
          == identity.serial();
    } catch (SdoException e) {
      return e.kind() == SdoException.Cause.REFUSED;
    }
  }

  private void store(LssMaster lss, String what) {
    try {
      if (type.lssDialect().stores() && !lss.store()) {
        remarks.add(what + " may be NOT STORED, since the device did not confirm it");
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
      if (!lss.setBitRate(bitRate)) {
        throw new LssException(
            "it did not confirm "
                + BitRate.text(bitRate)
                + ", so that was not stored. It may lack this service");
      }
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
        long serial = node.read(SERIAL, DataType.UNSIGNED32);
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
