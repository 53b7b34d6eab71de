package org.canbench.canopen.pdo;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.canbench.canopen.CobId;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.ObjectWrite;
import org.canbench.model.Pdo;
import org.canbench.model.PdoRemapping;

/** Reads and changes one PDO of a node. */
public final class RemotePdo {

  /**
   * What a node said about a PDO.
   *
   * @param unanswered optional sub-indices for which it sent nothing, not even an abort
   * @param count of mapped objects, as the node gave it
   */
  public record Reading(PdoSettings settings, List<Address> unanswered, int count) {
    /** Higher counts mark a multiplexed PDO. */
    private static final int HIGHEST_PLAIN_COUNT = 253;

    public boolean lacksItems() {
      return count > settings.mapping().items().size() && count <= HIGHEST_PLAIN_COUNT;
    }
  }

  private final RemoteNode node;
  private final Pdo pdo;

  private final Predicate<Address> exists;

  public RemotePdo(RemoteNode node, Pdo pdo) {
    this(node, pdo, address -> true);
  }

  /** What is known not to exist is not asked for. */
  public RemotePdo(RemoteNode node, Pdo pdo, Predicate<Address> exists) {
    this.node = node;
    this.pdo = pdo;
    this.exists = exists;
  }

  public Reading read() throws SdoException {
    CobId cobId = CobId.of(node.read(communication(PdoSettings.COB_ID), DataType.UNSIGNED32));
    int type =
        exists.test(communication(PdoSettings.TRANSMISSION_TYPE))
            ? (int) node.read(communication(PdoSettings.TRANSMISSION_TYPE), DataType.UNSIGNED8)
            : PdoSettings.ON_PROFILE_EVENT;
    List<Address> unanswered = new ArrayList<>();
    int highest = optional(0, 0, DataType.UNSIGNED8, unanswered).orElse(PdoSettings.SYNC_START);
    OptionalInt inhibitTime =
        optional(PdoSettings.INHIBIT_TIME, highest, DataType.UNSIGNED16, unanswered);
    OptionalInt eventTimer =
        optional(PdoSettings.EVENT_TIMER, highest, DataType.UNSIGNED16, unanswered);
    OptionalInt syncStart =
        optional(PdoSettings.SYNC_START, highest, DataType.UNSIGNED8, unanswered);
    List<PdoMapping.Item> items = new ArrayList<>();
    long count = exists.test(pdo.mapping(0)) ? node.read(pdo.mapping(0), DataType.UNSIGNED8) : 0;
    // Higher counts mark a multiplexed PDO, which has no fixed items.
    for (int sub = 1; sub <= count && count <= PdoMapping.MOST_BITS; sub++) {
      try {
        items.add(PdoMapping.Item.of(node.read(pdo.mapping(sub), DataType.UNSIGNED32)));
      } catch (SdoException e) {
        if (e.kind() != SdoException.Cause.REFUSED
            || e.abortCode() != AbortCode.NO_SUB_INDEX.code()) {
          throw e;
        }
        break;
      }
    }
    return new Reading(
        new PdoSettings(cobId, type, inhibitTime, eventTimer, syncStart, new PdoMapping(items)),
        unanswered,
        (int) count);
  }

  private OptionalInt optional(int sub, int highest, DataType type, List<Address> unanswered)
      throws SdoException {
    try {
      // Some devices count their entries in sub-index 0, and so leave out the reserved fourth.
      return sub > highest + 1 || !exists.test(communication(sub))
          ? OptionalInt.empty()
          : OptionalInt.of((int) node.read(communication(sub), type));
    } catch (SdoException e) {
      if (e.kind() == SdoException.Cause.ABANDONED) {
        throw e;
      }
      if (e.kind() == SdoException.Cause.SILENT) {
        unanswered.add(communication(sub));
      }
      return OptionalInt.empty();
    }
  }

  /**
   * The writes that lead from one state to the other, in the order of CiA 301. What is equal is not
   * written, so a fixed mapping stays untouched.
   *
   * @param whileValid for devices that are remapped without invalidating the PDO
   */
  public static List<ObjectWrite> plan(
      Pdo pdo, PdoSettings now, PdoSettings wanted, boolean whileValid) {
    if (wanted.mapping().bits() > PdoMapping.MOST_BITS) {
      throw new IllegalArgumentException(
          pdo + " would have " + wanted.mapping().bits() + " bits; 64 is the most");
    }
    PdoRemapping remapping = new PdoRemapping(pdo);
    OptionalInt type = OptionalInt.of(wanted.transmissionType());
    // Only the event timer may change while the PDO is valid.
    change(
        remapping,
        pdo.communication(PdoSettings.EVENT_TIMER),
        DataType.UNSIGNED16,
        now.eventTimer(),
        wanted.eventTimer());
    boolean locked =
        change(
            remapping,
            pdo.communication(PdoSettings.TRANSMISSION_TYPE),
            DataType.UNSIGNED8,
            OptionalInt.of(now.transmissionType()),
            type);
    locked |=
        change(
            remapping,
            pdo.communication(PdoSettings.INHIBIT_TIME),
            DataType.UNSIGNED16,
            now.inhibitTime(),
            wanted.inhibitTime());
    locked |=
        change(
            remapping,
            pdo.communication(PdoSettings.SYNC_START),
            DataType.UNSIGNED8,
            now.syncStart(),
            wanted.syncStart());
    if (!now.mapping().equals(wanted.mapping())) {
      locked = true;
      List<PdoMapping.Item> items = wanted.mapping().items();
      remapping.set(pdo.mapping(0), DataType.UNSIGNED8.bytesOf(items.size()));
      for (int i = 0; i < items.size(); i++) {
        remapping.set(pdo.mapping(i + 1), DataType.UNSIGNED32.bytesOf(items.get(i).entry()));
      }
    }
    boolean moves = !now.cobId().equals(wanted.cobId());
    boolean pauses = now.cobId().isValid() && !whileValid && (locked || moves);
    if (pauses) {
      remapping.invalidate(now.cobId().unsigned());
    }
    if (pauses || moves) {
      remapping.set(
          pdo.communication(PdoSettings.COB_ID),
          DataType.UNSIGNED32.bytesOf(wanted.cobId().unsigned()));
    }
    return remapping.writes();
  }

  /** Returns whether the value changes. */
  private static boolean change(
      PdoRemapping remapping, Address address, DataType type, OptionalInt now, OptionalInt wanted) {
    boolean differs = wanted.isPresent() && wanted.getAsInt() != now.orElse(0);
    if (differs) {
      remapping.set(address, type.bytesOf(wanted.getAsInt()));
    }
    return differs;
  }

  /** Stops at the first write that fails. */
  public void change(PdoSettings now, PdoSettings wanted, boolean whileValid) throws SdoException {
    for (ObjectWrite write : plan(pdo, now, wanted, whileValid)) {
      node.write(write.address(), write.data());
    }
  }

  private Address communication(int sub) {
    return pdo.communication(sub);
  }
}
