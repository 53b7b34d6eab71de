package org.canbench.simulation;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.nmt.NmtSlave;
import org.canbench.canopen.nmt.NmtState;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.CanopenStack;
import org.canbench.device.Dialect;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;

/** What CiA 301 lets a master write into the records of a PDO, and when. */
final class PdoRules implements NodeValues.Rule {
  private final NodeValues values;
  private final NmtSlave nmt;
  private final NodeSetup setup;

  PdoRules(NodeValues values, NmtSlave nmt, NodeSetup setup) {
    this.values = values;
    this.nmt = nmt;
    this.setup = setup;
  }

  static CobId cobIdOf(Pdo pdo, NodeValues values) {
    return CobId.of(
        values.integer(
            pdo.communicationIndex(),
            PdoSettings.COB_ID,
            new CobId(0).withValid(false).unsigned()));
  }

  static PdoMapping mappingOf(Pdo pdo, long count, NodeValues values) {
    return new PdoMapping(
        IntStream.rangeClosed(1, count > PdoMapping.MOST_BITS || count < 0 ? 0 : (int) count)
            .mapToObj(sub -> PdoMapping.Item.of(values.integer(pdo.mappingIndex(), sub, 0)))
            .toList());
  }

  @Override
  public void check(Address address, byte[] data) throws SdoException {
    Optional<Pdo> communication = Pdo.ofCommunication(address.index());
    Optional<Pdo> mapping = Pdo.ofMapping(address.index());
    if (communication.isPresent()
        && !allows(communication.get(), address, NodeValues.bitsOf(data))) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
    if (mapping.isPresent()) {
      checkMapping(mapping.get(), address.subIndex(), NodeValues.bitsOf(data));
    }
  }

  private boolean isLocked(Pdo pdo) {
    return cobIdOf(pdo, values).isValid() && !setup.has(Dialect.REMAPS_WHILE_VALID);
  }

  private boolean allows(Pdo pdo, Address address, long value) {
    boolean free = !isLocked(pdo) || values.integer(address).equals(OptionalLong.of(value));
    CobId id = CobId.of(value);
    return switch (address.subIndex()) {
      case PdoSettings.COB_ID ->
          !id.isValid()
              || id.isAssignable()
                  && (free || cobIdOf(pdo, values).matches(id.frame()))
                  && !(setup.isLike(CanopenStack.CANOPENNODE)
                      && values.integer(pdo.mappingIndex(), 0, 1) == 0);
      case PdoSettings.TRANSMISSION_TYPE -> PdoSettings.isTransmissionType(value, pdo);
      case PdoSettings.INHIBIT_TIME -> free;
      case PdoSettings.SYNC_START -> free && value <= PdoSettings.LAST_SYNCHRONOUS;
      default -> true;
    };
  }

  private void checkMapping(Pdo pdo, int sub, long value) throws SdoException {
    if (nmt.state() == NmtState.OPERATIONAL
        && (setup.has(Dialect.REMAPS_ONLY_PRE_OPERATIONAL) || setup.isLike(CanopenStack.STRICT))) {
      throw SdoException.refusal(AbortCode.DEVICE_STATE);
    }
    boolean countIsFixed =
        values
            .dictionary()
            .entry(Address.of(pdo.mappingIndex()))
            .filter(DictionaryEntry::isWritable)
            .isEmpty();
    if (isLocked(pdo)
        || sub > 0 && !countIsFixed && values.integer(pdo.mappingIndex(), 0, 0) != 0) {
      throw SdoException.refusal(
          setup.stack().equals(Optional.of(CanopenStack.LELY))
              ? AbortCode.INVALID_VALUE
              : AbortCode.UNSUPPORTED_ACCESS);
    }
    if (sub > 0) {
      if (value != 0) {
        checkItem(pdo, PdoMapping.Item.of(value));
      }
      return;
    }
    PdoMapping mapping = mappingOf(pdo, value, values);
    if (value > values.dictionary().highestSubIndex(pdo.mappingIndex())
        || mapping.bits() > PdoMapping.MOST_BITS) {
      throw SdoException.refusal(AbortCode.PDO_TOO_LONG);
    }
    for (PdoMapping.Item item : mapping.items()) {
      checkItem(pdo, item);
    }
  }

  private void checkItem(Pdo pdo, PdoMapping.Item item) throws SdoException {
    boolean fits;
    if (item.isDummy()) {
      fits =
          !pdo.transmit()
              && DataType.of(item.address().index())
                  .filter(type -> item.bits() <= type.size() * 8)
                  .isPresent();
    } else {
      DictionaryEntry entry = values.find(item.address());
      fits =
          entry.mappable()
              && (pdo.transmit() ? entry.isReadable() : entry.isWritable())
              && item.bits()
                  <= (entry.type().isNumber() ? entry.type().size() * 8 : PdoMapping.MOST_BITS);
    }
    int granularity =
        setup.isLike(CanopenStack.STRICT)
            ? new PdoLimits(values.dictionary(), pdo).granularity()
            : setup.isLike(CanopenStack.CANOPENNODE) ? Byte.SIZE : 1;
    if (!fits || item.bits() == 0 || item.bits() % granularity != 0) {
      throw SdoException.refusal(AbortCode.NOT_MAPPABLE);
    }
  }
}
