package org.canbench.commissioning;

import java.util.Arrays;
import java.util.List;
import org.canbench.canopen.CobId;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;

/** An entry that belongs to no PDO. */
final class ValueSetting extends Setting<Value.Bytes> {
  private final DictionaryEntry entry;

  ValueSetting(DictionaryEntry entry, Value.Bytes wanted) {
    this.entry = entry;
    after = normal(entry.type(), wanted.toArray());
  }

  /** Without the padding that some devices add. */
  static Value.Bytes normal(DataType type, byte[] bytes) {
    if (type.kind() == DataType.Kind.TEXT) {
      return Value.Bytes.of(type.withoutPadding(bytes));
    }
    return Value.Bytes.of(
        type.isNumber() && bytes.length > type.size() ? Arrays.copyOf(bytes, type.size()) : bytes);
  }

  @Override
  Value.Bytes read(RemoteNode node) throws SdoException {
    return normal(entry.type(), node.read(entry.address()));
  }

  @Override
  List<Write> writes(Value.Bytes from, Value.Bytes to) {
    Address address = entry.address();
    Write write = new Write(address, to);
    boolean isCobId =
        address.index() == 0x1014
            || address.index() > 0x1200
                && address.index() < 0x1300
                && (address.subIndex() == 1 || address.subIndex() == 2);
    if (isCobId && from.toArray().length == 4) {
      // A valid identifier is locked, as that of a PDO is.
      CobId now = CobId.of(DataType.UNSIGNED32.patternOf(from.toArray()));
      Value.Bytes unlocked =
          Value.Bytes.of(DataType.UNSIGNED32.bytesOf(now.withValid(false).unsigned()));
      return now.isValid() && !unlocked.equals(to)
          ? List.of(new Write(address, unlocked), write)
          : List.of(write);
    }
    return List.of(write);
  }

  @Override
  List<Difference> differences(Value.Bytes from, Value.Bytes to) {
    return from.equals(to)
        ? List.of()
        : List.of(
            new Difference(
                toString(),
                TypedValue.brief(from.toArray(), entry),
                TypedValue.brief(to.toArray(), entry)));
  }

  @Override
  void record(Dcf file) {
    file.set(entry.address(), before.toArray());
  }

  @Override
  public String toString() {
    return ObjectCodec.describe(entry);
  }
}
