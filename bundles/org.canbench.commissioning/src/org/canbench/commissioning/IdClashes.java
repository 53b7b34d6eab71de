package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** Identifiers that two senders would share, where no bench is there to check them. */
public final class IdClashes {
  private static final int PREDEFINED_PDOS = 4;
  private static final int NODE_BITS = 0x7F;

  private IdClashes() {}

  /** Entries with which this node would send as the one that its DCF was made for. */
  public static List<Address> ofOtherNode(ObjectDictionary file) {
    return Facts.nodeId(file.file()).filter(other -> other != file.nodeId()).stream()
        .flatMap(
            other ->
                Stream.concat(
                        Stream.of(Address.of(0x1014)),
                        file.pdos().stream().filter(Pdo::transmit).map(IdClashes::idOf))
                    .filter(address -> file.isConfigured(address) && file.isWritable(address))
                    .filter(
                        address ->
                            file.integer(address).stream()
                                .mapToObj(CobId::of)
                                .anyMatch(id -> id.isValid() && (id.canId() & NODE_BITS) == other)))
        .toList();
  }

  /** The identifiers in use that a renumbered node still derives from its old ID. */
  static List<String> stayedWith(int oldId, Master master, SdoEndpoint endpoint) {
    Map<Address, String> names = new LinkedHashMap<>(Map.of(Address.of(0x1014), "EMCY"));
    List<Pdo> described = endpoint.type().dictionary().pdos();
    (described.isEmpty()
            ? Stream.of(true, false)
                .flatMap(
                    transmit ->
                        IntStream.range(0, PREDEFINED_PDOS).mapToObj(n -> new Pdo(transmit, n)))
            : described.stream())
        .forEach(pdo -> names.put(idOf(pdo), pdo.toString()));
    List<String> stayed = new ArrayList<>();
    for (Map.Entry<Address, String> entry : names.entrySet()) {
      try {
        CobId id = CobId.of(master.node(endpoint).read(entry.getKey(), DataType.UNSIGNED32));
        if (id.isValid() && !id.isExtended() && (id.canId() & NODE_BITS) == oldId) {
          stayed.add(String.format("%s 0x%03X (%s)", entry.getValue(), id.canId(), entry.getKey()));
        }
      } catch (SdoException e) {
        // Some devices answer nothing for an object that they lack, so the next may still be there.
        if (e.kind() == SdoException.Cause.ABANDONED) {
          break;
        }
      }
    }
    return stayed;
  }

  /** Why a TPDO of the plan cannot have its new identifier. It reads the node's other TPDOs. */
  static List<String> within(NodePlan plan, ObjectDictionary file) throws CommissioningException {
    List<PdoSetting> planned =
        plan.pdos().stream().filter(setting -> setting.pdo().transmit()).toList();
    List<PdoSetting> moved = planned.stream().filter(IdClashes::getsNewId).toList();
    if (moved.isEmpty()) {
      return List.of();
    }
    Map<Pdo, CobId> future = new LinkedHashMap<>();
    for (Pdo pdo : tpdosOf(file)) {
      futureId(pdo, planned, plan).filter(CobId::isValid).ifPresent(id -> future.put(pdo, id));
    }
    List<String> clashes = new ArrayList<>();
    for (PdoSetting setting : moved) {
      CobId wanted = setting.after.cobId();
      future.forEach(
          (other, id) -> {
            if (!other.equals(setting.pdo()) && id.isCarriedBy(wanted.frame())) {
              clashes.add(
                  String.format(
                      "%s: %s cannot have the COB-ID 0x%X, which %s has",
                      plan.endpoint(), setting, wanted.canId(), other));
            }
          });
    }
    return clashes;
  }

  private static boolean getsNewId(PdoSetting setting) {
    CobId wanted = setting.after.cobId();
    return wanted.isValid() && wanted.canId() != setting.before.cobId().canId();
  }

  /** The predefined ones too, since there may be no file. */
  private static List<Pdo> tpdosOf(ObjectDictionary file) {
    return Stream.concat(
            IntStream.range(0, PREDEFINED_PDOS).mapToObj(number -> new Pdo(true, number)),
            file.pdos().stream().filter(Pdo::transmit))
        .distinct()
        .toList();
  }

  private static Address idOf(Pdo pdo) {
    return pdo.communication(PdoSettings.COB_ID);
  }

  private static Optional<CobId> futureId(Pdo pdo, List<PdoSetting> planned, NodePlan plan)
      throws CommissioningException {
    for (PdoSetting setting : planned) {
      if (setting.pdo().equals(pdo)) {
        return Optional.of(setting.after.cobId());
      }
    }
    try {
      return Optional.of(CobId.of(plan.node().read(idOf(pdo), DataType.UNSIGNED32)));
    } catch (SdoException e) {
      plan.master.requireRunning();
      return Optional.empty();
    }
  }
}
