package org.canbench.simulation;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.sdo.AbortCode;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.canopen.sdo.SdoServer;
import org.canbench.model.Address;
import org.canbench.transport.Frame;

/**
 * The SDO channels of a node: the standard one, those of its description, and those of objects
 * 0x1201 and up.
 */
final class SdoServers {
  private static final int FIRST_EXTRA = 0x1201;
  private static final int LAST_EXTRA = 0x127F;

  private final NodeValues values;
  private final Function<SdoChannel, SdoServer> factory;
  private final Map<SdoChannel, SdoServer> servers = new LinkedHashMap<>();
  private Collection<SdoChannel> fixed = List.of();
  private List<SdoServer> active = List.of();

  SdoServers(NodeValues values, Function<SdoChannel, SdoServer> factory) {
    this.values = values;
    this.factory = factory;
    values.addRule(this::check);
    values.onChange(
        address -> {
          if (isExtraId(address)) {
            update();
          }
        });
  }

  private static boolean isExtraId(Address address) {
    return address.index() >= FIRST_EXTRA
        && address.index() <= LAST_EXTRA
        && (address.subIndex() == 1 || address.subIndex() == 2);
  }

  private static boolean isInUse(CobId id) {
    return id.isValid() && id.canId() != 0;
  }

  private void check(Address address, byte[] data) throws SdoException {
    CobId wanted = CobId.of(NodeValues.bitsOf(data));
    CobId now = CobId.of(values.integer(address).orElse(0));
    if (isExtraId(address)
        && wanted.isValid()
        && (wanted.isExtended() || isInUse(now) && now.canId() != wanted.canId())) {
      throw SdoException.refusal(AbortCode.INVALID_VALUE);
    }
  }

  void restart(Collection<SdoChannel> channels) {
    fixed = channels;
    reset();
    update();
  }

  void reset() {
    active.forEach(SdoServer::reset);
  }

  private void update() {
    Set<SdoChannel> wanted = new LinkedHashSet<>(fixed);
    for (int index = FIRST_EXTRA; index <= LAST_EXTRA; index++) {
      CobId request = CobId.of(values.integer(index, 1, 0));
      CobId response = CobId.of(values.integer(index, 2, 0));
      if (Stream.of(request, response).allMatch(id -> isInUse(id) && !id.isExtended())
          && wanted.stream().noneMatch(other -> other.requestId() == request.canId())) {
        wanted.add(new SdoChannel(request.canId(), response.canId()));
      }
    }
    servers.keySet().retainAll(wanted);
    active = wanted.stream().map(channel -> servers.computeIfAbsent(channel, factory)).toList();
  }

  void receive(Frame frame) {
    active.forEach(server -> server.receive(frame));
  }
}
