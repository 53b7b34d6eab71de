package org.canbench.eds.concise;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;
import org.canbench.model.Access;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.FileLayout;
import org.canbench.model.Key;
import org.canbench.model.Keys;
import org.canbench.model.ObjectWrite;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.Keyed;
import org.canbench.model.od.OdFactory;

/** A concise DCF: an ordered list of writes, which is never sorted, and may repeat an address. */
public final class ConciseLayout implements FileLayout {
  /** {@code earlier} is the data of a write that a later one overrides; the model has the rest. */
  private record Step(Address address, Optional<byte[]> earlier) {}

  private static final int HEADER_SIZE = 7;
  private static final Map<Integer, DataType> TYPES_BY_SIZE =
      Arrays.stream(DataType.values())
          .filter(type -> type.name().startsWith("UNSIGNED"))
          .collect(Collectors.toMap(DataType::size, type -> type));

  private final List<Step> steps;
  private final byte[] trailing;
  private final int unread;

  private ConciseLayout(List<Step> steps, byte[] trailing, int unread) {
    this.steps = steps;
    this.trailing = trailing;
    this.unread = unread;
  }

  /** The file has no names or types, so each value becomes an unsigned number of its size. */
  public static DeviceFile read(byte[] bytes, Consumer<Finding> findings) throws IOException {
    ByteBuffer input = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int count = bytes.length < 4 ? -1 : input.getInt();
    List<ObjectWrite> writes = new ArrayList<>();
    while (writes.size() < count
        && input.remaining() >= HEADER_SIZE
        && Integer.toUnsignedLong(input.getInt(input.position() + 3))
            <= input.remaining() - HEADER_SIZE) {
      ObjectWrite write =
          new ObjectWrite(
              new Address(input.getShort() & 0xFFFF, input.get() & 0xFF), new byte[input.getInt()]);
      input.get(write.data());
      writes.add(write);
    }
    if (count < 0 || count > 0xFFFFFF || writes.isEmpty() && (count > 0 || input.hasRemaining())) {
      throw new IOException("this is no device description: it does not begin like a concise DCF");
    }
    if (writes.size() < count || input.hasRemaining()) {
      findings.accept(
          Finding.inText(
              Rule.DAMAGED,
              writes.size() + 1,
              writes.size() < count
                  ? "the file ends after " + writes.size() + " of " + count + " writes"
                  : input.remaining() + " bytes follow the last write"));
    }
    Map<Address, ObjectWrite> last = new TreeMap<>();
    writes.forEach(write -> last.put(write.address(), write));
    DeviceFile file = modelOf(last.values());
    file.setLayout(
        new ConciseLayout(
            writes.stream()
                .map(
                    write ->
                        new Step(
                            write.address(),
                            Optional.of(write.data())
                                .filter(data -> last.get(write.address()) != write)))
                .toList(),
            Arrays.copyOfRange(bytes, input.position(), bytes.length),
            count - writes.size()));
    return file;
  }

  private static DeviceFile modelOf(Collection<ObjectWrite> sorted) {
    DeviceFile file = OdFactory.eINSTANCE.createDeviceFile();
    sorted.stream()
        .collect(
            Collectors.groupingBy(
                write -> write.address().index(), TreeMap::new, Collectors.toList()))
        .forEach(
            (index, writes) -> {
              DictionaryObject object = Entries.addObject(file, index);
              boolean record = writes.get(writes.size() - 1).address().subIndex() > 0;
              if (record) {
                object.setName("Object " + Keys.headingOf(object));
                object.setObjectType("0x9");
                Key.SUB_NUMBER.set(object, Integer.toString(writes.size()));
              }
              for (ObjectWrite write : writes) {
                Entry entry = record ? Entries.addSub(object, write.address().subIndex()) : object;
                DataType type = TYPES_BY_SIZE.getOrDefault(write.data().length, DataType.DOMAIN);
                Entries.variable(entry, "Object " + Keys.headingOf(entry), type, Access.RW, null);
                entry.setParameterValue(
                    type == DataType.DOMAIN
                        ? HexFormat.of().withUpperCase().formatHex(write.data())
                        : String.format(
                            "0x%0" + type.size() * 2 + "X", type.patternOf(write.data())));
              }
            });
    return file;
  }

  @Override
  public String write(DeviceFile file) {
    Map<Address, Entry> entries =
        file.getObjects().stream()
            .flatMap(object -> Entries.leavesOf(object).stream())
            .collect(Collectors.toMap(Entries::addressOf, entry -> entry));
    List<ObjectWrite> writes = new ArrayList<>();
    for (Step step : steps) {
      Optional.ofNullable(entries.get(step.address()))
          .flatMap(
              entry ->
                  step.earlier()
                      .or(
                          () ->
                              Entries.dataType(entry)
                                  .flatMap(
                                      type ->
                                          ValueText.bytes(Key.PARAMETER_VALUE.of(entry), type, 0))))
          .ifPresent(data -> writes.add(new ObjectWrite(step.address(), data)));
    }
    return new String(encode(writes, unread), StandardCharsets.ISO_8859_1)
        + new String(trailing, StandardCharsets.ISO_8859_1);
  }

  public static byte[] encode(List<ObjectWrite> writes) {
    return encode(writes, 0);
  }

  private static byte[] encode(List<ObjectWrite> writes, int unread) {
    ByteBuffer out =
        ByteBuffer.allocate(
                4 + writes.stream().mapToInt(write -> HEADER_SIZE + write.data().length).sum())
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(writes.size() + unread);
    writes.forEach(
        write ->
            out.putShort((short) write.address().index())
                .put((byte) write.address().subIndex())
                .putInt(write.data().length)
                .put(write.data()));
    return out.array();
  }

  /** A binary file has no lines. */
  @Override
  public int lineOf(Keyed owner, String key) {
    return 1;
  }

  @Override
  public List<String> extras() {
    long repeats = steps.stream().filter(step -> step.earlier().isPresent()).count();
    return List.of(
        "the order of the writes"
            + (repeats == 0 ? "" : ", and " + repeats + " that later ones override"));
  }
}
