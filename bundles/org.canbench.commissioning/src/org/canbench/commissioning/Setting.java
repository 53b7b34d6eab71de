package org.canbench.commissioning;

import java.util.List;
import org.canbench.canopen.sdo.RemoteNode;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.value.Value;
import org.canbench.model.Address;

/**
 * One part of a node's configuration, as it was found and as it is wanted.
 *
 * @param <S> its state
 */
abstract sealed class Setting<S> permits ValueSetting, PdoSetting {
  /** One SDO download. */
  record Write(Address address, Value.Bytes data) {}

  S before;
  S after;

  /** Reads the state that the node is found in. */
  abstract void begin(RemoteNode node) throws SdoException;

  abstract S read(RemoteNode node) throws SdoException;

  abstract List<Write> writes(S from, S to);

  abstract List<Difference> differences(S from, S to);

  /** Puts the state that was found into a DCF. */
  abstract void record(Dcf file);

  final boolean differs() {
    return !before.equals(after);
  }

  final List<Write> writes() {
    return differs() ? writes(before, after) : List.of();
  }

  final List<Difference> differences() {
    return differences(before, after);
  }

  /** How the node now departs from the state that it was found in. */
  final List<Difference> sinceBefore(RemoteNode node) throws SdoException {
    return differences(before, read(node));
  }

  /** From what the node has now to what is wanted. */
  final List<Difference> stillMissing(RemoteNode node) throws SdoException {
    return differences(read(node), after);
  }

  /** The same as {@link #writes()}, after other writes have touched this setting. */
  final List<Write> wayOn(RemoteNode node) throws SdoException {
    return writes(read(node), after);
  }

  final List<Write> wayBack(RemoteNode node) throws SdoException {
    S now = read(node);
    return now.equals(before) ? List.of() : writes(now, before);
  }
}
