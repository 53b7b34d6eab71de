package org.canbench.canopen.pdo;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.function.ToLongFunction;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.Frame;

/** Which bits of a PDO hold which objects. */
public record PdoMapping(List<PdoMapping.Item> items) {
  public static final int MOST_BITS = 64;

  /** The lowest bits of one object. */
  public record Item(Address address, int bits) {
    public static Item of(long entry) {
      return new Item(
          new Address((int) (entry >> 16 & 0xFFFF), (int) (entry >> 8 & 0xFF)),
          (int) (entry & 0xFF));
    }

    /** All bits of an entry. */
    public static Item of(DictionaryEntry entry) {
      return new Item(entry.address(), entry.type().bits());
    }

    /** A gap as long as the data type that has this index; empty for any other address. */
    public static Optional<Item> dummy(Address address) {
      return DataType.of(address.index())
          .filter(type -> type.isNumber() && address.subIndex() == 0)
          .map(type -> new Item(address, type.bits()));
    }

    /** As the mapping record holds it. */
    public long entry() {
      return (long) address.index() << 16 | address.subIndex() << 8 | bits;
    }

    /** The index of a data type stands for a gap. */
    public boolean isDummy() {
      return address.index() < 0x20;
    }

    private long mask() {
      return bits >= MOST_BITS ? -1 : (1L << bits) - 1;
    }
  }

  public PdoMapping {
    items = List.copyOf(items);
  }

  public int bits() {
    return items.stream().mapToInt(Item::bits).sum();
  }

  public int bytes() {
    return (bits() + 7) / 8;
  }

  /** The mapping must fit a frame. */
  public byte[] pack(ToLongFunction<Item> values) {
    long packed = 0;
    int position = 0;
    for (Item item : items) {
      packed |= item.isDummy() ? 0 : (values.applyAsLong(item) & item.mask()) << position;
      position += item.bits();
    }
    return Arrays.copyOf(DataType.UNSIGNED64.bytesOf(packed), bytes());
  }

  /** Passes on the bits of each item that is no gap. The frame must be long enough. */
  public void unpack(Frame frame, ObjLongConsumer<Item> values) {
    long packed = frame.unsigned(0, frame.length());
    for (Item item : items) {
      if (!item.isDummy()) {
        values.accept(item, packed & item.mask());
      }
      packed >>>= item.bits();
    }
  }
}
