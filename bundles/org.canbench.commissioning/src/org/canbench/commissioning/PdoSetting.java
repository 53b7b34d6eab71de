package org.canbench.commissioning;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.DeviceType;
import org.canbench.device.Dialect;
import org.canbench.device.value.Value;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** The two records of a PDO, which change together. */
final class PdoSetting extends Setting<PdoSettings> {
  private final PdoLimits limits;
  private final Pdo pdo;
  private final boolean whileValid;

  PdoSetting(ObjectDictionary file, Pdo pdo, DeviceType type) {
    this.pdo = pdo;
    limits = new PdoLimits(file, pdo);
    whileValid =
        type.has(Dialect.REMAPS_WHILE_VALID)
            || !limits.canWrite(pdo.communication(PdoSettings.COB_ID));
  }

  Pdo pdo() {
    return pdo;
  }

  @Override
  void begin(RemoteNode node) throws SdoException {
    before = read(node);
  }

  /**
   * Call once the present state is known. Returns why the wish cannot be met.
   *
   * @param undo the device has held this state, flags and all, whatever its file says
   */
  Optional<String> wish(PdoWish wish, boolean undo) {
    after = undo ? wish.exactlyOn(before) : wish.appliedTo(before);
    return undo ? Optional.empty() : limits.objection(before, after);
  }

  /** Whether another PDO of its direction is to get the identifier that this one gives up. */
  boolean handsOverTo(PdoSetting other) {
    return other != this
        && !whileValid
        && other.pdo.transmit() == pdo.transmit()
        && before.cobId().isValid()
        && other.after.cobId().isValid()
        && before.cobId().matches(other.after.cobId().frame())
        && !(after.cobId().isValid() && after.cobId().matches(before.cobId().frame()));
  }

  List<Write> switchOff(RemoteNode node) throws SdoException {
    PdoSettings now = read(node);
    return writes(now, now.withId(now.cobId().withValid(false)));
  }

  @Override
  PdoSettings read(RemoteNode node) throws SdoException {
    return new RemotePdo(node, pdo, limits::exists).read().settings();
  }

  @Override
  List<Write> writes(PdoSettings from, PdoSettings to) {
    return RemotePdo.plan(pdo, from, to, whileValid).stream()
        .filter(write -> !write.address().equals(pdo.mapping(0)) || limits.canWriteCount())
        .map(write -> new Write(write.address(), Value.Bytes.of(write.data())))
        .toList();
  }

  @Override
  List<Difference> differences(PdoSettings from, PdoSettings to) {
    PdoText text = new PdoText(limits.dictionary());
    return Stream.of(
            new Difference(
                pdo + " transmission",
                PdoText.type(from.transmissionType()),
                PdoText.type(to.transmissionType())),
            new Difference(pdo + " inhibit time", PdoText.inhibit(from), PdoText.inhibit(to)),
            new Difference(pdo + " event timer", PdoText.timer(from), PdoText.timer(to)),
            new Difference(pdo + " SYNC start", PdoText.syncStart(from), PdoText.syncStart(to)),
            new Difference(
                pdo + " mapping", text.mapping(from.mapping()), text.mapping(to.mapping())),
            new Difference(pdo + " COB-ID", PdoText.id(from.cobId()), PdoText.id(to.cobId())))
        .filter(difference -> !difference.before().equals(difference.after()))
        .toList();
  }

  @Override
  void record(Dcf file) {
    file.set(pdo, before);
  }

  @Override
  public String toString() {
    return pdo.toString();
  }
}
