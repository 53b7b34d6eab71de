package org.canbench.commissioning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.canbench.canopen.nmt.HeartbeatWatch;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.ObjectDictionary;

/** The order in which CiA 301 lets a device take new values outside its PDO records. */
final class WriteOrder {
  static final int CONSUMERS = 0x1016;

  private static final Address SYNC_ID = Address.of(0x1005);
  private static final Address SYNC_PERIOD = Address.of(0x1006);
  private static final Address SYNC_OVERFLOW = Address.of(0x1019);
  private static final long BIT_30 = 1L << 30;
  private static final long BIT_31 = 1L << 31;
  private static final long IDENTIFIER = BIT_30 - 1;

  private final Map<Address, Value.Bytes> now;
  private final List<Setting.Write> writes = new ArrayList<>();

  private WriteOrder(Map<Address, Value.Bytes> from) {
    now = new HashMap<>(from);
  }

  /** Entries that lock each other have the same group, and must be given together. */
  static Address groupOf(Address address) {
    if (address.equals(SYNC_PERIOD) || address.equals(SYNC_OVERFLOW)) {
      return SYNC_ID;
    }
    return address.index() == CONSUMERS || isSdoChannel(address)
        ? Address.of(address.index())
        : address;
  }

  /** The entries that can stand in the way of a write, even if they are to keep their values. */
  static List<Address> locksOf(Address address, ObjectDictionary file) {
    if (address.equals(SYNC_OVERFLOW)) {
      return List.of(SYNC_PERIOD);
    }
    return address.index() == CONSUMERS
        ? IntStream.rangeClosed(1, file.highestSubIndex(CONSUMERS))
            .mapToObj(sub -> new Address(CONSUMERS, sub))
            .toList()
        : List.of();
  }

  /** First opens the locks, then writes what differs. Both maps have the same entries. */
  static List<Setting.Write> of(Map<Address, Value.Bytes> from, Map<Address, Value.Bytes> to) {
    WriteOrder order = new WriteOrder(from);
    List<Address> addresses = sorted(to.keySet());
    for (Address address : addresses) {
      if (!from.get(address).equals(to.get(address))) {
        order.unlock(address, to);
      }
    }
    addresses.forEach(address -> order.write(address, to.get(address)));
    return order.writes;
  }

  /** What switches a service on comes last, once its parameters are right. */
  static List<Address> sorted(Set<Address> group) {
    return group.stream()
        .sorted(Comparator.comparing(WriteOrder::rank).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private static int rank(Address address) {
    return address.equals(SYNC_ID) || isSdoIdentifier(address)
        ? 2
        : address.equals(SYNC_PERIOD) ? 1 : 0;
  }

  private void unlock(Address address, Map<Address, Value.Bytes> to) {
    long value = numberOf(now.get(address));
    if (address.equals(SYNC_OVERFLOW) && now.containsKey(SYNC_PERIOD)) {
      write(SYNC_PERIOD, 0);
    } else if (address.index() == CONSUMERS) {
      int watched = watchedBy(address, now.get(address));
      if (watched != 0
          && to.keySet().stream()
              .anyMatch(
                  other -> !other.equals(address) && watchedBy(other, to.get(other)) == watched)) {
        write(address, 0);
      }
    } else if (((value ^ numberOf(to.get(address))) & IDENTIFIER) != 0) {
      if (address.equals(SYNC_ID)) {
        write(address, value & ~BIT_30);
      } else if (address.index() == 0x1012) {
        write(address, value & IDENTIFIER);
      } else if (address.index() == 0x1014
          || address.index() == 0x1028 && address.subIndex() > 0
          || isSdoIdentifier(address)) {
        write(address, value | BIT_31);
      }
    }
  }

  /** The node that an entry of 0x1016 watches, or zero. */
  static int watchedBy(Address address, Value.Bytes value) {
    return address.index() == CONSUMERS && address.subIndex() > 0
        ? HeartbeatWatch.of(numberOf(value)).map(HeartbeatWatch::nodeId).orElse(0)
        : 0;
  }

  private static boolean isSdoChannel(Address address) {
    return address.index() > 0x1200 && address.index() < 0x1300;
  }

  private static boolean isSdoIdentifier(Address address) {
    return isSdoChannel(address) && (address.subIndex() == 1 || address.subIndex() == 2);
  }

  private static long numberOf(Value.Bytes value) {
    return DataType.UNSIGNED32.patternOf(Arrays.copyOf(value.toArray(), 4));
  }

  private void write(Address address, long number) {
    if (now.get(address).toArray().length == 4) {
      write(address, Value.Bytes.of(DataType.UNSIGNED32.bytesOf(number)));
    }
  }

  private void write(Address address, Value.Bytes value) {
    if (!value.equals(now.put(address, value))) {
      writes.add(new Setting.Write(address, value));
    }
  }
}
